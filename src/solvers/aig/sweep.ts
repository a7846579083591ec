import { Random } from '../../base/random.ts';
import { Aig, type AigLiteral } from './aig.ts';
import { AigProver } from './prover.ts';

const RANDOM_WORDS = 32;
const NODES_PER_PAUSE = 50;

export interface Swept {
  readonly aig: Aig;
  /** By index of an input of the old graph, its literal in the new one. */
  readonly inputs: readonly AigLiteral[];
  readonly roots: readonly AigLiteral[];
}

/**
 * SAT sweeping: copies the cones of `roots` into a new graph in which nodes that are proved equal or opposite, with up
 * to `conflicts` for each pair, are one. Going from the inputs on keeps each proof local.
 */
export function* swept(old: Aig, roots: readonly AigLiteral[], conflicts: number): Generator<undefined, Swept> {
  const aig = new Aig();
  const prover = new AigProver(aig);
  const random = new Random(1);
  const nodes = [0, ...old.cone(roots)];
  const oldInputs = old.inputs.toArray();
  const inputs = Array.from(oldInputs, () => aig.input());
  const copies = new Int32Array(old.size);
  const copy = (literal: AigLiteral): AigLiteral => copies[literal >> 1] ^ (literal & 1);

  // A signature hashes a node's values so far, negated where needed to make its value under all 0s a 0.
  const words = new Int32Array(old.size);
  old.simulate(words, nodes);
  const phase = words.map((word) => word & 1);
  const signature = new Int32Array(old.size);
  const refine = (wordOfInput: (index: number) => number): void => {
    for (const [index, node] of oldInputs.entries()) words[node] = wordOfInput(index);
    old.simulate(words, nodes);
    for (const node of nodes) {
      const mixed = Math.imul(signature[node] ^ words[node] ^ -phase[node], 0x9e3779b1);
      signature[node] = mixed ^ (mixed >>> 15);
    }
  };
  for (let i = 0; i < RANDOM_WORDS; i++) refine(() => random.word());

  const kept: number[] = [];
  const bySignature = new Map<number, number>();
  const list = (node: number): unknown => bySignature.has(signature[node]) || bySignature.set(signature[node], node);
  function* merges(node: number): Generator<undefined, boolean> {
    for (let twin = bySignature.get(signature[node]); twin !== undefined; twin = bySignature.get(signature[node])) {
      const candidate = copies[twin] ^ phase[twin] ^ phase[node];
      const differ = aig.xor(candidate, copies[node]);
      const outcome = differ === 0 ? 'unsat' : yield* prover.satisfy(differ, conflicts);
      if (outcome === 'unsat') copies[node] = candidate;
      if (typeof outcome === 'string') return outcome === 'unsat';
      // The first lane has the counterexample, and the others near misses of it.
      const cube = new Set(outcome);
      refine((index) => -Number(cube.has(inputs[index])) ^ (random.word() & random.word() & random.word() & ~1));
      bySignature.clear();
      kept.forEach(list);
      yield;
    }
    return false;
  }

  for (const [step, node] of nodes.entries()) {
    if (old.isAnd(node)) copies[node] = aig.and(copy(old.left[node]), copy(old.right[node]));
    else if (node > 0) copies[node] = inputs[old.inputIndex(node)];
    if (step % NODES_PER_PAUSE === 0) yield;
    if (old.isAnd(node) && (yield* merges(node))) continue;
    kept.push(node);
    list(node);
  }
  return { aig, inputs, roots: roots.map(copy) };
}
