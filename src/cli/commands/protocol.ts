import { type Command, Option } from 'commander';
import { DEFAULT_PROTOCOL_BUDGET } from '../../analyses/protocol/check.ts';
import { CHECKS, type Check, cellsNamed, RULES, type Rules } from '../../analyses/protocol/protocol.ts';
import { describeCell, describeVerdict } from '../../analyses/protocol/wording.ts';
import { InputError } from '../../base/errors.ts';
import { counted } from '../../base/words.ts';
import { type CircuitFlags, circuitCommand, loadCircuit } from '../circuit.ts';
import { integer, list } from '../options.ts';
import { printJson, printTable } from '../print.ts';
import { runJob } from '../run.ts';
import { loadTests, type TestFlags, withTestOptions } from '../tests.ts';

interface Flags extends CircuitFlags, TestFlags {
  readonly check: Check;
  readonly rules: Rules;
  readonly cells?: string[];
  readonly frames?: number;
  readonly exact: boolean;
  readonly budget: number;
}

export function register(program: Command): void {
  const about = 'check that a test with named unknowns initialises, reads out or holds an array (Carter et al.)';
  withTestOptions(circuitCommand(program, 'protocol', about))
    .addOption(new Option('--check <kind>', 'what the protocol is meant to do').choices(CHECKS).default('init'))
    .addOption(new Option('--rules <rules>', 'the rules for named unknowns').choices(RULES).default('refined'))
    .option('--cells <list>', 'flip-flops, registers or memories, or "all" (default: the memories, or else all)', list)
    .option('--frames <n>', 'play n frames, repeating the last vector if need be', integer(1, 100_000))
    .option('--no-exact', 'do not ask the exact engine about X cells')
    .option('--budget <conflicts>', "for each of the exact engine's proofs", integer(0), DEFAULT_PROTOCOL_BUDGET)
    .action(run);
}

async function run(file: string, flags: Flags): Promise<void> {
  const { netlist } = await loadCircuit(file, flags);
  const { check, rules, frames, exact, budget } = flags;
  const cells = cellsNamed(netlist, flags.cells);
  const tests = loadTests(netlist, flags);
  if (tests.length > 1)
    throw new InputError(`A protocol is one test, but there are ${counted(tests.length, 'test')}.`, flags.patterns);
  const result = await runJob('protocol.check', netlist, {
    test: tests[0],
    check,
    rules,
    cells,
    frames,
    exact,
    budget,
  });
  const named = result.cells.map((report, i) => [netlist.flipFlops.names[cells[i]], report] as const);
  if (result.verdict !== 'pass') process.exitCode = 1;
  if (flags.json) return printJson({ ...result, cells: Object.fromEntries(named) });
  const shown = result.verdict === 'pass' ? named : named.filter(([, { status }]) => status !== 'ok');
  printTable(shown.map(([name, report]) => [name, describeCell(check, report)]));
  console.log(`\n${describeVerdict(result)}`);
}
