// The sentences that the page and the command line share.
import { counted, listed } from '../../base/wording.ts';
import type { ProtocolResult } from './check.ts';
import type { Check } from './protocol.ts';
import type { CellReport, CellStatus } from './report.ts';

/** The end of a sentence that starts with a cell's name. */
export function describeCell(check: Check, report: CellReport): string {
  const { status, value, input, output, frame, inverted, sameAs, exact } = report;
  const when = frame === undefined ? 'at the start' : `in frame ${frame}`;
  const polarity = inverted ? ', inverted' : '';
  const since = frame === undefined ? '' : ` from frame ${frame} on`;
  const proved = exact ? ' (exact engine)' : '';
  if (status === 'undecided') return 'is undecided: the exact engine ran out of budget';
  if (check === 'readout') {
    if (status === 'ok') return `appears at ${output} ${when}${polarity}${proved}`;
    return status === 'x' ? 'appears at no output, unless an X hides it' : `appears at no output${proved}`;
  }
  if (check === 'hold') {
    if (status === 'ok') return `keeps its value${proved}`;
    if (status === 'x') return `becomes X ${when}`;
    return value === 'X' ? `can lose its value ${when}${proved}` : `becomes ${value} ${when}${proved}`;
  }
  if (status === 'ok') return `holds ${value}: ${input} ${when}${polarity}${proved}`;
  if (status === 'duplicate') return `holds ${value}, and ${sameAs} has the same unknown${proved}`;
  if (status === 'constant') return `is the constant ${value}${since}${proved}`;
  if (frame === undefined) return `is still X: no frame gives it a value${proved}`;
  if (status === 'x') return `is X${since}`;
  return `depends on an X or on several unknowns${since}${proved}`;
}

/** For one cell, and for several. */
const FAILURES: Readonly<Record<Exclude<CellStatus, 'ok'>, readonly [string, string]>> = {
  constant: ['is constant', 'are constant'],
  duplicate: ['is a duplicate', 'are duplicates'],
  mixed: ['is truly X', 'are truly X'],
  missing: ['never appears', 'never appear'],
  changed: ['loses its value', 'lose their values'],
  x: ['is X', 'are X'],
  undecided: ['is undecided', 'are undecided'],
};

export function describeVerdict({ check, rules, frames, byRules, verdict, cells }: ProtocolResult): string {
  const subject = cells.length === 1 ? 'the cell' : `each of the ${counted(cells.length, 'cell')}`;
  const goal = {
    init: `${subject} ends up with a named unknown of its own`,
    readout: `the content of ${subject} appears at an output`,
    hold: `${subject} keeps its value for ${counted(frames, 'frame')}`,
  }[check];
  if (byRules === 'pass') return `The protocol passes under the ${rules} rules: ${goal}.`;
  const doubted = cells.filter(({ exact, status }) => exact || status === 'x').length;
  const doubt = `The ${rules} rules lose ${counted(doubted, 'cell')} to X`;
  if (verdict === 'pass') return `${doubt}, but the exact engine shows that the protocol is right after all: ${goal}.`;
  const failures = Object.entries(FAILURES).flatMap(([status, [one, many]]) => {
    const count = cells.filter((cell) => cell.status === status).length;
    return count === 0 ? [] : [`${counted(count, 'cell')} ${count === 1 ? one : many}`];
  });
  const asked = cells.some(({ exact }) => exact);
  if (verdict === 'undecided')
    return asked
      ? `${doubt}, and the exact engine runs out of budget: ${listed(failures)}.`
      : `${doubt}, so they cannot verify the protocol. It may still be right.`;
  return `${asked ? `${doubt}, and the exact engine confirms that the` : 'The'} protocol fails: ${listed(failures)}.`;
}
