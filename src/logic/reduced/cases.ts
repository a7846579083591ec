import type { AigLiteral } from '../../solvers/aig/aig.ts';
import type { ReducedGraph } from './graph.ts';
import { type ReducedKernel, toScratch } from './kernel.ts';

const PROBES_AT_ONCE = 32;
/** Probing takes a pass over the graph for each 32 inputs. The oldest have had the most time to spread. */
const MOST_PROBED = 2048;
const NODES_PER_PAUSE = 10_000;

/**
 * Splits the functions `roots`, which are all that the graph holds, on one more unknown if that makes them smaller.
 * Gives their new literals. Think of a processor that may be in either of two phases: each phase alone is simple, but
 * one graph for both has a multiplexer on every wire.
 */
export function* splitIntoCases(graph: ReducedGraph, roots: Int32Array): Generator<undefined, Int32Array> {
  const { kernel, size, tuning } = graph;
  const inputs: AigLiteral[] = [];
  // The first split gets the highest rank, and each later one the next lower.
  let rank = tuning.mostSplits;
  for (let literal = 2; literal < 2 * size; literal += 2)
    if (kernel.rankOf(literal) > 0) rank = Math.min(rank, kernel.rankOf(literal) - 1);
    else if (kernel.rightOf(literal) === 0 && inputs.length < MOST_PROBED) inputs.push(literal);
  const unknown = rank > 0 ? mostDecisive(graph, inputs) : undefined;
  if (unknown === undefined) return roots;
  graph.splitOrigins[rank] = graph.originOf(unknown);
  const split = yield* splitOn(kernel, unknown, rank, roots);
  return graph.collect(coneSize(kernel, split) < size ? split : roots);
}

function mostDecisive({ kernel, tuning }: ReducedGraph, inputs: readonly AigLiteral[]): AigLiteral | undefined {
  let best: AigLiteral | undefined;
  let most = tuning.promisingShare * kernel.nodeCount();
  for (let first = 0; first < inputs.length; first += PROBES_AT_ONCE) {
    const probed = inputs.slice(first, first + PROBES_AT_ONCE);
    const address = toScratch(kernel, probed);
    const countsAt = address + 4 * probed.length;
    kernel.probe(address, probed.length, countsAt);
    for (const [i, count] of new Int32Array(kernel.memory.buffer, countsAt, probed.length).entries())
      if (count > most) [best, most] = [probed[i], count];
  }
  return best;
}

/** Copies every node once for each value of the unknown. The new split lies below all others. */
function* splitOn(
  kernel: ReducedKernel,
  unknown: AigLiteral,
  rank: number,
  roots: Int32Array,
): Generator<undefined, Int32Array> {
  const size = kernel.nodeCount();
  const cases = [new Int32Array(size), new Int32Array(size)];
  const when = (value: number, literal: AigLiteral): AigLiteral => cases[value][literal >> 1] ^ (literal & 1);
  const whole = (literal: AigLiteral): AigLiteral =>
    kernel.rankOf(literal) > 0 ? when(0, literal) : kernel.split(rank, when(0, literal), when(1, literal));
  for (let node = 1; node < size; node++) {
    const literal = 2 * node;
    const [left, right] = [kernel.leftOf(literal), kernel.rightOf(literal)];
    if (kernel.rankOf(literal) > 0) cases[0][node] = kernel.split(kernel.rankOf(literal), whole(left), whole(right));
    else
      for (let value = 0; value < 2; value++) {
        if (right === 0) cases[value][node] = literal === unknown ? value : literal;
        else cases[value][node] = kernel.and(when(value, left), when(value, right));
      }
    if (node % NODES_PER_PAUSE === 0) yield;
  }
  return roots.map(whole);
}

function coneSize(kernel: ReducedKernel, roots: Int32Array): number {
  const reached = new Uint8Array(kernel.nodeCount());
  for (const root of roots) reached[root >> 1] = 1;
  let count = 0;
  for (let node = reached.length - 1; node >= 0; node--) {
    if (!reached[node]) continue;
    reached[kernel.leftOf(2 * node) >> 1] = reached[kernel.rightOf(2 * node) >> 1] = 1;
    count++;
  }
  return count;
}
