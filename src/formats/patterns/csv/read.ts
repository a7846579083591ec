/**
 * Tables from spreadsheets and scripts, with a row for each frame. Columns are inputs or buses by name. A flip-flop's
 * column gives the initial state, and a `test` column tells tests apart. An output's column says what is expected of it.
 */

import { InputError, quoted, suggestion } from '../../../base/errors.ts';
import { listed } from '../../../base/wording.ts';
import { namesOf } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import type { Test } from '../../../circuit/test.ts';
import { givenNames } from '../../../circuit/written.ts';
import type { SourceFile } from '../../source.ts';
import { isPowerName } from '../../text.ts';
import { atLine, TestCollector, type Warn } from '../patterns.ts';
import { expectedColumns } from './expected.ts';
import { type HeadingReader, headingReader } from './headings.ts';
import { type Row, rowsOf } from './rows.ts';
import { levelOf, NO_NUMBER, nameTest, type ValueReader, valueReader } from './values.ts';

/** Columns that number or explain the rows. */
const REMARKS =
  /^(|#|no\.?|nr\.?|n|id|index|unnamed: \d+|row|step|frame|cycle|time(stamp|[\W_].*)?|t|pattern|vector|comments?|notes?|remarks?|description|expected.*|.*[\s_]expected)$/i;

/** Part of a warning that is no news to one who asks about expected values. */
export const TAKEN_AS_OUTPUT = 'is taken as an output';

interface Column {
  readonly at: number;
  readonly heading: string;
  readonly names: readonly string[];
}

const startsAsComment = ({ cells }: Row): boolean => /^(#.|\/\/)/.test(cells[0]) && !NO_NUMBER.test(cells[0]);

const columnsOf = (header: readonly string[], read: HeadingReader): Column[] =>
  header.flatMap((heading, at) => {
    const names = read(heading);
    return names ? { at, heading, names } : [];
  });

export function readCsv(file: SourceFile, netlist: Netlist, warn: Warn): Test[] {
  const inputs = namesOf(netlist, netlist.inputs);
  const asInputs = headingReader(netlist, inputs);
  const rows = rowsOf(file);
  const found = findHeader(rows, asInputs);
  if (!found) return readBare(file, rows, netlist, warn);
  const { line: headerLine, cells: header } = found.header;
  const inputColumns = columnsOf(header, asInputs);
  const asOutput = headingReader(netlist, [...namesOf(netlist, netlist.outputs), ...netlist.clocks]);
  const asFlipFlop = headingReader(netlist, netlist.flipFlops.names);
  const asState: HeadingReader = (heading) =>
    asInputs(heading) ? undefined : (asFlipFlop(heading) ?? asFlipFlop(heading.replace(/^init\s+/i, '')));
  const isNet = (heading: string): boolean => [asInputs, asOutput, asState].some((read) => read(heading));
  const testColumn = header.findIndex((heading) => /^test$/i.test(heading) && !isNet(heading));

  // Under a first column of remarks, "#2 both high" starts a row like any other, provided that it has the values.
  const hasValues = ({ cells }: Row): boolean => inputColumns.every(({ at }) => /^\S+$/.test(cells[at] ?? ''));
  const body = found.body.filter((row) => !startsAsComment(row) || (!isNet(header[0]) && hasValues(row)));
  const starts = testStarts(body, testColumn);
  const stateColumns = columnsOf(header, asState).filter(
    (column) =>
      !asOutput(column.heading) ||
      givesInitialValues(column, body, starts, (reason) => warn({ reason, file: file.name, line: headerLine })),
  );

  const collector = new TestCollector(netlist);
  const settable = new Set([...inputs, ...netlist.clocks]);
  atLine(file.name, headerLine, () => {
    for (const [at, heading] of header.entries())
      if (at !== testColumn && !isNet(heading) && !REMARKS.test(heading) && !isPowerName(heading))
        throw new InputError(
          `Column ${quoted(heading)} is no input, output or flip-flop.${suggestion(heading, inputs)}`,
        );
    collector.orderColumns(inputColumns.flatMap(({ names }) => names.filter((name) => settable.has(name))));
  });
  const readers = readersOf(file, [...inputColumns, ...stateColumns], body, warn);
  const expected = expectedColumns(netlist, file.name, header, body, (at) => at in readers);
  for (const [index, { line, cells }] of body.entries())
    atLine(file.name, line, () => {
      if (cells.slice(header.length).some(Boolean))
        throw new InputError(`The row has more cells than the header, which has ${header.length}.`);
      const read = ({ at }: Column): string[] => readers[at](cells[at] ?? '');
      const given = stateColumns.filter(({ at }) => cells[at]);
      if (given.length > 0 && testColumn >= 0 && !starts[index])
        throw new InputError('Only the first row of a test can give a flip-flop a value.');
      const state = new Map(
        given.flatMap((column) => read(column).map((entry, i) => [column.names[i], entry] as const)),
      );
      const [names, { initial }] = [givenNames(netlist), netlist.flipFlops];
      if (state.size > 0) collector.init(names.map((name, i) => state.get(name) ?? '01X'[initial[i]]).join(' '));
      else if (starts[index]) collector.init('');
      collector.frame(
        inputColumns.flatMap((column) => read(column).filter((_, i) => settable.has(column.names[i]))).join(' '),
      );
      if (expected.nets.length > 0) collector.expect({ nets: expected.nets, line, ...expected.read(body[index]) });
    });
  return collector.finish();
}

/** The row that names most inputs; any above it are a title. Scripts often write it as a comment. */
function findHeader(rows: readonly Row[], asInputs: HeadingReader): { header: Row; body: Row[] } | undefined {
  const first = rows.findIndex((row) => !startsAsComment(row));
  const candidates = rows.slice(0, Math.max(first, 0) + 10).map((row) => {
    const [head, ...rest] = row.cells;
    return startsAsComment(row) && !asInputs(head)
      ? { ...row, cells: [head.replace(/^(#|\/\/)\s*/, ''), ...rest] }
      : row;
  });
  const scores = candidates.map(({ cells }, at) => cells.filter(asInputs).length - (at < first ? 0.5 : 0));
  const start = scores.indexOf(scores.reduce((most, score) => Math.max(most, score), 0));
  const isBare =
    first >= 0 &&
    rows[first].cells.every((cell) => cell === '' || levelOf(cell)) &&
    !rows[first].cells.filter(Boolean).every(asInputs);
  const namesEveryColumn = start >= 0 && start < first && candidates[start].cells.length === rows[first].cells.length;
  if (start < 0 || (isBare && !namesEveryColumn)) return undefined;
  return { header: candidates[start], body: rows.slice(start + 1) };
}

/** Without a header, the columns are the inputs in the circuit's order. */
function readBare(file: SourceFile, rows: readonly Row[], netlist: Netlist, warn: Warn): Test[] {
  const body = rows.filter((row) => !startsAsComment(row));
  const width = body.reduce((most, { cells }) => Math.max(most, cells.findLastIndex(Boolean) + 1), 0);
  const columns = Array.from({ length: width }, (_, at) => ({ at, heading: `${at + 1}`, names: [''] }));
  const readers = readersOf(file, columns, body, warn);
  const collector = new TestCollector(netlist);
  // Empty columns at the left are only where the table lay on its sheet.
  const used = columns.filter(({ at }) => body.some(({ cells }) => cells[at]));
  for (const { line, cells } of body)
    atLine(file.name, line, () => collector.frame(used.flatMap(({ at }) => readers[at](cells[at] ?? '')).join(' ')));
  return collector.finish();
}

/** By row, whether it is the first, or the first under a new label in the `test` column. */
function testStarts(body: readonly Row[], testColumn: number): boolean[] {
  let test: string | undefined;
  return body.map(({ cells }) => {
    const before = test;
    test = cells[testColumn] || (test ?? '');
    return test !== before;
  });
}

/**
 * The column of a flip-flop that is also an output may hold its initial value, or what is expected of it. It is the
 * former if it is filled only where tests start, and empty in the rows between.
 */
function givesInitialValues(
  { at, heading }: Column,
  body: readonly Row[],
  starts: readonly boolean[],
  warn: (reason: string) => void,
): boolean {
  const later = body.filter((_, index) => !starts[index]);
  if (later.length > 0 && later.every(({ cells }) => !cells[at])) return true;
  if (body.some(({ cells }, index) => starts[index] && cells[at] && levelOf(cells[at]) !== 'X'))
    warn(
      `Column ${quoted(heading)} ${TAKEN_AS_OUTPUT}, and gives its flip-flop no initial value. A column headed ${quoted(`init ${heading}`)} would.`,
    );
  return false;
}

/** A reader for each of `columns`, by its position. Says which words were taken as the names of unknowns. */
function readersOf(file: SourceFile, columns: readonly Column[], body: readonly Row[], warn: Warn): ValueReader[] {
  const texts = columns.map(({ at }) => [...new Set(body.map(({ cells }) => cells[at] ?? ''))]);
  const singleBits = texts.filter((_, i) => columns[i].names.length === 1).flat();
  const isName = nameTest(singleBits);
  const words = [...new Set(singleBits.filter(isName).map((word) => quoted(word.replace(/^[~¬]/, ''))))];
  if (words.length > 0) {
    const taken =
      words.length > 1 ? 'were taken as the names of unknowns, each' : 'was taken as the name of an unknown,';
    const line = body.find(({ cells }) => columns.some(({ at }) => isName(cells[at] ?? '')))?.line;
    warn({ reason: `${listed(words)} ${taken} with one value throughout its test.`, file: file.name, line });
  }
  const readers: ValueReader[] = [];
  for (const [i, { at, heading, names }] of columns.entries())
    readers[at] = valueReader(heading, names.length, texts[i], isName);
  return readers;
}
