import type { Fault } from '../../../circuit/faults.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { type Observations, observationsOf } from '../../../circuit/observations.ts';
import { FaultGroups } from '../../../logic/packed/fault-groups.ts';
import { firstLane, forEachLane, LANES, PackedCircuit } from '../../../logic/packed/packed.ts';
import { type Stimulus, settlePatterns } from '../../../logic/packed/tests.ts';
import { FrameWindows } from '../../../logic/packed/windows.ts';
import { type Analysis, finish } from '../../analysis.ts';
import { type Detections, indices, noDetections } from '../detections.ts';

export interface TernaryOptions {
  /** Set to false if only `detectedBy` matters, which is quicker. */
  readonly possible?: boolean;
  /** Hears of every test that possibly detects a fault, once for each pair, until the fault is detected. */
  readonly onPossible?: (fault: number, test: number) => void;
}

/**
 * Three-valued fault simulation on the packed kernel, with fault dropping. Tests of one frame run 128 at a time;
 * a longer test runs on 128 faults at a time. `detectedBy` is the first test that detects a fault.
 */
export class TernaryFaultSimulator {
  readonly circuit: PackedCircuit;
  readonly observations: Observations;
  private readonly seen: number;

  /** `scan` holds the indices of the scan flip-flops. */
  constructor(
    readonly netlist: Netlist,
    scan: readonly number[] = [],
  ) {
    this.circuit = new PackedCircuit(netlist);
    this.observations = observationsOf(netlist, scan);
    this.seen = this.circuit.allocate(netlist.size);
  }

  simulate(tests: readonly Stimulus[], faults: readonly Fault[], options?: TernaryOptions): Detections {
    return finish(this.steps(tests, faults, options));
  }

  /** `simulate` with pauses. The simulator can do nothing else until it ends or is dropped. */
  *steps(
    tests: readonly Stimulus[],
    faults: readonly Fault[],
    options: TernaryOptions = {},
  ): Analysis<never, Detections> {
    const found = noDetections(faults.length);
    yield* this.extend(tests, faults, found, options);
    return found;
  }

  /** Adds to `found`, which may already hold possible detections. */
  *extend(
    tests: readonly Stimulus[],
    faults: readonly Fault[],
    found: Detections,
    options: TernaryOptions,
  ): Analysis<never, void> {
    let live = indices(faults.length);
    this.circuit.observe(this.observations);
    for (let first = 0; first < tests.length && live.length > 0; ) {
      const count = batchAt(tests, first);
      if (count > 0) {
        settlePatterns(this.circuit, tests.slice(first, first + count));
        this.runPatterns(first, faults, live, found, options);
        yield;
      } else yield* this.runSequence(tests[first], first, faults, live, found, options);
      first += Math.max(count, 1);
      live = live.filter((fault) => found.detectedBy[fault] < 0);
    }
  }

  /** By node, the values that the good circuit takes under `tests`, in bits of `Seen`. */
  *valuesSeen(tests: readonly Stimulus[]): Analysis<never, Uint8Array> {
    const { circuit, seen } = this;
    circuit.bytes.fill(0, seen, seen + this.netlist.size);
    for (let first = 0; first < tests.length; ) {
      const count = batchAt(tests, first);
      if (count > 0) settlePatterns(this.circuit, tests.slice(first, first + count));
      for (const _ of count > 0 ? [0] : FrameWindows.of(circuit).settle(tests[first])) {
        circuit.noteValues(seen);
        yield;
      }
      first += Math.max(count, 1);
    }
    return circuit.valuesNoted(seen);
  }

  private runPatterns(
    firstTest: number,
    faults: readonly Fault[],
    live: Int32Array,
    { detectedBy, possiblyBy }: Detections,
    { possible = true, onPossible }: TernaryOptions,
  ): void {
    const wantsPossible = (fault: number): boolean => onPossible !== undefined || (possible && possiblyBy[fault] < 0);
    const lanes = this.circuit.simulatePatterns(faults, live, wantsPossible);
    for (let i = 0; i < live.length; i++) {
      const fault = live[i];
      const detecting = firstLane(lanes, 8 * i);
      if (detecting >= 0) detectedBy[fault] = firstTest + detecting;
      else if (wantsPossible(fault)) {
        const lane = firstLane(lanes, 8 * i + 4);
        if (lane < 0) continue;
        if (possiblyBy[fault] < 0) possiblyBy[fault] = firstTest + lane;
        if (onPossible) forEachLane(lanes, 8 * i + 4, (each) => onPossible(fault, firstTest + each));
      }
    }
  }

  private *runSequence(
    test: Stimulus,
    index: number,
    faults: readonly Fault[],
    live: Int32Array,
    { detectedBy, possiblyBy }: Detections,
    { onPossible }: TernaryOptions,
  ): Analysis<never, void> {
    const possible = new Set<number>();
    const detect = (fault: number): void => {
      detectedBy[fault] = index;
    };
    const capacity = FaultGroups.capacity(this.circuit);
    for (let first = 0; first < live.length; first += capacity) {
      const groups = new FaultGroups(this.circuit, faults, live.subarray(first, first + capacity));
      for (const frame of groups.frames(test)) {
        groups.step(frame === test.frames.length - 1, detect, (fault) => possible.add(fault));
        yield;
      }
    }
    for (const fault of possible) {
      if (detectedBy[fault] >= 0) continue;
      if (possiblyBy[fault] < 0) possiblyBy[fault] = index;
      onPossible?.(fault, index);
    }
  }
}

/** How many tests of one frame, from `first` on, share the lanes. */
function batchAt(tests: readonly Stimulus[], first: number): number {
  let count = 0;
  while (count < LANES && tests[first + count]?.frames.length === 1) count++;
  return count;
}
