import { describeProblem, type Problem } from '../../base/errors.ts';
import type { Assertion } from '../../circuit/assertions.ts';
import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { causeText, SOURCE_PHRASES } from '../../circuit/sources/wording.ts';
import { visibleState } from '../../circuit/written.ts';
import { writeRow } from '../../formats/patterns/patterns.ts';
import type { PointVerdict } from './check-points.ts';
import type { Meaning } from './meanings.ts';
import { occasionsText, passedOver } from './points.ts';
import type { Source, XProblem } from './problem.ts';
import { isFalseAlarm, type PointResult } from './results.ts';
import { showTrace } from './trace.ts';

export interface SourceReport extends Pick<Source, 'kind' | 'waived'> {
  /** Why and where it is one, if the file says so. */
  readonly cause?: string;
  /** Set for `state` that is a latch, and for a `race` that happens only at power-up. */
  readonly subkind?: 'latch' | 'power-up';
}

/** Such as "uninitialised latch", or else its cause. */
export const sourceLabel = ({ kind, subkind, cause }: SourceReport): string =>
  cause ?? SOURCE_PHRASES[subkind ?? (kind === 'state' ? 'flip-flop' : kind)].label;

export function sourceReportOf({ kind, record, waived }: Source): SourceReport {
  const cause = causeText(record);
  const subkind = record.kind === 'latch' || record.kind === 'power-up' ? record.kind : undefined;
  return { kind, ...(subkind && { subkind }), ...(cause && { cause }), waived };
}

/** A counterexample in the words of a pattern file. Scanned and tied flip-flops count as inputs. */
export interface TraceText {
  readonly inputs: readonly string[];
  readonly flipFlops: readonly string[];
  readonly init: string;
  readonly frames: readonly string[];
  /** For each frame, the nets that carry the X. */
  readonly path: readonly (readonly string[])[];
}

type VerdictReport = Omit<PointVerdict, 'trace'> & { readonly trace?: TraceText };

/** The exact verdict where there is one, and then the three-valued one beside it. */
export interface PointReport extends VerdictReport {
  readonly ternary?: VerdictReport;
  readonly falseAlarm?: boolean;
  /** The condition under which the point is watched, if it has one. */
  readonly when?: string;
}

/** `traced` points get their counterexamples written out. */
export function reportOf(problem: XProblem, point: PointResult, traced: boolean): PointReport {
  const side = (meaning: Meaning): VerdictReport => {
    const { trace, ...verdict } = point[meaning] as PointVerdict;
    if (!trace || !traced) return verdict;
    const { netlist, test, path } = showTrace(problem, meaning, trace, point.node);
    const text = {
      inputs: namesOf(netlist, netlist.inputs),
      flipFlops: netlist.flipFlops.names,
      init: writeRow(test.init ? visibleState(netlist, test.init) : [], []),
      frames: test.frames.map((entries) => writeRow(entries, [])),
      path: path.map((nets) => namesOf(netlist, nets)),
    };
    return { ...verdict, trace: text };
  };
  const when = point.when && { when: occasionsText(problem.netlist, point.when) };
  if (!point.exact || !point.ternary) return { ...side(point.exact ? 'exact' : 'ternary'), ...when };
  return { ...side('exact'), ...when, ternary: side('ternary'), falseAlarm: isFalseAlarm(point) };
}

/** How many of the design's assertions were used, and why the others were not. */
export interface AssertionsReport {
  readonly used: number;
  readonly passedOver: readonly Problem[];
}

/** With `watched` points of the user's own, only the assumptions count. */
export function assertionsReportOf(netlist: Netlist, watched: boolean): AssertionsReport | undefined {
  const reasonFor = (one: Assertion): string | undefined =>
    passedOver(netlist).get(one) ?? (watched && one.kind === 'assert' ? 'the watches choose the points' : undefined);
  const { assertions } = netlist;
  const skipped = assertions?.flatMap((one) => {
    const reason = reasonFor(one);
    return reason
      ? [{ file: one.file, line: one.line, reason: `This ${one.kind} is passed over, because ${reason}.` }]
      : [];
  });
  if (!assertions || !skipped) return undefined;
  const distinct = new Map(skipped.map((problem) => [describeProblem(problem), problem]));
  return { used: assertions.length - skipped.length, passedOver: [...distinct.values()] };
}

export interface VerifySummary {
  readonly points: number;
  readonly pass: number;
  readonly fail: number;
  readonly explored: number;
  /** Among those that pass. Only where both meanings were checked. */
  readonly falseAlarms?: number;
}

export function summaryOf(points: readonly PointResult[], both: boolean): VerifySummary {
  const count = (wanted: string): number =>
    points.filter(({ exact, ternary }) => (exact ?? ternary)?.verdict === wanted).length;
  const falseAlarms = both ? points.filter(isFalseAlarm).length : undefined;
  return { points: points.length, pass: count('pass'), fail: count('fail'), explored: count('explored'), falseAlarms };
}

/** "pass", "fail(3)" or "explored(20)", as in the paper's tables. */
export function verdictText({ verdict, frame, maybeEarlier, neverWatched }: Omit<PointVerdict, 'trace'>): string {
  if (neverWatched) return 'never watched';
  return verdict === 'pass' ? verdict : `${verdict}(${maybeEarlier ? '≤' : ''}${frame})`;
}
