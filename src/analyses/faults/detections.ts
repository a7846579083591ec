/** What a batch of tests does to a list of faults. Arrays follow the list, and hold indices of tests or -1. */
export interface Detections {
  /** A test that detects the fault. The fault is dropped there. */
  readonly detectedBy: Int32Array;
  /** A test that possibly detects it. This says nothing about a detected fault. */
  readonly possiblyBy: Int32Array;
}

export function noDetections(faults: number): Detections {
  return { detectedBy: new Int32Array(faults).fill(-1), possiblyBy: new Int32Array(faults).fill(-1) };
}

/** 0, 1, …, count - 1. */
export function indices(count: number): Int32Array {
  const all = new Int32Array(count);
  for (let index = 0; index < count; index++) all[index] = index;
  return all;
}
