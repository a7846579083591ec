import { type Detections, noDetections } from './detections.ts';

export const STRATEGIES = ['sot', 'rmot', 'mot'] as const;
export type Strategy = (typeof STRATEGIES)[number];

export const Status = { Undetected: 0, Possibly: 1, Detected: 2, Undecided: 3 } as const;
export type Status = (typeof Status)[keyof typeof Status];

/** By `Status`. */
export const STATUS_NAMES = ['undetected', 'possibly-detected', 'detected', 'undecided'] as const;

/** Bits for the questions that some test left open when a budget ran out. */
export const Open = { Detection: 1, Possible: 2 } as const;

export interface Findings extends Detections {
  /** By fault, bits of `Open`. */
  readonly open: Uint8Array;
}

export function noFindings(faults: number): Findings {
  return { ...noDetections(faults), open: new Uint8Array(faults) };
}

export function statusOf({ detectedBy, possiblyBy, open }: Findings, fault: number): Status {
  if (detectedBy[fault] >= 0) return Status.Detected;
  if (open[fault] & Open.Detection) return Status.Undecided;
  if (possiblyBy[fault] >= 0) return Status.Possibly;
  return open[fault] ? Status.Undecided : Status.Undetected;
}
