import type { Fault } from '../../../circuit/faults.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { type Observations, observedIn } from '../../../circuit/observations.ts';
import type { BoundTest } from '../../../circuit/test.ts';
import type { PackedCircuit } from '../../../logic/packed/packed.ts';
import { UNDECIDED, VARIES } from '../../../solvers/aig/constants.ts';
import type { Analysis } from '../../analysis.ts';
import type { DifferenceSimulator } from '../engines/difference.ts';
import type { Findings, Strategy } from '../findings.ts';
import { Sampled, sample } from './sampling.ts';

/** One test applied to some faults, with the compiled circuit that the engines share. */
export interface AppliedTest {
  readonly netlist: Netlist;
  readonly observations: Observations;
  readonly circuit: PackedCircuit;
  readonly difference: DifferenceSimulator;
  readonly test: BoundTest;
  /** The test's index, for `found`. */
  readonly index: number;
  readonly faults: readonly Fault[];
  /** The indices of the faults to try. */
  readonly live: Int32Array;
  readonly found: Findings;
  readonly strategy: Strategy;
  /** Whether possible detection matters. */
  readonly possible: boolean;
}

/** By frame and by position among that frame's observations, the good value: 0, 1, `VARIES` or `UNDECIDED`. */
export type GoodResponse = readonly Uint8Array[];

export const observedAt = (
  { observations, test }: Pick<AppliedTest, 'observations' | 'test'>,
  frame: number,
): Int32Array => observedIn(observations, frame, test.frames.length);

/**
 * Samples the live faults, and records the possible detections that this proves. Gives the faults that the test
 * may yet detect.
 */
export function* screen(applied: AppliedTest, good: GoodResponse): Analysis<never, Int32Array> {
  const { circuit, test, faults, live, found } = applied;
  const constant = good.map((known, frame) => observedAt(applied, frame).filter((_, at) => known[at] !== VARIES));
  const trusted = applied.possible && !good.some((known) => known.includes(UNDECIDED));
  const wantsDiffers = (fault: number): boolean => trusted && found.possiblyBy[fault] < 0;
  const sampled = constant.some((nodes) => nodes.length > 0)
    ? yield* sample(circuit, test, faults, live, { watched: (frame) => constant[frame], wantsDiffers })
    : new Uint8Array(live.length).fill(Sampled.Agrees);
  for (let i = 0; i < live.length; i++)
    if (sampled[i] === (Sampled.Agrees | Sampled.Differs) && wantsDiffers(live[i]))
      found.possiblyBy[live[i]] = applied.index;
  if (applied.strategy !== 'mot') return live.filter((_, i) => sampled[i] === Sampled.Differs);
  const everywhere = yield* sample(circuit, test, faults, live, {
    watched: (frame) => observedAt(applied, frame),
    wantsDiffers: () => false,
  });
  return live.filter((_, i) => everywhere[i] === Sampled.Differs);
}
