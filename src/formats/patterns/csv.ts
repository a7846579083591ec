import Papa from 'papaparse';
import { InputError, quoted, suggestion } from '../../base/errors.ts';
import { counted } from '../../base/words.ts';
import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Test } from '../../circuit/test.ts';
import type { SourceFile } from '../source.ts';
import { isPowerName } from '../text.ts';
import { atLine, TestCollector } from './patterns.ts';

/** Columns that number or explain the rows. */
const REMARKS =
  /^(|#|no\.?|nr\.?|n|index|row|step|frame|cycle|time|t|pattern|vector|comments?|notes?|remarks?|description|expected.*)$/i;

/** What a spreadsheet or a script writes where a formula failed. These are no comments, and no names of unknowns. */
const NO_NUMBER = /^(#[A-Z/0]+[!?]|#N\/A|nan|inf(inity)?|null|none|na)$/i;

const isValue = (cell: string): boolean => /^([01]([.,]0+)?(e\+?0+)?|x|true|false)$/i.test(cell);

/** Whether the first line that is no comment has the delimiters of a table. */
export function isCsv({ name, text }: SourceFile): boolean {
  const first =
    /^[ \t]*[^\s#*/].*/m
      .exec(text)?.[0]
      .split(/#|\/\//)[0]
      .trim() ?? '';
  if (/^(inputs|init)\s/i.test(first)) return false;
  return (
    /[,;]/.test(first) ||
    ((first.includes('\t') || /\.[ct]sv(\.txt)?(\.gz)?$/i.test(name)) && !/^[01xX\s]+$/.test(first))
  );
}

interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

function rowsOf({ name, text }: SourceFile): Row[] {
  const sample = text.slice(0, 20_000).replace(/"[^"]*"|^#.*/gm, '');
  // With semicolons between cells, commas may be decimal ones, so they count for less.
  const weight = (sign: string): number => (sample.split(sign).length - 1) * (sign === ',' ? 0.4 : 1);
  const delimiter = /^"?sep=(.)/i.exec(text)?.[1] ?? [',', ';', '\t', '|'].sort((a, b) => weight(b) - weight(a))[0];
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: '\n' });
  let next = 1;
  const rows = data.map((cells): Row => {
    const line = next;
    for (const cell of cells) if (cell.includes('\n')) next += cell.split('\n').length - 1;
    next++;
    // A spreadsheet marks text with a leading apostrophe, or as ="0011".
    return { line, cells: cells.map((cell) => cell.trim().replace(/^'|^=?"(.*)"$/, '$1')) };
  });
  if (errors.length > 0) throw new InputError(`${errors[0].message}.`, name, rows[errors[0].row ?? 0]?.line);
  return rows.filter(({ cells }) => cells.some(Boolean) && (NO_NUMBER.test(cells[0]) || !/^(#.|sep=)/i.test(cells[0])));
}

/** The names that each heading may stand for, highest bit first: a net, or a bus as `data` or `data[7:0]`. */
function headings(names: readonly string[]): (heading: string) => string[] | undefined {
  const buses = new Map<string, [number, string][]>();
  for (const name of names) {
    const [, base, index] = /^(.+)\[(\d+)\]$/.exec(name) ?? [];
    if (base) buses.get(base)?.push([Number(index), name]) ?? buses.set(base, [[Number(index), name]]);
  }
  const exact = new Set(names);
  const folded = new Map<string, string | undefined>();
  for (const name of [...names, ...buses.keys()])
    folded.set(name.toLowerCase(), folded.has(name.toLowerCase()) ? undefined : name);
  return (heading) => {
    const [, written, left, right] = /^(.*?)(?:\[(\d+):(\d+)\])?$/s.exec(heading) ?? [];
    const name = exact.has(written) || buses.has(written) ? written : (folded.get(written.toLowerCase()) ?? '');
    if (exact.has(name) && !left) return [name];
    const [from, to] = left ? [Number(left), Number(right)] : [Infinity, 0];
    const bits = buses.get(name)?.filter(([index]) => index >= Math.min(from, to) && index <= Math.max(from, to));
    return bits?.length ? bits.sort(([a], [b]) => (from > to ? b - a : a - b)).map(([, bit]) => bit) : undefined;
  };
}

function cellsOf(text: string, width: number, heading: string): string[] {
  if (text === '') throw new InputError(`Column ${quoted(heading)} is empty. Write X for an unknown.`);
  if (isValue(text)) {
    const bit = /^[1t]/i.test(text) ? '1' : /^x/i.test(text) ? 'X' : '0';
    return [...bit.padStart(width, bit === 'X' ? 'X' : '0')];
  }
  if (width === 1 && !/\s/.test(text) && !NO_NUMBER.test(text)) return [text];
  if (text.length === width && /^[01x]+$/i.test(text)) return [...text];
  const digits = /^0(x[\da-f]+|b[01]+)$/i.test(text) ? BigInt(text).toString(2) : '';
  if (digits !== '' && digits.length <= width) return [...digits.padStart(width, '0')];
  const hint = width > 1 ? ' A spreadsheet drops leading zeros: format the column as text, or write 0b… or 0x….' : '';
  throw new InputError(`Column ${quoted(heading)} needs ${counted(width, 'bit')}, but has ${quoted(text)}.${hint}`);
}

/**
 * Reads a table with a row for each frame. Columns are inputs or buses by name. A flip-flop's column gives the initial
 * state, and a `test` column tells tests apart. Columns of outputs and clocks are not used.
 */
export function readCsv(file: SourceFile, netlist: Netlist): Test[] {
  const rows = rowsOf(file);
  const collector = new TestCollector(netlist);
  const inputs = namesOf(netlist, netlist.inputs);
  const [asInputs, asState] = [headings(inputs), headings(netlist.flipFlops.names)];
  const asOther = headings([...namesOf(netlist, netlist.outputs), ...netlist.clocks]);
  if (rows[0]?.cells.every((cell) => isValue(cell) || cell === '') && !rows[0].cells.filter(Boolean).every(asInputs)) {
    for (const { line, cells } of rows) atLine(file.name, line, () => collector.frame(cells.join(' ').trim()));
    return collector.finish();
  }
  // Any rows above the header are a title.
  const scores = rows.slice(0, 10).map(({ cells }) => cells.filter(asInputs).length);
  const start = Math.max(scores.indexOf(Math.max(...scores)), 0);
  if (rows.length === 0) return [];
  const header = rows[start].cells;
  const inputColumns = header.flatMap((heading, at) =>
    asInputs(heading) ? { at, heading, names: asInputs(heading) as string[] } : [],
  );
  const others = [...header.entries()].filter(([, heading]) => !asInputs(heading) && !asOther(heading));
  const stateColumns = others.flatMap(([at, heading]) =>
    asState(heading) ? { at, heading, names: asState(heading) as string[] } : [],
  );
  const testColumn = others.find(([, heading]) => /^test$/i.test(heading))?.[0];
  atLine(file.name, rows[start].line, () => {
    for (const [at, heading] of others)
      if (at !== testColumn && !asState(heading) && !REMARKS.test(heading) && !isPowerName(heading))
        throw new InputError(
          `Column ${quoted(heading)} is no input, output or flip-flop.${suggestion(heading, inputs)}`,
        );
    collector.orderColumns(inputColumns.flatMap(({ names }) => names));
  });
  let test: string | undefined;
  for (const { line, cells } of rows.slice(start + 1))
    atLine(file.name, line, () => {
      if (cells.slice(header.length).some(Boolean))
        throw new InputError(`The row has more cells than the header, which has ${header.length}.`);
      const read = ({ at, heading, names }: (typeof inputColumns)[number]): string[] =>
        cellsOf(cells[at] ?? '', names.length, heading);
      const label = (testColumn !== undefined && cells[testColumn]) || (test ?? '');
      const given = stateColumns.filter(({ at }) => cells[at]);
      if (given.length > 0 && testColumn !== undefined && label === test)
        throw new InputError('Only the first row of a test can give a flip-flop a value.');
      const state = new Map(given.flatMap((column) => read(column).map((cell, i) => [column.names[i], cell] as const)));
      const { names, initial } = netlist.flipFlops;
      if (state.size > 0) collector.init(names.map((name, i) => state.get(name) ?? '01X'[initial[i]]).join(' '));
      else if (label !== test) collector.init('');
      test = label;
      collector.frame(inputColumns.flatMap(read).join(' '));
    });
  return collector.finish();
}
