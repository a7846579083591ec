import { MEANINGS, type Meaning } from '../../analyses/verify/meanings.ts';
import { sourceLabel, type TraceText, verdictText } from '../../analyses/verify/report.ts';
import type { VerifyResult } from '../../api/verify.ts';
import { describeProblem } from '../../base/errors.ts';
import { counted } from '../../base/wording.ts';
import { listedNames } from '../../circuit/buses.ts';
import { printTable } from './print.ts';

export function printVerification(
  { summary, sources, points, suggestion, assertions }: VerifyResult,
  meaning?: Meaning,
): void {
  const byKind = new Map<string, string[]>();
  for (const [name, source] of Object.entries(sources)) {
    const group = source.waived ? 'waived' : sourceLabel(source);
    if (!byKind.get(group)?.push(name)) byKind.set(group, [name]);
  }
  if (byKind.size === 0) console.log('The circuit has no X sources; --x-inputs and --x-nets add some.');
  else
    printTable([
      ['X sources', '', ''],
      ...[...byKind].map(([kind, names]) => [`  ${kind}`, names.length, listedNames(names)]),
    ]);

  // A long list keeps only the points that need attention.
  const entries = Object.entries(points).filter(
    ([, { verdict, falseAlarm }]) => summary.points <= 40 || verdict !== 'pass' || falseAlarm,
  );
  const rows = entries.map(([name, point]) => {
    const blamed = point.falseAlarm ? point.ternary : point;
    const notes = [
      point.falseAlarm ? 'false alarm' : '',
      listedNames(blamed?.sources ?? []),
      blamed?.undecidedSources ? `undecided: ${listedNames(blamed.undecidedSources, 4)}` : '',
    ];
    const verdicts = [...(point.ternary ? [point.ternary] : []), point].map(verdictText);
    return [point.when ? `${name} if ${point.when}` : name, ...verdicts, notes.filter(Boolean).join('; ')];
  });
  console.log();
  if (rows.length > 0) printTable([['point', ...(meaning ? [meaning] : MEANINGS), 'dangerous sources'], ...rows]);
  for (const [name, point] of entries) {
    const trace = point.trace ?? point.ternary?.trace;
    if (trace) printTrace(name, trace);
  }
  if (assertions) console.log(`\n${counted(assertions.used, 'assertion')} of the design used.`);
  for (const problem of assertions?.passedOver ?? []) printTable([[describeProblem(problem)]]);
  const alarms = summary.falseAlarms ? ` (${counted(summary.falseAlarms, 'false alarm')})` : '';
  const { pass, fail, explored } = summary;
  console.log(`\n${counted(summary.points, 'point')}: ${pass} pass${alarms}, ${fail} fail, ${explored} explored.`);
  if (entries.some(([, point]) => point.undecidedSources))
    console.log('Undecided sources may be dangerous too: --sources all and a larger --budget settle more of them.');
  if (!suggestion?.length) return;
  const flags = (['mux', 'init'] as const).map((by) => {
    const items = suggestion.filter((one) => one.by === by).map(({ source, value }) => `${source}=${value}`);
    return items.length > 0 ? ` ${by === 'mux' ? '--isolate' : '--initialise'} ${items.join(',')}` : '';
  });
  printTable([[`Every point passes with${flags.join('')}`]]);
}

function printTrace(point: string, { inputs, flipFlops, init, frames, path }: TraceText): void {
  console.log();
  printTable([
    ['counterexample for', point],
    ['inputs', inputs.join(' ')],
    ...(flipFlops.length > 0
      ? [
          ['flip-flops', flipFlops.join(' ')],
          ['init', init],
        ]
      : []),
    ...frames.map((row, frame) => [
      `frame ${frame + 1}`,
      `${row}  ${path[frame].length > 0 ? `X on ${path[frame].join(' ')}` : ''}`,
    ]),
  ]);
}
