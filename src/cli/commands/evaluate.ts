import { type Command, Option } from 'commander';
import { DEFAULT_EVALUATION_NODES, type Evaluation } from '../../analyses/faults/diagnosis/evaluate.ts';
import { type EvaluateOptions, type EvaluateResult, runEvaluate } from '../../api/evaluate.ts';
import { DEFAULT_CONFLICTS } from '../../solvers/aig/constants.ts';
import { type CircuitFlags, circuitCommand, loadCircuit, withScanOption } from '../circuit.ts';
import { integer, repeated, withBudgetOption } from '../options.ts';
import { printJson, printTable } from '../print/print.ts';
import { terminal } from '../run.ts';
import { withTestOptions } from '../tests.ts';

type Flags = CircuitFlags & EvaluateOptions;

const CONCLUSIONS: Readonly<Record<Evaluation['verdict'], string>> = {
  faulty: 'The device is faulty: no fault-free circuit gives this response.',
  undecided: 'Undecided: a larger --node-limit or --budget may settle it.',
  explained: 'A fault-free circuit can give this response.',
};

export function register(program: Command): void {
  const command = circuitCommand(program, 'evaluate', "say whether a fault-free circuit can give a device's response");
  withScanOption(withTestOptions(command))
    .addOption(new Option('--responses <file>', "the device's outputs, a line for each frame").conflicts('response'))
    .option('--response <values>', "one frame's outputs, such as 01X (repeatable)", repeated)
    .option('--node-limit <n>', 'the BDD nodes to try before SAT', integer(1, 50_000_000), DEFAULT_EVALUATION_NODES);
  withBudgetOption(command, 'the conflicts of SAT for one frame', DEFAULT_CONFLICTS).action(run);
}

async function run(file: string, flags: Flags): Promise<void> {
  const { netlist } = await loadCircuit(file, flags);
  const result = await runEvaluate(netlist, flags, terminal());
  process.exitCode = result.verdict === 'explained' ? 0 : 1;
  if (flags.json) return printJson(result);
  printTable(result.tests.map((each, test) => [`test ${test + 1}`, each.verdict, evidenceOf(each)]));
  console.log(CONCLUSIONS[result.verdict]);
}

function evidenceOf(report: EvaluateResult['tests'][number]): string {
  if (report.verdict === 'faulty') return `certain after frame ${report.frame}`;
  return report.verdict === 'undecided' || report.init === '' ? '' : `by the initial state ${report.init}`;
}
