import { InputError, type Problem, quoted } from '../../base/errors.ts';
import { Rows } from '../../base/rows.ts';
import { counted } from '../../base/wording.ts';
import { listedNames } from '../../circuit/buses.ts';
import { flipFlopNamer, namesOf, positionsOf } from '../../circuit/lookup.ts';
import { fillName } from '../../circuit/memories.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { entryText, namedEntry, type Test, X } from '../../circuit/test.ts';
import { givenNames, visibleState } from '../../circuit/written.ts';
import type { SourceFile } from '../source.ts';
import { isPowerName } from '../text.ts';
import { headingReader } from './csv/headings.ts';
import { EXPECTS, expectedNets, type RowExpectation, readExpectedRow, withExpected } from './expectations.ts';

/** The row of a circuit that has no inputs; a blank line would not count as a frame. */
const EMPTY_ROW = '-';

const NO_NAMES: readonly string[] = [];

const PLAIN = /^[01Xx]+$/;
const NAMED = /^([~¬]?)([\p{L}_][\p{L}\p{N}_.[\]']*)$/u;

/** Takes what a reader has to say about a file that it could read. */
export type Warn = (warning: Problem) => void;

/** The named unknowns of one test, numbered as they appear. */
export type NameTable = Map<string, number>;

/** One entry: `0`, `1`, `X`, `a` or `~a`. */
export function readEntry(text: string, names: NameTable): number {
  if (text === '0' || text === '1') return Number(text);
  const match = NAMED.exec(text);
  if (!match) throw new InputError(`${quoted(text)} is not 0, 1, X or the name of an unknown.`);
  if (match[2] === 'X' || match[2] === 'x') return X;
  if (!names.has(match[2])) names.set(match[2], names.size);
  return namedEntry(names.get(match[2]) as number) ^ (match[1] ? 1 : 0);
}

/** A row for `width` columns: one character each or, with spaces, one entry each. Its width is not checked. */
export function readRow(row: string, width: number, names: NameTable, rows = new Rows()): Int32Array {
  if (width === 0 && (row === EMPTY_ROW || row === '')) return new Int32Array(0);
  if (PLAIN.test(row)) {
    const entries = rows.take(row.length);
    // Of these four characters, only X and x have bit 6 set, and only 1 is odd.
    for (let i = 0; i < row.length; i++) entries[i] = (row.charCodeAt(i) & 1) | ((row.charCodeAt(i) >> 5) & X);
    return entries;
  }
  if (/\s/.test(row) || width === 1) {
    const cells = row.split(/\s+/);
    // Spaces may also part groups of bits, such as buses.
    const bits = cells.length < width ? cells.join('') : '';
    if (bits.length === width && PLAIN.test(bits)) return readRow(bits, width, names, rows);
    return Int32Array.from(cells, (entry) => readEntry(entry, names));
  }
  const column = row.search(/[^01Xx]/);
  if (column < 0) return new Int32Array(0);
  throw new InputError(
    `${quoted(row[column])} in column ${column + 1} is not 0, 1 or X. Named unknowns need spaces between cells.`,
  );
}

export function writeRow(entries: ArrayLike<number>, names: readonly string[]): string {
  const texts = Array.from(entries, (entry) => entryText(entry, names));
  return texts.join(texts.every((text) => '01X'.includes(text) && text.length === 1) ? '' : ' ') || EMPTY_ROW;
}

/** Gathers rows into tests. Its errors carry no place: the caller knows it. */
export class TestCollector {
  private readonly tests: { init?: Int32Array; frames: Int32Array[]; names: readonly string[] }[] = [];
  /** Those of the last test. */
  private names: NameTable = new Map();
  /** By column, the input that it sets, or -1 for a clock's or a supply's. */
  private columns?: number[];
  private readonly rows = new Rows();
  /** By test, and then by frame. */
  private readonly expectations = new Map<number, RowExpectation[]>();
  private outputs?: readonly string[];
  /** By column of an initial state, the flip-flop that it sets. */
  private stateColumns?: number[][];

  constructor(private readonly netlist: Netlist) {}

  /** Says which nets the ends of rows are about. By default they are the outputs. */
  orderOutputs(headings: readonly string[]): void {
    if (this.expectations.has(this.tests.length - 1) && this.netlist.flipFlops.state.length > 0)
      throw new InputError('The list of outputs cannot change within a test.');
    this.outputs = expectedNets(this.netlist, headings);
  }

  /** Adds a frame from a row that may end in what it expects, as `10X | 01` does. */
  row(text: string, line?: number): void {
    const [inputs, ...ends] = text.split(EXPECTS);
    this.frame(inputs);
    if (ends.length === 0) return;
    this.outputs ??= namesOf(this.netlist, this.netlist.outputs);
    this.expect({ nets: this.outputs, values: readExpectedRow(ends.join(''), this.outputs.length), line });
  }

  /** Says what the last frame expects. */
  expect(row: RowExpectation): void {
    const test = this.tests.length - 1;
    const rows = this.expectations.get(test) ?? [];
    rows[this.tests[test].frames.length - 1] = row;
    this.expectations.set(test, rows);
  }

  orderColumns(names: readonly string[]): void {
    const inputs = namesOf(this.netlist, this.netlist.inputs);
    const supplies = names.filter((name) => isPowerName(name) && !inputs.includes(name));
    const positions = positionsOf(names, [...inputs, ...this.netlist.clocks, ...supplies], 'input');
    const given = new Set<string>();
    for (const name of names) {
      if (given.has(name)) throw new InputError(`Input ${quoted(name)} is listed twice.`);
      given.add(name);
    }
    const missing = inputs.filter((name) => !given.has(name));
    if (missing.length > 0) throw new InputError(`The list of inputs leaves out ${listedNames(missing)}.`);
    this.columns = positions.map((position) => (position < inputs.length ? position : -1));
  }

  /** Says which flip-flops the initial states give, and in what order. Any others start as the netlist says. */
  orderState(names: readonly string[]): void {
    const { names: own, initial } = this.netlist.flipFlops;
    // Where a large memory has every bit, the name that stands for its bits is none of the flip-flops.
    const bitsOf = (name: string): number[] =>
      name.includes('[*') && !own.includes(name)
        ? [...own.keys()].filter((i) => fillName(own[i], initial[i]) === name)
        : [];
    const columns = names.map(bitsOf);
    const single = names.filter((_, column) => columns[column].length === 0);
    const positions = positionsOf(single.map(flipFlopNamer(this.netlist)), own, 'flip-flop').reverse();
    if (new Set(positions).size < single.length) throw new InputError('A flip-flop is listed twice.');
    this.stateColumns = columns.map((bits) => (bits.length > 0 ? bits : [positions.pop() as number]));
  }

  /** Starts a test from `row`: a value for each flip-flop, or one for all. An empty row keeps the netlist's values. */
  init(row: string): void {
    const { netlist, stateColumns } = this;
    const count = (stateColumns ?? givenNames(netlist)).length;
    this.closeTest();
    const entries =
      row === '' || (row === '-' && count === 0)
        ? undefined
        : readRow(row, PLAIN.test(row) ? count : 1, this.names, this.rows);
    if (entries && entries.length !== 1 && entries.length !== count)
      throw new InputError(
        `The initial state has ${counted(entries.length, 'value')}, but the ${stateColumns ? 'file lists' : 'circuit has'} ${counted(count, 'flip-flop')}.`,
      );
    let init = entries?.length === 1 ? new Int32Array(count).fill(entries[0]) : entries;
    if (init && stateColumns) {
      const given = init;
      init = visibleState(netlist);
      for (const [column, bits] of stateColumns.entries()) for (const bit of bits) init[bit] = given[column];
    }
    this.tests.push({ init, frames: [], names: NO_NAMES });
  }

  frame(row: string): void {
    const { inputs, flipFlops } = this.netlist;
    const last = this.tests.at(-1);
    const continues = last && (flipFlops.state.length > 0 || last.frames.length === 0);
    if (!continues) this.closeTest();
    const width = this.columns?.length ?? inputs.length;
    const entries = readRow(row, width, this.names, this.rows);
    if (entries.length !== width)
      throw new InputError(
        `The pattern has ${counted(entries.length, 'value')}, but the circuit has ${counted(width, 'input')}.`,
      );
    const vector = this.columns ? this.reordered(entries, this.columns) : entries;
    if (continues) last.frames.push(vector);
    else this.tests.push({ frames: [vector], names: NO_NAMES });
  }

  /** Whether the last `init` still waits for its first frame. */
  get isOpen(): boolean {
    return this.tests.at(-1)?.frames.length === 0;
  }

  finish(): Test[] {
    this.closeTest();
    const tests: Test[] = this.tests;
    for (const [test, rows] of this.expectations) tests[test] = withExpected(tests[test], rows);
    return tests;
  }

  private closeTest(): void {
    if (this.names.size === 0) return;
    this.tests[this.tests.length - 1].names = [...this.names.keys()];
    this.names = new Map();
  }

  private reordered(entries: Int32Array, columns: number[]): Int32Array {
    const vector = this.rows.take(this.netlist.inputs.length);
    for (let i = 0; i < columns.length; i++) if (columns[i] >= 0) vector[columns[i]] = entries[i];
    return vector;
  }
}

/** Runs `read`, and gives an error from it this place, unless it has one. */
export function atLine<T>(file: string, line: number, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError && !error.problem.file ? new InputError(error.problem.reason, file, line) : error;
  }
}

/** The columns of an `inputs` line, in which a bus stands for its bits. */
function inputColumns(netlist: Netlist, headings: readonly string[]): string[] {
  const read = headingReader(netlist, [...namesOf(netlist, netlist.inputs), ...netlist.clocks]);
  return headings.flatMap((heading) => read(heading) ?? heading);
}

/** A line that names the flip-flops of the `init` lines, or the scan set. To an older reader it is a comment. */
const NAMING = /^#!\s*(flip-flops|scan)\s+(.*)/;

const spelt = (name: string): string => (/[\s"]/.test(name) ? JSON.stringify(name) : name);

function namesIn(text: string): string[] {
  try {
    return Array.from(text.matchAll(/"(?:[^"\\]|\\.)*"|\S+/g), ([name]) => (name[0] === '"' ? JSON.parse(name) : name));
  } catch {
    throw new InputError('A name in quotes is damaged.');
  }
}

/** Reads our own pattern format; see docs/reference/patterns.md. */
export function readPatternFile({ name, text }: SourceFile, netlist: Netlist): Test[] {
  const collector = new TestCollector(netlist);
  let initLine = 0;
  let scan: string[] | undefined;
  const refuseEmptyTest = (): void => {
    if (collector.isOpen) throw new InputError('This test has an initial state but no frame.', name, initLine);
  };
  const readLine = (raw: string, number: number): void => {
    const [, named, list] = NAMING.exec(raw) ?? [];
    if (named === 'scan') scan = namesIn(list);
    else if (named) collector.orderState(namesIn(list));
    const line = raw.split(/#|\/\/|^\s*\*/, 1)[0].trim();
    // Atalanta's bare rows end in END.
    if (line === '' || line === 'END') return;
    const [word, keyword] = /^(inputs|outputs|init)(?:\s+|$)/i.exec(line) ?? [''];
    const rest = line.slice(word.length);
    if (!keyword) collector.row(line, number);
    else if (keyword.toLowerCase() === 'outputs') collector.orderOutputs(rest.split(/[\s,]+/).filter(Boolean));
    else if (keyword.toLowerCase() === 'inputs')
      collector.orderColumns(inputColumns(netlist, rest.split(/[\s,]+/).filter(Boolean)));
    else {
      refuseEmptyTest();
      initLine = number;
      collector.init(rest);
    }
  };
  // Most long files are bare rows between line feeds, and reading them is much of a three-valued run.
  text.split(text.includes('\r') ? /\r\n|\r|\n/ : '\n').forEach((raw, index) => {
    atLine(name, index + 1, () => (PLAIN.test(raw) ? collector.frame(raw) : readLine(raw, index + 1)));
  });
  refuseEmptyTest();
  const tests = collector.finish();
  if (tests.length === 0) throw new InputError('The file holds no pattern.', name, 1);
  return scan ? tests.with(0, { ...tests[0], scan }) : tests;
}

/** `scan` are the flip-flops that the tests load and observe. */
export function writePatternFile(netlist: Netlist, tests: readonly Test[], scan: readonly number[] = []): string {
  const { inputs, flipFlops } = netlist;
  const names = namesOf(netlist, inputs);
  // A name with a space or a comment sign would not read back; file order needs no `inputs` line.
  const lines = inputs.length > 0 && !names.some((name) => /[\s#]/.test(name)) ? [`inputs ${names.join(' ')}`] : [];
  if (flipFlops.names.length > 0) lines.push(`#! flip-flops ${givenNames(netlist).map(spelt).join(' ')}`);
  if (scan.length > 0) lines.push(`#! scan ${scan.map((index) => spelt(flipFlops.names[index])).join(' ')}`);
  let outputs = namesOf(netlist, netlist.outputs).join(' ');
  for (const test of tests) {
    const { nets, frames: expected } = test.expected ?? {};
    if (flipFlops.state.length > 0)
      lines.push(`init ${writeRow(visibleState(netlist, test.init), test.names)}`.trimEnd());
    if (nets && nets.join(' ') !== outputs) {
      outputs = nets.join(' ');
      lines.push(`outputs ${outputs}`);
    }
    for (const [frame, vector] of test.frames.entries())
      lines.push(writeRow(vector, test.names) + (expected?.[frame] ? ` | ${expected[frame]}` : ''));
  }
  return `${lines.join('\n')}\n`;
}
