// The reader's errors and warnings, as ranges of a file's text.
import type { Diagnostic } from '@codemirror/lint';
import type { Text } from '@codemirror/state';
import type { Problem } from '../../base/errors.ts';
import { placeText } from '../../circuit/sources/wording.ts';
import { showLine } from '../state/document/source.ts';
import type { State } from '../state/store.ts';
import { rangeIn } from './ranges.ts';

const MOST_MARKS = 200;

/** The error, or else the warnings, with their notes, as far as they lie in the file called `name`. */
export function diagnosticsOf(text: Text, name: string, { problem, netlist }: State): Diagnostic[] {
  const at = ({ file, line }: Problem, about: Problem): { from: number; to: number }[] => {
    if (!line || line > text.lines || file !== name) return [];
    const row = text.line(line);
    const [from, to] = rangeIn(row.text, about);
    return [{ from: row.from + from, to: row.from + to }];
  };
  const goTo = ({ file = name, line }: Problem, words: string): NonNullable<Diagnostic['actions']>[number] => ({
    name: `${words}: ${placeText({ file, line })}`,
    apply: () => showLine(file, line),
  });
  return (problem ? [problem] : (netlist?.warnings.slice(0, MOST_MARKS) ?? [])).flatMap((one): Diagnostic[] => {
    const { reason, note } = one;
    const severity = problem ? 'error' : 'warning';
    const own = at(one, one).map(
      (range): Diagnostic => ({
        ...range,
        severity,
        message: reason,
        actions: note && [goTo(note, note.reason.slice(0, -1))],
      }),
    );
    if (!note) return own;
    const other = at(note, { reason }).map(
      (range): Diagnostic => ({
        ...range,
        severity: 'info',
        message: note.reason,
        actions: [goTo(one, `The ${severity}`)],
      }),
    );
    return [...own, ...other];
  });
}
