import { type Command, Option } from 'commander';
import { DEFAULT_EVALUATION_NODES, type Evaluation } from '../../analyses/faults/diagnosis/evaluate.ts';
import { InputError } from '../../base/errors.ts';
import { readResponses } from '../../formats/patterns/responses.ts';
import { DEFAULT_CONFLICTS } from '../../solvers/aig/constants.ts';
import { type CircuitFlags, circuitCommand, loadCircuit, scanSet, withScanOption } from '../circuit.ts';
import { readSourceFile } from '../files.ts';
import { integer, repeated } from '../options.ts';
import { printJson, printTable } from '../print.ts';
import { runJob } from '../run.ts';
import { loadTests, type TestFlags, withTestOptions } from '../tests.ts';

interface Flags extends CircuitFlags, TestFlags {
  readonly responses?: string;
  readonly response?: string[];
  readonly scan?: string[];
  readonly nodeLimit: number;
  readonly conflicts: number;
}

const CONCLUSIONS: Readonly<Record<Evaluation['verdict'], string>> = {
  faulty: 'The device is faulty: no fault-free circuit gives this response.',
  undecided: 'Undecided: a larger --node-limit or --conflicts may settle it.',
  explained: 'A fault-free circuit can give this response.',
};

export function register(program: Command): void {
  const command = circuitCommand(program, 'evaluate', "say whether a fault-free circuit can give a device's response");
  withScanOption(withTestOptions(command))
    .addOption(new Option('--responses <file>', "the device's outputs, a line for each frame").conflicts('response'))
    .option('--response <values>', "one frame's outputs, such as 01X (repeatable)", repeated)
    .option('--node-limit <n>', 'the BDD nodes to try before SAT', integer(1, 50_000_000), DEFAULT_EVALUATION_NODES)
    .option('--conflicts <n>', 'the budget of SAT for one frame', integer(1), DEFAULT_CONFLICTS)
    .action(run);
}

async function run(file: string, flags: Flags): Promise<void> {
  const { nodeLimit, conflicts } = flags;
  if (flags.responses === undefined && !flags.response)
    throw new InputError('No response given: use --responses FILE or --response VALUES.');
  const { netlist } = await loadCircuit(file, flags);
  const scan = scanSet(netlist, flags.scan);
  const tests = loadTests(netlist, flags);
  const source = flags.response
    ? { name: '--response', text: flags.response.join('\n') }
    : readSourceFile(flags.responses as string);
  const responses = readResponses(source, tests, netlist.outputs.length, scan.length);
  const evaluations = await runJob('faults.evaluateResponse', netlist, {
    tests,
    responses,
    scan,
    nodeLimit,
    conflicts,
  });
  const has = (wanted: string): boolean => evaluations.some((each) => each.verdict === wanted);
  const verdict = has('faulty') ? 'faulty' : has('undecided') ? 'undecided' : 'explained';
  process.exitCode = verdict === 'explained' ? 0 : 1;
  if (flags.json) return printJson({ verdict, tests: evaluations.map(jsonOf) });
  printTable(evaluations.map((each, test) => [`test ${test + 1}`, each.verdict, evidenceOf(each)]));
  console.log(CONCLUSIONS[verdict]);
}

function jsonOf(evaluation: Evaluation): object {
  if (evaluation.verdict === 'faulty') return { ...evaluation, frame: evaluation.frame + 1 };
  return evaluation.verdict === 'explained' ? { ...evaluation, init: evaluation.init.join('') } : evaluation;
}

function evidenceOf(evaluation: Evaluation): string {
  if (evaluation.verdict === 'faulty') return `certain after frame ${evaluation.frame + 1}`;
  if (evaluation.verdict === 'undecided' || evaluation.init.length === 0) return '';
  return `by the initial state ${evaluation.init.join('')}`;
}
