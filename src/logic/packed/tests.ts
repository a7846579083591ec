import { type Test, X } from '../../circuit/test.ts';
import { startingState } from '../../circuit/written.ts';
import type { PackedCircuit } from './packed.ts';

/** A test, or a bound test without unknowns: entries that follow a frame's inputs are the values of the X sources. */
export type Stimulus = Pick<Test, 'init' | 'frames'>;

/** Settles the good circuit with a test of one frame in each lane. X sources are X. */
export function settlePatterns(circuit: PackedCircuit, tests: readonly Stimulus[]): void {
  const { inputs, flipFlops, xSources } = circuit.netlist;
  const vectors = tests.map((test) => test.frames[0]);
  const states = tests.map((test) => startingState(circuit.netlist, test.init));
  circuit.limitLanes(tests.length);
  circuit.load(inputs, vectors);
  circuit.load(flipFlops.state, states);
  // Last, because an input or a flip-flop may be marked as an X source.
  for (const { node } of xSources) circuit.fill(node, X);
  circuit.settle();
}
