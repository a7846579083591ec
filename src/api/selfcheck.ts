import { allHold, type CheckResult, type Truth } from '../analyses/self-check/check.ts';
import { coreOf } from '../analyses/self-check/core.ts';
import type { Grade, Grading } from '../analyses/self-check/grade.ts';
import { tally } from '../analyses/self-check/wording.ts';
import { InputError } from '../base/errors.ts';
import { faultName } from '../circuit/faults.ts';
import type { Netlist } from '../circuit/netlist.ts';
import type { Environment } from './common/environment.ts';
import { type BudgetOptions, flag, type Rules, text, whole } from './common/options.ts';

export interface SelfcheckOptions extends BudgetOptions {
  /** `even-parity`, `odd-parity`, `two-rail`, `berger`, `2-of-4` and the like, or `checker`. */
  readonly code: string;
  /** The code that the inputs keep to. */
  readonly inputCode?: string;
  /** Take every fault, and not one of each class of equivalent faults. */
  readonly uncollapsed?: boolean;
  /** Also grade strong fault secureness, with up to this many faults at once. */
  readonly multiplicity?: number;
  /** The most multiple faults to classify. */
  readonly limit?: number;
}

export const SELFCHECK_RULES: Rules<SelfcheckOptions> = {
  budget: whole(0),
  code: text,
  inputCode: text,
  uncollapsed: flag,
  multiplicity: whole(1, 64),
  limit: whole(0),
};

interface FaultReport {
  readonly secure: Truth;
  readonly selfTesting: Truth;
  /** An input under which the fault raises the alarm. */
  readonly test?: string;
  /** An input under which it gives wrong data in a code word, and the outputs that are wrong. */
  readonly corruption?: { readonly input: string; readonly outputs: readonly string[] };
  readonly grade?: Grade;
  readonly criticalMultiplicity?: number;
  readonly sequence?: readonly string[];
}

export interface SelfcheckResult extends Omit<CheckResult, 'faults'> {
  readonly totallySelfChecking: Truth;
  readonly combinationalCore: boolean;
  readonly inputs: readonly string[];
  readonly summary: { readonly faults: number } & ReturnType<typeof tally>;
  readonly grading?: Omit<Grading, 'faults'>;
  readonly faults: Readonly<Record<string, FaultReport>>;
}

interface Judgement {
  readonly result: CheckResult;
  readonly grading?: Grading;
}

export async function judge(netlist: Netlist, options: SelfcheckOptions, { run }: Environment): Promise<Judgement> {
  const { code, inputCode, uncollapsed, budget, multiplicity, limit } = options;
  if (code === undefined) throw new InputError('The option code is needed, such as even-parity.');
  const job = { code, inputCode, uncollapsed, budget };
  const result = await run('selfcheck.check', netlist, job);
  if (!multiplicity || !result.keepsCode) return { result };
  return {
    result,
    grading: await run('selfcheck.grade', netlist, { ...job, singles: result.faults, multiplicity, limit }),
  };
}

export async function runSelfcheck(
  netlist: Netlist,
  options: SelfcheckOptions,
  environment: Environment,
): Promise<SelfcheckResult> {
  return selfcheckResult(netlist, await judge(netlist, options, environment));
}

export function selfcheckResult(netlist: Netlist, { result, grading }: Judgement): SelfcheckResult {
  const { inputNames, outputNames } = coreOf(netlist);
  const faults = result.faults.map(({ fault, secure, selfTesting, corruption, alarm }, i) => {
    const graded = grading?.faults[i];
    const witness = corruption ?? graded?.corruption;
    const entry = {
      secure,
      selfTesting,
      test: alarm?.input,
      corruption: witness && { input: witness.input, outputs: witness.wrong.map((output) => outputNames[output]) },
      grade: graded?.grade,
      criticalMultiplicity: graded?.sequence?.length,
      sequence: graded?.sequence?.map((each) => faultName(netlist, each)),
    };
    return [faultName(netlist, fault), entry];
  });
  return {
    ...result,
    totallySelfChecking: allHold([result.faultSecure, result.selfTesting]),
    combinationalCore: netlist.flipFlops.state.length > 0,
    inputs: inputNames,
    summary: { faults: faults.length, ...tally(result.faults) },
    grading: grading && withoutFaults(grading),
    faults: Object.fromEntries(faults),
  };
}

const withoutFaults = ({ faults: _, ...rest }: Grading): Omit<Grading, 'faults'> => rest;
