import type { Evaluation } from '../analyses/faults/diagnosis/evaluate.ts';
import { InputError } from '../base/errors.ts';
import type { Netlist } from '../circuit/netlist.ts';
import { readResponses } from '../formats/patterns/responses.ts';
import type { Content, Environment } from './common/environment.ts';
import { type ScanOptions, scanSet } from './common/names.ts';
import { type BudgetOptions, content, type Rules, type Several, severalOf, texts, whole } from './common/options.ts';
import { loadTests, TEST_RULES, type TestOptions } from './common/tests.ts';

export interface EvaluateOptions extends TestOptions, ScanOptions, BudgetOptions {
  /** A file of the device's outputs, with a line for each frame. */
  readonly responses?: Content;
  /** The outputs in each frame, such as `01X`, in place of `responses`. */
  readonly response?: Several;
  /** The BDD nodes to try before SAT. */
  readonly nodeLimit?: number;
}

export const EVALUATE_RULES: Rules<EvaluateOptions> = {
  ...TEST_RULES,
  scan: texts,
  budget: whole(0),
  responses: content,
  response: texts,
  nodeLimit: whole(1, 50_000_000),
};

type TestReport =
  /** A fault-free circuit gives the response from the state `init`. */
  | { readonly verdict: 'explained'; readonly init: string; readonly nodes?: number }
  /** None gives the response up to `frame`, which counts from 1. */
  | { readonly verdict: 'faulty'; readonly frame: number }
  | { readonly verdict: 'undecided' };

export interface EvaluateResult {
  readonly verdict: TestReport['verdict'];
  readonly tests: readonly TestReport[];
}

function reportOf(evaluation: Evaluation): TestReport {
  if (evaluation.verdict === 'faulty') return { ...evaluation, frame: evaluation.frame + 1 };
  return evaluation.verdict === 'explained' ? { ...evaluation, init: evaluation.init.join('') } : evaluation;
}

export async function runEvaluate(
  netlist: Netlist,
  options: EvaluateOptions,
  environment: Environment,
): Promise<EvaluateResult> {
  const { responses: file, response, nodeLimit, budget: conflicts } = options;
  if (file === undefined && response === undefined)
    throw new InputError('No response given: use --responses FILE or --response VALUES.');
  const scan = scanSet(netlist, options.scan);
  const tests = loadTests(netlist, options, environment);
  const source =
    file === undefined
      ? { name: '--response', text: severalOf(response).join('\n') }
      : environment.open(file, 'responses');
  const responses = readResponses(source, tests, netlist.outputs.length, scan.length);
  const evaluations = await environment.run('faults.evaluateResponse', netlist, {
    tests,
    responses,
    scan,
    nodeLimit,
    conflicts,
  });
  const has = (wanted: string): boolean => evaluations.some((each) => each.verdict === wanted);
  return {
    verdict: has('faulty') ? 'faulty' : has('undecided') ? 'undecided' : 'explained',
    tests: evaluations.map(reportOf),
  };
}
