import { InputError, type Problem, quoted, suggestion } from '../../base/errors.ts';
import { counted } from '../../base/wording.ts';
import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Test } from '../../circuit/test.ts';
import { headingReader } from './csv/headings.ts';

/** What parts a row's inputs from the values that it expects. */
export const EXPECTS = /\s*(?:\||->|=>)\s*/;

/** The nets of an `outputs` line, in which a bus stands for its bits. Any net may be on it. */
export function expectedNets(netlist: Netlist, headings: readonly string[]): string[] {
  const names = namesOf(netlist, netlist.nets);
  const read = headingReader(netlist, names);
  return headings.flatMap((heading) => {
    const nets = read(heading);
    if (!nets) throw new InputError(`There is no net ${quoted(heading)}.${suggestion(heading, names)}`);
    return nets;
  });
}

/** The end of a row as `Expected` keeps it. Spaces do not count, and `-` is X. */
export function readExpectedRow(text: string, width: number): string {
  const values = text.replace(/\s/g, '').toUpperCase().replaceAll('-', 'X');
  const stray = /[^01XZ]/.exec(values)?.[0];
  if (stray) throw new InputError(`An expected value is 0, 1, Z, or X for any, not ${quoted(stray)}.`);
  if (values.length !== width && values !== '')
    throw new InputError(
      `The row expects ${counted(values.length, 'value')}, but there are ${counted(width, 'output')}.`,
    );
  return values;
}

/** What one row of a file expects. */
export interface RowExpectation {
  readonly nets: readonly string[];
  readonly values: string;
  readonly line?: number;
  readonly problem?: Problem;
}

/** `test` with what its frames expect. A frame that expects nothing has a hole in `rows`. */
export function withExpected(test: Test, rows: readonly (RowExpectation | undefined)[]): Test {
  const { nets } = rows.find(Boolean) as RowExpectation;
  const frames = test.frames.map((_, frame) => rows[frame]?.values ?? '');
  const lines = test.frames.map((_, frame) => rows[frame]?.line);
  return { ...test, expected: { nets, frames, lines, problem: rows.find((row) => row?.problem)?.problem } };
}
