import type { Command } from 'commander';
import { DEFAULT_EQUIV_BUDGET } from '../../analyses/equiv/equiv.ts';
import { describeEquivalence, describeStart } from '../../analyses/equiv/wording.ts';
import { compareCircuits, type EquivOptions, equivResult, initFor } from '../../api/equiv.ts';
import { listedColumns } from '../../circuit/buses.ts';
import { namesOf } from '../../circuit/lookup.ts';
import { hasState } from '../../document/stimulus.ts';
import { type CircuitFlags, circuitCommand, loadCircuit } from '../circuit.ts';
import { integer, repeated } from '../options.ts';
import { printJson } from '../print/print.ts';
import { terminal } from '../run.ts';

interface Flags extends CircuitFlags, EquivOptions {
  readonly against: string[];
  readonly againstTop?: string;
}

export function register(program: Command): void {
  circuitCommand(program, 'equiv', 'prove that two circuits do the same, or find inputs on which they differ')
    .requiredOption('--against <file>', 'the second circuit (repeatable, for Verilog in several files)', repeated)
    .option('--against-top <module>', "the second circuit's top module")
    .option('--init <state>', 'the initial state of both: one value for all flip-flops, or a value for each')
    .option('--setup <file>', 'a pattern file that both run before they are compared, such as a reset')
    .option('--budget <n>', 'conflicts for each proof', integer(0), DEFAULT_EQUIV_BUDGET)
    .action(run);
}

async function run(file: string, flags: Flags): Promise<void> {
  const [second, ...files] = flags.against;
  const { netlist } = await loadCircuit(file, flags);
  const project = { ...flags.project, files, parameters: [] };
  const { netlist: other } = await loadCircuit(second, { project, top: flags.againstTop, clocks: flags.clocks });
  const { found, setUp } = await compareCircuits(netlist, other, flags, terminal());
  if (found.verdict !== 'same') process.exitCode = 1;
  if (flags.json) return printJson(equivResult(netlist, other, found));
  const [names, skipped] = [[file, second], setUp?.frames.length ?? 0];
  console.log(describeEquivalence(found, names, hasState(netlist) || hasState(other), skipped));
  if (found.verdict === 'undecided') console.log('A larger --budget may settle it.');
  if (found.verdict !== 'differs') return;
  console.log(`\n# ${listedColumns(namesOf(netlist, netlist.inputs))}\n${found.vectors.join('\n')}`);
  const isAllKnown = /^\s*[01]\s*$/.test(flags.init ?? '');
  const inits = [setUp?.init, initFor(other, netlist, setUp?.init)];
  const starts = [netlist, other].flatMap((circuit, side) => {
    const start = isAllKnown ? '' : describeStart(circuit, found.starts[side], inits[side]);
    return start ? `In this run, ${names[side]} starts from ${start}.` : [];
  });
  if (starts.length > 0) console.log(`\n${starts.join('\n')}`);
  if (starts.length > 0 && !setUp) console.log('Give both the same start with --init 0, or a reset with --setup.');
}
