import { times } from '../../base/times.ts';
import type { Behaviour } from '../../circuit/behaviour.ts';
import { namedEntry, X } from '../../circuit/test.ts';
import { type AigLiteral, wordOf } from '../../solvers/aig/aig.ts';
import { swept } from '../../solvers/aig/sweep.ts';
import { aigWithLeaves, INPUT, type InputSequence, type Machine } from '../../solvers/safety/machine.ts';
import { frameOf } from './behaviour.ts';

/** Inputs on which two circuits give different outputs. */
export interface Difference {
  readonly output: string;
  /** A vector over the first circuit's inputs for each frame, the set-up included. They differ in the last. */
  readonly vectors: readonly string[];
  /** The output's value in each circuit. */
  readonly values: readonly number[];
  /** For each circuit, the values from which its bits of state started. */
  readonly starts: readonly string[];
}

export interface Miter {
  /** It has a bad literal for each output of the second circuit. */
  readonly machine: Machine;
  /** Plays a run in which some output differs. */
  differenceIn(run: InputSequence): Difference;
}

/** The latch that is 0 only in the first frame after the set-up. */
const STARTED = 2;
const START_CONFLICTS = 200;

/**
 * Both circuits on the same inputs. `setUp` has entries for the first circuit's inputs; an X there reaches both circuits,
 * and so does a named unknown. Every other unknown is one circuit's own.
 */
export function* miterOf(sides: readonly Behaviour[], setUp: readonly Int32Array[]): Generator<undefined, Miter> {
  const [first, second] = sides;
  let leaves = 1;
  const leaf = (): AigLiteral => 2 * ++leaves;
  const named: AigLiteral[] = [];
  const literalOf = (entry: number): AigLiteral => {
    if (entry < namedEntry(0)) return entry < X ? entry : leaf();
    named[entry >> 1] ??= leaf();
    return named[entry >> 1] ^ (entry & 1);
  };
  const names = [...new Set([...first.inputs, ...second.inputs])];
  const frames = [...setUp, undefined].map((vector) => ({
    inputs: new Map(names.map((name, column) => [name, literalOf(vector?.[column] ?? X)])),
    unknowns: sides.map(({ unknowns }) => times(unknowns, leaf)),
  }));
  const initial = sides.map((side) => side.initial.map(literalOf));
  const latches = sides.map((side) => side.initial.map(leaf));

  let aig = aigWithLeaves(leaves);
  const step = (frame: number, side: number, state: readonly AigLiteral[]): AigLiteral[] => {
    const { inputs, unknowns } = frames[frame];
    const given = sides[side].inputs.map((name) => inputs.get(name) as AigLiteral);
    return frameOf(sides[side], aig, [...given, ...state, ...unknowns[side]]);
  };
  let starts = initial;
  for (const frame of setUp.keys()) {
    starts = starts.map((state, side) => step(frame, side, state).slice(sides[side].outputs.length));
    yield;
  }
  if (setUp.length > 0) {
    // A reset that was folded into the logic gives a constant only after a proof.
    const reduced = yield* swept(aig, starts.flat(), START_CONFLICTS);
    aig = reduced.aig;
    starts = [reduced.roots.slice(0, first.initial.length), reduced.roots.slice(first.initial.length)];
  }

  const next = new Int32Array(leaves + 1).fill(INPUT);
  next[STARTED >> 1] = 1;
  const outputs = sides.map(({ outputs: ports }, side) => {
    const state = starts[side].map((start, bit) =>
      start < 2 ? latches[side][bit] ^ start : aig.mux(STARTED, start, latches[side][bit]),
    );
    const roots = step(setUp.length, side, state);
    for (const [bit, start] of starts[side].entries())
      next[latches[side][bit] >> 1] = roots[ports.length + bit] ^ (start < 2 ? start : 0);
    return new Map(ports.map((name, at) => [name, roots[at]]));
  });
  const pairs = second.outputs.map((name) => outputs.map((literals) => literals.get(name) as AigLiteral));
  const machine = { aig, next, bad: pairs.map(([a, b]) => aig.xor(a, b)) };

  function differenceIn(run: InputSequence): Difference {
    const words = new Int32Array(aig.size);
    const bit = (literal: AigLiteral): number => wordOf(words, literal) & 1;
    const vectorOf = ({ inputs }: (typeof frames)[number]): string =>
      first.inputs.map((name) => bit(inputs.get(name) as AigLiteral)).join('');
    words.set(run[0]);
    const vectors = frames.slice(0, -1).map(vectorOf);
    const started = initial.map((state) => state.map(bit).join(''));
    let state = new Int32Array(next.length);
    for (const inputs of run) {
      for (let node = 1; node < next.length; node++) words[node] = next[node] === INPUT ? inputs[node] : state[node];
      aig.simulate(words);
      vectors.push(vectorOf(frames[setUp.length]));
      const at = machine.bad.findIndex(bit);
      if (at >= 0) return { output: second.outputs[at], vectors, values: pairs[at].map(bit), starts: started };
      state = next.map((literal) => (literal === INPUT ? 0 : bit(literal)));
    }
    throw new Error('A difference failed its replay.');
  }
  return { machine, differenceIn };
}
