import { type NetCubes, type Sizes, sizesOf } from '../analyses/cubes/analyse.ts';
import { implied, METHODS, type Method, searchOf } from '../analyses/cubes/tables.ts';
import { findNet } from '../circuit/lookup.ts';
import type { Netlist } from '../circuit/netlist.ts';
import { bindTest, type Test } from '../circuit/test.ts';
import { Evaluator } from '../logic/values/evaluator.ts';
import { ternary } from '../logic/values/ternary.ts';
import { type Cover, cubeOf, cubeText } from '../solvers/cubes/cube.ts';
import type { Environment } from './common/environment.ts';
import { flag, type List, listOf, type Rules, texts, whole } from './common/options.ts';
import { hasTests, loadTests, TEST_RULES, type TestOptions } from './common/tests.ts';

export interface CubesOptions extends TestOptions {
  /** These nets in place of the outputs. */
  readonly nets?: List;
  /** Take each net's function over the inputs of its own cell or gate, and not of its whole cone. */
  readonly block?: boolean;
  /** Give the cubes too. */
  readonly tables?: boolean;
  /** Refuse a cover of more cubes than this. */
  readonly maxCubes?: number;
}

export const CUBES_RULES: Rules<CubesOptions> = {
  ...TEST_RULES,
  nets: texts,
  block: flag,
  tables: flag,
  maxCubes: whole(1, 1_000_000),
};

/** What each method gives for one input cube. A method whose table was refused is absent. */
export type Values = { readonly input: string } & Partial<Record<Method, string>>;

/** A function that passed a limit has a `refusal`, and lacks what could not be made. */
interface FunctionReport extends Omit<Sizes, 'name'> {
  readonly variables?: readonly string[];
  readonly givenTerms?: number;
  readonly minimum?: boolean;
  readonly values?: readonly Values[];
  readonly tables?: Readonly<Record<string, readonly string[] | undefined>>;
  readonly refusal?: string;
}

export interface CubesResult {
  readonly outputs: Readonly<Record<string, FunctionReport>>;
}

interface Tabulation {
  readonly results: readonly NetCubes[];
  readonly values: readonly Values[][];
}

export async function tabulate(netlist: Netlist, options: CubesOptions, environment: Environment): Promise<Tabulation> {
  const named = options.nets === undefined ? undefined : listOf(options.nets).map((name) => findNet(netlist, name));
  const nets = [...new Set(named ?? netlist.outputs)];
  const tests = hasTests(options) ? loadTests(netlist, options, environment) : [];
  if (tests.some((test) => test.names.length > 0))
    environment.warn('These algorithms know only 0, 1 and X, so each named unknown counts as an X of its own.');
  const { block, maxCubes } = options;
  const results = await environment.run('cubes.tabulate', netlist, { nets, block, maxCubes });
  return { results, values: evaluate(netlist, tests, results) };
}

export function cubesResult({ results, values }: Tabulation, { tables }: CubesOptions): CubesResult {
  return {
    outputs: Object.fromEntries(results.map((result, i) => [result.name, describe(result, values[i], tables)])),
  };
}

export async function runCubes(
  netlist: Netlist,
  options: CubesOptions,
  environment: Environment,
): Promise<CubesResult> {
  return cubesResult(await tabulate(netlist, options, environment), options);
}

/** By result, the values in each frame of each test. Three-valued simulation gives the functions' inputs. */
function evaluate(netlist: Netlist, tests: readonly Test[], results: readonly NetCubes[]): Values[][] {
  const all = results.map((): Values[] => []);
  const evaluator = new Evaluator(netlist, ternary);
  for (const test of tests)
    for (const frame of evaluator.frames(bindTest(netlist, test)))
      for (const [index, { tables }] of results.entries()) {
        if (!tables) continue;
        const input = cubeOf(tables.nodes.map((node) => frame[node]));
        const answers = METHODS.flatMap((method) => {
          const search = searchOf(tables, method);
          return search ? [[method, '01X'[implied(search, input)]]] : [];
        });
        all[index].push({
          input: cubeText(input, tables.nodes.length).replaceAll('-', 'X'),
          ...Object.fromEntries(answers),
        });
      }
  return all;
}

export function rowsOf({ tables }: NetCubes): Record<string, string[] | undefined> {
  const rows = (cover?: Cover): string[] | undefined => cover?.map((cube) => cubeText(cube, tables?.nodes.length ?? 0));
  return {
    [tables?.given.value ? 'givenOn' : 'givenOff']: rows(tables?.given.cubes),
    primes: rows(tables?.primes),
    on: rows(tables?.on?.cubes),
    off: rows(tables?.off?.cubes),
  };
}

function describe(result: NetCubes, values: readonly Values[], withTables = false): FunctionReport {
  const { tables, refusal } = result;
  if (!tables) return { refusal };
  const { name: _, ...sizes } = sizesOf(result.name, tables);
  return {
    variables: tables.variables,
    givenTerms: tables.given.cubes.length,
    ...sizes,
    minimum: Boolean(tables.on?.minimum && tables.off?.minimum),
    values,
    tables: withTables ? rowsOf(result) : undefined,
    refusal,
  };
}
