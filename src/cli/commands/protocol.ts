import { type Command, Option } from 'commander';
import { DEFAULT_PROTOCOL_BUDGET } from '../../analyses/protocol/check.ts';
import { CHECKS, RULES } from '../../analyses/protocol/protocol.ts';
import { describeCell, describeVerdict } from '../../analyses/protocol/wording.ts';
import { checkProtocol, type ProtocolOptions, protocolResult } from '../../api/protocol.ts';
import { type CircuitFlags, circuitCommand, loadCircuit } from '../circuit.ts';
import { integer, list, withBudgetOption } from '../options.ts';
import { printJson, printTable } from '../print/print.ts';
import { terminal } from '../run.ts';
import { withTestOptions } from '../tests.ts';

type Flags = CircuitFlags & ProtocolOptions;

export function register(program: Command): void {
  const about = 'check that a test with named unknowns initialises, reads out or holds an array (Carter et al.)';
  const command = withTestOptions(circuitCommand(program, 'protocol', about))
    .addOption(new Option('--check <kind>', 'what the protocol is meant to do').choices(CHECKS).default('init'))
    .addOption(new Option('--rules <rules>', 'the rules for named unknowns').choices(RULES).default('refined'))
    .option('--cells <list>', 'flip-flops, registers or memories, or "all" (default: the memories, or else all)', list)
    .option('--frames <n>', 'play n frames, repeating the last vector if need be', integer(1, 100_000))
    .option('--no-exact', 'do not ask the exact engine about X cells');
  withBudgetOption(command, "conflicts for each of the exact engine's proofs", DEFAULT_PROTOCOL_BUDGET).action(run);
}

async function run(file: string, flags: Flags): Promise<void> {
  const { netlist } = await loadCircuit(file, flags);
  const { result, named } = await checkProtocol(netlist, flags, terminal());
  if (result.verdict !== 'pass') process.exitCode = 1;
  if (flags.json) return printJson(protocolResult({ result, named }));
  const shown = result.verdict === 'pass' ? named : named.filter(([, { status }]) => status !== 'ok');
  printTable(shown.map(([name, report]) => [name, describeCell(result.check, report)]));
  console.log(`\n${describeVerdict(result)}`);
}
