import { Random } from '../../../base/random.ts';
import type { Fault } from '../../../circuit/faults.ts';
import type { Observations } from '../../../circuit/observations.ts';
import { type BoundTest, unknownOfEntry } from '../../../circuit/test.ts';
import { FaultGroups } from '../../../logic/packed/fault-groups.ts';
import { LANES, type PackedCircuit } from '../../../logic/packed/packed.ts';
import type { Analysis } from '../../analysis.ts';

/** What sampled assignments of the unknowns showed: that the faulty circuit can differ, and that it can agree. */
export const Sampled = { Differs: 1, Agrees: 2 } as const;

const SEQUENCE_SAMPLES = 4;
const SEED = 1;

export interface SamplingOptions {
  /** The nodes that are compared in a frame. */
  readonly watched: (frame: number) => Int32Array;
  /** Whether a fault that has agreed once is worth more samples, to see if it can differ too. */
  readonly wantsDiffers: (fault: number) => boolean;
}

/**
 * By position in `live`, bits of `Sampled`. One assignment under which the two circuits agree refutes detection, far
 * more cheaply than any solver could. The samples depend on the test alone, never on the other faults.
 */
export function* sample(
  circuit: PackedCircuit,
  test: BoundTest,
  faults: readonly Fault[],
  live: Int32Array,
  options: SamplingOptions,
): Analysis<never, Uint8Array> {
  const sampled = new Uint8Array(live.length);
  if (test.frames.length === 1) {
    settleSamples(circuit, test).next();
    circuit.observe(only(options.watched(0)));
    const lanes = circuit.simulatePatterns(faults, live, () => false);
    for (let i = 0, at = 0; i < live.length; i++, at += 8) {
      if ((lanes[at] | lanes[at + 1] | lanes[at + 2] | lanes[at + 3]) !== 0) sampled[i] |= Sampled.Differs;
      if ((lanes[at] & lanes[at + 1] & lanes[at + 2] & lanes[at + 3]) !== -1) sampled[i] |= Sampled.Agrees;
    }
    return sampled;
  }
  const random = new Random(SEED);
  const members = Array.from(live, (fault) => faults[fault]);
  const capacity = FaultGroups.capacity(circuit);
  let pending = live.map((_, position) => position);
  for (let round = 0; round < SEQUENCE_SAMPLES && pending.length > 0; round++) {
    const bits = test.unknowns.map(() => random.word() & 1);
    const assign = (entries: Int32Array): Int32Array =>
      entries.map((entry) => (entry < 2 ? entry : bits[unknownOfEntry(entry)] ^ (entry & 1)));
    const assigned = { init: assign(test.init), frames: test.frames.map(assign) };
    const differs = new Set<number>();
    for (let first = 0; first < pending.length; first += capacity) {
      const groups = new FaultGroups(circuit, members, pending.subarray(first, first + capacity));
      for (const frame of groups.frames(assigned)) {
        circuit.observe(only(options.watched(frame)));
        groups.step(true, (position) => differs.add(position));
        yield;
      }
    }
    for (const position of pending) sampled[position] |= differs.has(position) ? Sampled.Differs : Sampled.Agrees;
    pending = pending.filter(
      (at) => sampled[at] === Sampled.Differs || (sampled[at] === Sampled.Agrees && options.wantsDiffers(live[at])),
    );
  }
  return sampled;
}

const only = (nodes: Int32Array): Observations => ({ always: nodes, last: nodes });

/** Settles the good circuit with a random assignment in each lane, and yields the index of each frame. */
export function* settleSamples(circuit: PackedCircuit, { unknowns, init, frames }: BoundTest): Generator<number, void> {
  const { inputs, flipFlops, xSources } = circuit.netlist;
  const { words, addresses } = circuit;
  const random = new Random(SEED);
  const samples = new Int32Array(4 * unknowns.length).map(() => random.word());
  const set = (node: number, entry: number): void => {
    for (let word = 0; word < 4; word++) {
      const ones = (entry < 2 ? 0 : samples[4 * unknownOfEntry(entry) + word]) ^ -(entry & 1);
      words[(addresses[node] >> 2) + word] = ones;
      words[(addresses[node] >> 2) + 4 + word] = ~ones;
    }
  };
  circuit.limitLanes(LANES);
  for (const [frame, entries] of frames.entries()) {
    if (frame > 0) circuit.clock();
    else for (let i = 0; i < init.length; i++) set(flipFlops.state[i], init[i]);
    for (let i = 0; i < inputs.length; i++) set(inputs[i], entries[i]);
    for (let i = 0; i < xSources.length; i++) set(xSources[i].node, entries[inputs.length + i]);
    circuit.settle();
    yield frame;
  }
}
