import type { Command } from 'commander';
import type { NetCubes } from '../../analyses/cubes/analyse.ts';
import { sizesOf } from '../../analyses/cubes/analyse.ts';
import { implied, METHODS, type Method, searchOf } from '../../analyses/cubes/tables.ts';
import { InputError } from '../../base/errors.ts';
import { findNet } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { bindTest, type Test } from '../../circuit/test.ts';
import { readFormula } from '../../formats/formula/read.ts';
import { Evaluator } from '../../logic/values/evaluator.ts';
import { ternary } from '../../logic/values/ternary.ts';
import { DEFAULT_MAX_CUBES } from '../../solvers/cubes/budget.ts';
import { type Cover, cubeOf, cubeText } from '../../solvers/cubes/cube.ts';
import { type CircuitFlags, circuitCommand, loadCircuit } from '../circuit.ts';
import { integer, list } from '../options.ts';
import { printJson, printTable } from '../print.ts';
import { type RunFlags, runJob, withWorkersOption } from '../run.ts';
import { hasTests, loadTests, type TestFlags, withTestOptions } from '../tests.ts';

interface Flags extends CircuitFlags, TestFlags, RunFlags {
  readonly expression?: string;
  readonly nets?: string[];
  readonly block?: boolean;
  readonly tables?: boolean;
  readonly maxCubes: number;
}

/** What each method gives for one input cube. A method whose table was refused is absent. */
type Values = { readonly input: string } & Partial<Record<Method, string>>;

export function register(program: Command): void {
  const command = circuitCommand(program, 'cubes', 'evaluate functions exactly from their covers (Chandra and Patel)');
  command.registeredArguments[0].argOptional();
  withWorkersOption(withTestOptions(command))
    .option('--expression <text>', `a function in place of a file, such as "ab + a'c"`)
    .option('--nets <list>', 'these nets in place of the outputs', list)
    .option('--block', "take each net's function over the inputs of its own cell or gate, not of its whole cone")
    .option('--tables', 'print the cubes too')
    .option('--max-cubes <n>', 'refuse a cover of more cubes than this', integer(1, 1_000_000), DEFAULT_MAX_CUBES)
    .action(run);
}

async function run(file: string | undefined, flags: Flags): Promise<void> {
  if ((file === undefined) === (flags.expression === undefined))
    throw new InputError('Give either a circuit file or --expression TEXT.');
  const netlist = file === undefined ? readFormula(flags.expression ?? '') : (await loadCircuit(file, flags)).netlist;
  const nets = [...new Set(flags.nets?.map((name) => findNet(netlist, name)) ?? netlist.outputs)];
  const tests = hasTests(flags) ? loadTests(netlist, flags) : [];
  if (tests.some((test) => test.names.length > 0))
    console.error('warning: These algorithms know only 0, 1 and X, so each named unknown counts as an X of its own.');
  const options = { nets, block: flags.block, maxCubes: flags.maxCubes };
  const results = await runJob('cubes.tabulate', netlist, options, flags);
  const values = evaluate(netlist, tests, results);
  if (flags.json) {
    const entries = results.map((result, i) => [result.name, describe(result, values[i], flags.tables)]);
    printJson({ outputs: Object.fromEntries(entries) });
  } else print(results, values, flags.tables);
  const refusals = results.flatMap(({ refusal }) => refusal ?? []);
  if (refusals.length === 0) return;
  console.error(`${refusals.join('\n')}\nTry --block, a smaller cone with --nets, or a larger --max-cubes.`);
  process.exitCode = 2;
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

function rowsOf({ tables }: NetCubes): Record<string, string[] | undefined> {
  const rows = (cover?: Cover): string[] | undefined => cover?.map((cube) => cubeText(cube, tables?.nodes.length ?? 0));
  return {
    [tables?.given.value ? 'givenOn' : 'givenOff']: rows(tables?.given.cubes),
    primes: rows(tables?.primes),
    on: rows(tables?.on?.cubes),
    off: rows(tables?.off?.cubes),
  };
}

function describe(result: NetCubes, values: readonly Values[], withTables = false): object {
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

const TABLE_TITLES: Readonly<Record<string, string>> = {
  givenOn: 'the cover as given',
  givenOff: 'the cover as given, of the complement',
  primes: 'the complete sum',
  on: 'minimised',
  off: 'the complement, minimised',
};

function print(results: readonly NetCubes[], values: readonly Values[][], withTables = false): void {
  const sizeRows = results.map(({ name, tables }) => {
    const { primes, onTerms, offTerms } = sizesOf(name, tables);
    const both = onTerms === undefined || offTerms === undefined ? undefined : onTerms + offTerms;
    const sizes = [tables?.variables.length, tables?.given.cubes.length, primes, onTerms, offTerms, both];
    return [name, ...sizes.map((size) => size ?? 'refused')];
  });
  printTable([['function', 'variables', 'given', 'primes', '|f|', '|~f|', '|f|+|~f|'], ...sizeRows]);
  const valueRows = results.flatMap(({ name }, i) =>
    values[i].map((one) => [name, one.input, ...METHODS.map((method) => one[method] ?? 'refused')]),
  );
  if (valueRows.length > 0) {
    console.log();
    printTable([['function', 'input', 'given cover', 'complete sum', 'both covers', 'product of sums'], ...valueRows]);
  }
  for (const result of withTables ? results : [])
    for (const [key, rows] of Object.entries(rowsOf(result))) {
      if (!rows) continue;
      console.log();
      printTable([[`${result.name}: ${TABLE_TITLES[key]}`]]);
      printTable([result.tables?.variables ?? [], ...rows.map((row) => [...row])]);
    }
}
