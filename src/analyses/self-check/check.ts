/**
 * Self-checking circuits, after Hellebrand and Wunderlich. For each fault of the combinational core, SAT decides
 * whether it can give a wrong code word, and whether it can give none. Grading does so for sequences of faults.
 */
import { type Fault, STEM } from '../../circuit/faults.ts';
import { type Netlist, Role } from '../../circuit/netlist.ts';
import type { Analysis } from '../analysis.ts';
import { type Code, checkerPorts, dataPorts, readCode } from './code.ts';
import { bothFaults, type Core, checkedFaults, coreOf, stemAfter } from './core.ts';
import { type Finding, type Search, Testbench, type Witness } from './testbench.ts';

export const DEFAULT_BUDGET = 100_000;
const FAULTS_PER_PAUSE = 16;

export interface CheckOptions {
  /** As `readCode` takes them. */
  readonly code: string;
  readonly inputCode?: string;
  readonly uncollapsed?: boolean;
  /** Conflicts for each question. */
  readonly budget?: number;
}

/** `null` is undecided. */
export type Truth = boolean | null;

export interface FaultVerdict {
  readonly fault: Fault;
  readonly secure: Truth;
  readonly selfTesting: Truth;
  /** Where it is not secure: wrong data in a code word. */
  readonly corruption?: Witness;
  /** Where it is self-testing: no code word. */
  readonly alarm?: Witness;
}

export interface CheckResult {
  /** Whether the fault-free circuit always gives a code word. Faults are judged only if it does. */
  readonly keepsCode: Truth;
  /** An input under which it does not. */
  readonly violation?: string;
  readonly faultSecure: Truth;
  readonly selfTesting: Truth;
  readonly faults: readonly FaultVerdict[];
}

export interface CheckSetup {
  readonly core: Core;
  readonly code: Code;
  readonly inputCode: Code;
  readonly faults: readonly Fault[];
  readonly budget: number;
}

export function checkSetupFor(netlist: Netlist, options: CheckOptions): CheckSetup {
  const core = coreOf(netlist);
  const code = readCode(options.code, core.outputNames, 'output');
  const inputCode = options.inputCode ? readCode(options.inputCode, core.inputNames, 'input') : [];
  const behind = checkerPorts(code).length > 0 ? dataPorts(code, core.outputNames.length) : [];
  const faults = checkedFaults(netlist, options.uncollapsed ?? false, behind);
  return { core, code, inputCode, faults, budget: options.budget ?? DEFAULT_BUDGET };
}

export const allHold = (truths: readonly Truth[]): Truth =>
  truths.includes(false) ? false : truths.includes(null) ? null : true;

const isAbsent = (finding: Finding): Truth => (finding === 'undecided' ? null : finding === 'none');
const witnessOf = (finding: Finding): Witness | undefined => (typeof finding === 'string' ? undefined : finding);

/** Decides for each fault whether it is fault secure and, unless `secureOnly`, whether it is self-testing. */
export function* check(
  netlist: Netlist,
  options: CheckOptions & { secureOnly?: boolean },
): Analysis<never, CheckResult> {
  const { core, code, inputCode, faults, budget } = checkSetupFor(netlist, options);
  const bench = new Testbench(core, code, inputCode);
  yield { stage: 'Checking the fault-free circuit' };
  const violation = yield* bench.violation(budget);
  const keepsCode = isAbsent(violation);
  if (!keepsCode)
    return {
      keepsCode,
      violation: witnessOf(violation)?.input,
      faultSecure: keepsCode,
      selfTesting: keepsCode,
      faults: [],
    };

  const ofStems = new Map<number, Finding[]>();
  function* corruptionBy(fault: Fault): Search {
    const stem = stemAfter(netlist, fault.node);
    if (netlist.role[stem] === Role.Net) {
      const findings = ofStems.get(stem) ?? [];
      ofStems.set(stem, findings);
      for (const each of bothFaults(stem).slice(findings.length)) {
        bench.inject(each);
        findings.push(yield* bench.corruption(budget));
      }
      if (fault.node === stem && fault.pin === STEM) return findings[fault.value];
      if (findings.every((finding) => finding === 'none')) return 'none';
    }
    bench.inject(fault);
    return yield* bench.corruption(budget);
  }

  const verdicts: FaultVerdict[] = [];
  for (const [index, fault] of faults.entries()) {
    if (index % FAULTS_PER_PAUSE === 0) yield { progress: index / faults.length, stage: 'Checking faults' };
    const corruption = yield* corruptionBy(fault);
    if (!options.secureOnly) bench.inject(fault);
    const alarm = options.secureOnly ? 'undecided' : yield* bench.alarm(budget);
    verdicts.push({
      fault,
      secure: isAbsent(corruption),
      selfTesting: alarm === 'undecided' ? null : alarm !== 'none',
      corruption: witnessOf(corruption),
      alarm: witnessOf(alarm),
    });
  }
  return {
    keepsCode,
    faultSecure: allHold(verdicts.map(({ secure }) => secure)),
    selfTesting: allHold(verdicts.map(({ selfTesting }) => selfTesting)),
    faults: verdicts,
  };
}
