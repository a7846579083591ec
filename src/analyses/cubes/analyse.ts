/**
 * Exact simulation from covers, after Chandra and Patel. A net's function is extracted from the netlist and tabulated
 * as given, as all its primes, and as minimised covers of it and its complement. Their algorithms then search those
 * tables.
 */
import { quoted } from '../../base/errors.ts';
import { Random } from '../../base/random.ts';
import { counted, listed } from '../../base/wording.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { DEFAULT_MAX_CUBES } from '../../solvers/cubes/budget.ts';
import { cubeOf } from '../../solvers/cubes/cube.ts';
import { type Analysis, inParallel } from '../analysis.ts';
import { functionOf, type NodeFunction, variableName } from './function.ts';
import { type Tables, tablesOf } from './tables.ts';

export interface CubesOptions {
  readonly nets: readonly number[];
  /** Take each net's function over the inputs of its own cell or gate, not over the sources of its cone. */
  readonly block?: boolean;
  readonly maxCubes?: number;
}

export interface TabulatedFunction extends Tables, Omit<NodeFunction, 'form'> {
  readonly variables: readonly string[];
}

export interface NetCubes {
  readonly name: string;
  /** Absent where not even one cover is within the limits. */
  readonly tables?: TabulatedFunction;
  /** A sentence on what passed a limit. */
  readonly refusal?: string;
}

export function* tabulateNet(
  netlist: Netlist,
  { net, block = false, maxCubes = DEFAULT_MAX_CUBES }: Omit<CubesOptions, 'nets'> & { readonly net: number },
): Analysis<never, NetCubes> {
  const name = netlist.names[net];
  const found = functionOf(netlist, net, block, maxCubes);
  if (typeof found === 'string') return { name, refusal: `The function of ${quoted(name)} ${found}.` };
  const { nodes, form, origin } = found;
  yield;
  const tables = yield* tablesOf(form, nodes.length, maxCubes);
  const absent = [
    tables.on ? '' : 'sum of products',
    tables.primes ? '' : 'complete sum',
    tables.off ? '' : 'complement',
  ];
  const parts = listed(absent.filter(Boolean).map((part) => `the ${part}`));
  const refusal =
    parts && `For ${quoted(name)}, ${parts} cannot be made within the limit of ${counted(maxCubes, 'cube')}.`;
  const variables = nodes.map((node) => variableName(netlist, node));
  return { name, tables: { ...tables, nodes, origin, variables }, refusal: refusal || undefined };
}

/** A smaller circuit is done before a second worker has started. */
const PARALLEL_NODES = 1000;
const NETS_PER_ROUND = 16;

export function* tabulate(netlist: Netlist, { nets, block, maxCubes }: CubesOptions): Analysis<never, NetCubes[]> {
  const results: NetCubes[] = [];
  while (results.length < nets.length) {
    yield { progress: results.length / nets.length };
    const tasks = nets.slice(results.length, results.length + NETS_PER_ROUND).map((net) => ({ net, block, maxCubes }));
    if (tasks.length > 1 && netlist.size > PARALLEL_NODES)
      results.push(...(yield* inParallel(tabulateNet, netlist, tasks)));
    else for (const task of tasks) results.push(yield* tabulateNet(netlist, task));
  }
  return results;
}

/** A point of the paper's Figures 4 and 5. */
export interface Sizes {
  readonly name: string;
  readonly primes?: number;
  readonly onTerms?: number;
  readonly offTerms?: number;
}

export const sizesOf = (name: string, tables?: Tables): Sizes => ({
  name,
  primes: tables?.primes?.length,
  onTerms: tables?.on?.cubes.length,
  offTerms: tables?.off?.cubes.length,
});

/** As `tabulate`, with only the sizes of the tables, a chunk for each net. */
export function* measure(netlist: Netlist, options: CubesOptions): Analysis<Sizes, void> {
  for (const [done, net] of options.nets.entries()) {
    const { name, tables } = yield* tabulateNet(netlist, { ...options, net });
    yield { progress: (done + 1) / options.nets.length, chunk: sizesOf(name, tables) };
  }
}

/** Figure 5: 55 functions of 10 variables, which are 1 at random points, from a tenth of all points to nine tenths. */
export function* measureRandom(_netlist: Netlist, { seed }: { readonly seed: number }): Analysis<Sizes, void> {
  const [count, variables] = [55, 10];
  const bits = (point: number): number[] => Array.from({ length: variables }, (_, bit) => (point >> bit) & 1);
  const points = Array.from({ length: 2 ** variables }, (_, point) => cubeOf(bits(point)));
  const random = new Random(seed);
  for (let i = 0; i < count; i++) {
    const cubes = random.sample(points, Math.round(points.length * (0.1 + (0.8 * i) / (count - 1))));
    const tables = yield* tablesOf({ cubes, value: 1 }, variables, DEFAULT_MAX_CUBES);
    yield { progress: (i + 1) / count, chunk: sizesOf(counted(cubes.length, 'minterm'), tables) };
  }
}
