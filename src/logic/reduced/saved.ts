import type { AigLiteral } from '../../solvers/aig/aig.ts';
import { restoredCone, type SavedCone, savedCone } from '../../solvers/aig/saved-cone.ts';
import type { ReducedGraph } from './graph.ts';

const WORDS = [0, 1, 2, 3];
const STRIDE = 1 + WORDS.length;

/** Functions of a reduced graph as plain data. */
export interface SavedFunctions {
  readonly cone: SavedCone;
  /** Once the graph has been cut: for each input of the cone, its source and its values in 128 true runs. */
  readonly runs?: Int32Array;
}

export function savedFunctions(graph: ReducedGraph, roots: Int32Array): SavedFunctions {
  const { mirror } = graph;
  const copies = Array.from(roots, (root) => mirror.copyOf(root));
  const cone = savedCone(mirror.aig, copies);
  if (!graph.isCut) return { cone };
  const inputs = Array.from(mirror.aig.cone(copies)).filter((node) => mirror.aig.isInput(node));
  const runs = inputs.flatMap((input) => {
    const original = mirror.originalOf(2 * input);
    return [graph.originOf(original).source, ...WORDS.map((word) => graph.kernel.sampleWord(original, word))];
  });
  return { cone, runs: Int32Array.from(runs) };
}

/** Builds the functions over new inputs, and gives their literals. */
export function restoredFunctions(graph: ReducedGraph, { cone, runs }: SavedFunctions): AigLiteral[] {
  if (!runs) return restoredCone(graph, cone);
  let at = 0;
  const input = (): AigLiteral => {
    const literal = graph.unknown(runs[at], 0);
    graph.kernel.setSamples(literal, ...runs.subarray(at + 1, at + STRIDE));
    at += STRIDE;
    return literal;
  };
  return restoredCone({ input, and: graph.and }, cone);
}
