import type { Cause, TriageReport } from '../../analyses/triage/report.ts';
import {
  adviceOf,
  asideOf,
  detailOf,
  escapesOf,
  extentOf,
  followersOf,
  harmlessOf,
  hiddenRows,
  shownMismatches,
  staleText,
  verdictRows,
  waivedOf,
} from '../../analyses/triage/summary.ts';
import { listedNames } from '../../circuit/buses.ts';
import { printTable } from './print.ts';

/** Of each kind, unless `--all` is given. */
const MOST_CAUSES = 5;
const MOST_ROWS = 12;

/** Names come from files, so control characters must not reach the terminal. */
const say = (...lines: string[]): void =>
  console.log(lines.map((line) => line.replace(/\p{Cc}/gu, '\ufffd')).join('\n'));

function paragraph(...lines: (string | undefined)[]): void {
  const given = lines.filter((line) => line !== undefined);
  if (given.length > 0) say('', ...given);
}

/** `closing` are further lines for the end. */
export function printReport(
  report: TriageReport,
  { all, engine }: { readonly all?: boolean; readonly engine?: string },
  closing: readonly (string | undefined)[],
): void {
  const { causes, mismatches = [], staleWaivers = [], hiddenUndecided } = report;
  const more = (items: readonly unknown[], most: number, indent = ''): string | undefined =>
    all || items.length <= most ? undefined : `${indent}… and ${items.length - most} more, which --all prints.`;
  const some = <T>(items: readonly T[], most: number): T[] => items.slice(0, all ? Infinity : most);
  const printCauses = (title: string, isWanted: (cause: Cause) => unknown): void => {
    const wanted = causes.filter(isWanted);
    const lines = some(wanted, MOST_CAUSES).flatMap((cause) => [
      `${`${causes.indexOf(cause) + 1}.`.padStart(4)} ${cause.sentence}`,
      `     ${detailOf(cause)}`,
    ]);
    if (lines.length > 0) paragraph(title, ...lines, more(wanted, MOST_CAUSES, '     '));
  };
  say(report.sentence, '', extentOf(report));
  const shown = all ? mismatches : shownMismatches(report);
  paragraph(...some(shown, MOST_CAUSES).map(({ sentence }) => sentence), more(shown, MOST_CAUSES), harmlessOf(report));
  printCauses("Real X's", ({ verdict, waived, follows }) => verdict === 'real' && (all || !(waived || follows)));
  paragraph(all ? undefined : followersOf(report), waivedOf(report), ...staleWaivers.map(staleText));
  printCauses("False X's", ({ verdict }) => verdict === 'false');
  // Only a net that fails can be news, once there are waivers.
  const hidden = hiddenRows(report).filter(({ net }) => all || !report.watched[net].waived);
  const hiddenLines = some(hidden, MOST_ROWS).map(({ name, sentence }) => `  ${name} ${sentence}`);
  if (hidden.length > 0) paragraph('Hidden from a Verilog simulator', ...hiddenLines, more(hidden, MOST_ROWS, '  '));
  if (hiddenUndecided)
    paragraph(
      `The budget ran out before it was known whether a simulator hides an X on ${listedNames(hiddenUndecided)}.`,
    );
  const rows = verdictRows(report).filter(({ verdict, waived }) => all || (verdict !== 'clean' && !waived));
  if (rows.length > 0) {
    say('');
    printTable([
      ['watched', 'verdict', 'frame', report.fromTime ? 'time' : ''],
      ...some(rows, MOST_ROWS).map(({ name, verdict, waived, frame = '', time = '' }) => [
        name,
        waived ? `${verdict}, waived` : verdict,
        frame,
        time,
      ]),
    ]);
    const rest = more(rows, MOST_ROWS);
    if (rest) say(rest);
  }
  paragraph(...escapesOf(report), asideOf(report), ...adviceOf(report, engine), ...closing);
}
