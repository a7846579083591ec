import type { Command } from 'commander';
import type { NetCubes } from '../../analyses/cubes/analyse.ts';
import { sizesOf } from '../../analyses/cubes/analyse.ts';
import { METHODS } from '../../analyses/cubes/tables.ts';
import { type CubesOptions, cubesResult, rowsOf, tabulate, type Values } from '../../api/cubes.ts';
import { InputError } from '../../base/errors.ts';
import { readFormula } from '../../formats/formula/read.ts';
import { DEFAULT_MAX_CUBES } from '../../solvers/cubes/budget.ts';
import { type CircuitFlags, circuitCommand, loadCircuit } from '../circuit.ts';
import { integer, list } from '../options.ts';
import { printJson, printTable } from '../print/print.ts';
import { type RunFlags, terminal, withWorkersOption } from '../run.ts';
import { withTestOptions } from '../tests.ts';

interface Flags extends CircuitFlags, CubesOptions, RunFlags {
  readonly expression?: string;
}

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
  const { results, values } = await tabulate(netlist, flags, terminal(flags));
  if (flags.json) printJson(cubesResult({ results, values }, flags));
  else print(results, values, flags.tables);
  const refusals = results.flatMap(({ refusal }) => refusal ?? []);
  if (refusals.length === 0) return;
  console.error(`${refusals.join('\n')}\nTry --block, a smaller cone with --nets, or a larger --max-cubes.`);
  process.exitCode = 2;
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
