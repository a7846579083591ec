import { type Command, Option } from 'commander';
import { InputError, problemOf } from '../base/errors.ts';
import type { Netlist } from '../circuit/netlist.ts';
import { randomTests } from '../circuit/random-tests.ts';
import type { Test } from '../circuit/test.ts';
import { TestCollector } from '../formats/patterns/patterns.ts';
import { readTests } from '../formats/patterns/read.ts';
import { readSourceFile } from './files.ts';
import { integer, repeated } from './options.ts';

export interface TestFlags {
  readonly patterns?: string;
  readonly pattern?: string[];
  readonly init?: string;
  readonly random?: number;
  readonly randomX?: number;
  readonly randomStateX?: number;
  readonly seed?: number;
}

/** Adds the ways to give tests. */
export function withTestOptions(command: Command): Command {
  const random = new Option('--random <n>', 'n seeded random vectors').argParser(integer(1, 10_000_000));
  return command
    .addOption(new Option('--patterns <file>', 'a pattern file').conflicts('pattern'))
    .option('--pattern <vector>', 'one frame, such as 10X or "1 a ~a" (repeatable)', repeated)
    .option('--init <state>', 'the initial state of tests that give none: a value for each flip-flop, or one for all')
    .addOption(random.conflicts(['patterns', 'pattern']))
    .option('--random-x <k>', 'with --random: k inputs of each vector are X', integer(0))
    .option(
      '--random-state-x <k>',
      'with --random: each vector is a test, from a random state with k X bits',
      integer(0),
    )
    .option('--seed <n>', 'the seed of all random choices (default: 1)', integer(0));
}

export const hasTests = (flags: TestFlags): boolean => Boolean(flags.patterns ?? flags.pattern ?? flags.random);

export function loadTests(netlist: Netlist, flags: TestFlags): Test[] {
  if (!hasTests(flags)) throw new InputError('No tests given: use --patterns FILE, --pattern VECTOR or --random N.');
  const collector = new TestCollector(netlist);
  const { init } = flags;
  if (init !== undefined) blaming(`--init ${init}`, () => collector.init(init.trim()));
  for (const row of flags.pattern ?? []) blaming(`--pattern ${row}`, () => collector.frame(row.trim()));
  if (flags.pattern) return collector.finish();
  const tests = flags.patterns ? readTests(readSourceFile(flags.patterns), netlist) : generate(netlist, flags);
  const [start] = collector.finish();
  return start ? tests.map((test) => (test.init ? test : startingFrom(start, test))) : tests;
}

function generate(netlist: Netlist, { random = 1, randomX = 0, randomStateX, seed = 1 }: TestFlags): Test[] {
  const separate = netlist.flipFlops.state.length === 0 || randomStateX !== undefined;
  const [tests, frames] = separate ? [random, 1] : [1, random];
  return randomTests(netlist, { tests, frames, xInputs: randomX, xFlipFlops: randomStateX, seed });
}

/** `test` with the initial state of `start`, a name in both being one unknown. */
function startingFrom(start: Test, test: Test): Test {
  const names = [...new Set([...test.names, ...start.names])];
  const shift = start.names.map((name, index) => 2 * (names.indexOf(name) - index));
  return { ...test, names, init: start.init?.map((cell) => cell + (shift[(cell >> 1) - 2] ?? 0)) };
}

function blaming(flag: string, read: () => void): void {
  try {
    read();
  } catch (error) {
    throw new InputError(problemOf(error).reason, flag.slice(0, 80));
  }
}
