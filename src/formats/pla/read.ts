// The Berkeley PLA format, as Espresso reads it.

import { quoted, suggestion } from '../../base/errors.ts';
import { counted, listed } from '../../base/wording.ts';
import { LIMITS, pastLimit } from '../../circuit/limits.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { NetlistBuilder } from '../../elaborate/builder.ts';
import { addCover } from '../../elaborate/lower.ts';
import { lowerTime } from '../../elaborate/time/time.ts';
import type { SourceFile } from '../source.ts';
import { stemOf } from '../text.ts';

/** Which sets the rows give: f is the on-set, d the don't-care set and r the off-set. */
const TYPES = ['f', 'fd', 'fr', 'fdr', 'r', 'dr'];
const DIRECTIVES = ['i', 'o', 'ilb', 'ob', 'p', 'type', 'e', 'end'];
/** These speak to a minimiser, and change no value. */
const HINTS = ['phase', 'pair', 'model', 'name'];
const MULTIPLE_VALUED = ['mv', 'label', 'symbolic', 'symbolic-output', 'kiss'];

/** Each output gets a copy of the rows that it uses; this bounds the characters in all the copies. */
const MAX_ENTRIES = 2 ** 26;

/** Comparing every row with every other is not linear, so past this many bit operations it is left out. */
const MAX_COMPARISONS = 2 ** 33;

interface Row {
  /** Of `0`, `1` and `-`. */
  readonly inputs: string;
  /** Of `0`, `1`, `-` and `~`. */
  readonly outputs: string;
  readonly line: number;
}

const symbolsOf = (line: string): string => line.replace(/[\s|]+/g, '');

class Table {
  readonly rows: Row[] = [];
  readonly counts: { i?: number; o?: number; p?: number } = {};
  readonly labels: { ilb: string[]; ob: string[] } = { ilb: [], ob: [] };
  /** The line of each directive that was met. */
  readonly lines = new Map<string, number>();
  type = 'fd';
  /** The start of a row that goes on in the next line. */
  private open = '';
  private openLine = 0;
  private lastDirective = '';

  constructor(
    private readonly builder: NetlistBuilder,
    text: string,
  ) {
    for (const raw of text.split('\n')) {
      builder.line++;
      const names = this.unfinishedList();
      // Within a name, as in `reset#`, the sign starts no comment.
      const line = raw.split(names || /^\s*\.(ilb|ob)\s/i.test(raw) ? /(?:^|\s)#/ : '#', 1)[0].trim();
      if (line === '') continue;
      if (this.lines.has('e')) {
        builder.warn(`The PLA ends on line ${this.lines.get('e')}, and what follows is not read.`);
        break;
      }
      if (line[0] === '.') this.directive(line.slice(1).split(/\s+/));
      else if (names && !this.isRow(line)) this.directive([this.lastDirective, ...line.split(/\s+/)]);
      else this.rowsOn(line);
    }
    this.closeRow();
  }

  /** Whether the last directive is a list of names that still lacks some, and so goes on in the next line. */
  private unfinishedList(): boolean {
    const { lastDirective: list, labels, counts } = this;
    return (list === 'ilb' || list === 'ob') && labels[list].length < (counts[list === 'ilb' ? 'i' : 'o'] ?? 0);
  }

  private isRow(line: string): boolean {
    const { i = 0, o = 0 } = this.counts;
    return /^[0-4~|\s-]+$/.test(line) && symbolsOf(line).length === i + o;
  }

  /** Several rows may share a line, if a space parts them. Without one, a row that is too long is a mistake. */
  private rowsOn(line: string): void {
    const { i = 0, o = 0 } = this.counts;
    this.lastDirective = '';
    if ((this.open.length + symbolsOf(line).length) % (i + o) !== 0) this.row(symbolsOf(line));
    else for (const word of line.split(/[\s|]+/)) if (word !== '') this.row(word);
  }

  private directive([keyword, ...words]: string[]): void {
    const builder: NetlistBuilder = this.builder;
    const name = keyword.toLowerCase().replace(/^end$/, 'e');
    this.closeRow();
    if (this.lines.has(name) && name !== 'ilb' && name !== 'ob') builder.fail(`There is a second .${name}.`);
    if (!this.lines.has(name)) this.lines.set(name, builder.line);
    this.lastDirective = name;
    if (name === 'i' || name === 'o' || name === 'p') {
      if (!/^\d+$/.test(words.join(' '))) builder.fail(`Expected one whole number after .${name}.`);
      this.counts[name] = Number(words[0]);
      if (name !== 'p' && Number(words[0]) > LIMITS.busWidth)
        builder.fail(pastLimit('The PLA is wider', LIMITS.busWidth, name === 'i' ? 'inputs' : 'outputs'));
    } else if (name === 'ilb' || name === 'ob')
      for (const word of words.filter((each) => each !== '\\')) this.labels[name].push(word);
    else if (name === 'type') {
      this.type = words.join(' ').toLowerCase();
      if (!TYPES.includes(this.type)) builder.fail(`The type is one of ${TYPES.join(', ')}, not ${quoted(this.type)}.`);
    } else if (HINTS.includes(name)) builder.warn(`.${name} is ignored: values do not depend on it.`);
    else if (MULTIPLE_VALUED.includes(name)) builder.fail(`Multiple-valued PLAs (.${name}) are not supported.`);
    else if (name !== 'e') builder.fail(`Unknown directive ${quoted(`.${keyword}`)}.${suggestion(name, DIRECTIVES)}`);
  }

  private row(symbols: string): void {
    const builder: NetlistBuilder = this.builder;
    const { i, o } = this.counts;
    if (i === undefined || o === undefined) builder.fail(`Expected .i and .o before the row ${quoted(symbols)}.`);
    if (this.open.length + symbols.length > i + o) this.closeRow();
    if (this.open === '') this.openLine = builder.line;
    this.open += symbols;
    if (this.open.length > i + o) this.closeRow();
    if (this.open.length < i + o) return;
    const [inputs, outputs] = [this.open.slice(0, i), this.open.slice(i)];
    const [wrongInput, wrongOutput] = [/[^012xX-]/.exec(inputs), /[^0-4xX~-]/.exec(outputs)];
    if (wrongInput) builder.fail(`${quoted(wrongInput[0])} for input ${wrongInput.index + 1} is not 0, 1 or -.`);
    if (wrongOutput) builder.fail(`${quoted(wrongOutput[0])} for output ${wrongOutput.index + 1} is not 0, 1, - or ~.`);
    // Espresso also takes 2 for -, 3 for 0 and 4 for 1.
    const dashed = (part: string): string => part.replace(/[2xX]/g, '-');
    const plain = dashed(outputs).replaceAll('3', '0').replaceAll('4', '1');
    this.rows.push({ inputs: dashed(inputs), outputs: plain, line: this.openLine });
    this.open = '';
  }

  private closeRow(): void {
    if (this.open === '') return;
    const { i = 0, o = 0 } = this.counts;
    const expected = `${counted(i, 'input')} and ${counted(o, 'output')}`;
    this.builder.fail(`The row has ${counted(this.open.length, 'value')}, but the PLA has ${expected}.`, this.openLine);
  }
}

function portNames(builder: NetlistBuilder, table: Table, count: 'i' | 'o', list: 'ilb' | 'ob'): string[] {
  const [length, labels] = [table.counts[count], table.labels[list]];
  if (length === undefined) builder.fail(`A PLA needs a .${count} line.`, 1);
  builder.line = table.lines.get(list) ?? table.lines.get(count) ?? 0;
  if (!table.lines.has(list)) return Array.from({ length }, (_, index) => `${count === 'i' ? 'x' : 'z'}${index}`);
  if (labels.length !== length)
    builder.fail(`.${list} has ${counted(labels.length, 'name')}, but .${count} is ${length}.`);
  return labels;
}

/** Where the rows give both the on-set and the off-set, no point may be in both. */
function refuseOverlap(builder: NetlistBuilder, rows: readonly Row[], outputs: readonly string[]): void {
  const width = rows[0]?.inputs.length ?? 0;
  if (rows.length ** 2 * (width + outputs.length) > MAX_COMPARISONS) {
    builder.warn('The PLA is too long to check that its on-set and off-set are disjoint; the on-set wins.', 0);
    return;
  }
  // Sets of rows, as the bits of one number.
  const reversed = [...rows].reverse();
  const rowsWhere = (test: (row: Row) => boolean): bigint => BigInt(`0b0${reversed.map((row) => +test(row)).join('')}`);
  const agreeing = Array.from({ length: width }, (_, input) =>
    ['1', '0'].map((opposite) => rowsWhere((row) => row.inputs[input] !== opposite)),
  );
  const onSets = outputs.map((_, output) => rowsWhere((row) => row.outputs[output] === '1'));
  for (const row of rows) {
    let meeting = -1n;
    for (let input = 0; input < width; input++)
      if (row.inputs[input] !== '-') meeting &= agreeing[input][Number(row.inputs[input])];
    const output = onSets.findIndex((onSet, index) => row.outputs[index] === '0' && (onSet & meeting) !== 0n);
    if (output < 0) continue;
    const other = rows[(onSets[output] & meeting).toString(2).length - 1];
    builder.fail(`This row makes ${quoted(outputs[output])} 0 where line ${other.line} makes it 1.`, row.line);
  }
}

/** Adds one output's cell, which reads only the inputs that its cubes mention. */
function addOutput(builder: NetlistBuilder, cubes: string[], value: 0 | 1, inputs: number[], output: number): void {
  const used =
    cubes.length === 0 ? [] : [...inputs.keys()].filter((input) => cubes.some((cube) => cube[input] !== '-'));
  const narrow = used.length === inputs.length ? cubes : cubes.map((cube) => used.map((i) => cube[i]).join(''));
  const nets = used.map((input) => inputs[input]);
  const pins = nets.map((net) => builder.nameOf(net));
  addCover(builder, output, nets, { cubes: narrow, value }, 'PLA', pins);
}

/** Each output is 1 on the rows of its on-set and 0 elsewhere or, where only the off-set is given, the reverse. */
export function readPla({ name, text }: SourceFile): Netlist {
  const builder: NetlistBuilder = new NetlistBuilder(name);
  const table = new Table(builder, text);
  const { rows, type, counts, lines } = table;
  if (counts.p !== undefined && counts.p !== rows.length) {
    const mismatch = `.p announces ${counted(counts.p, 'row')}, but the file has ${rows.length}`;
    if (counts.p > rows.length && !lines.has('e'))
      builder.fail(`${mismatch} and no .e: it is cut off.`, lines.get('p'));
    builder.warn(`${mismatch}.`, lines.get('p'));
  }
  const declare = (port: string): number => {
    if (builder.has(port)) builder.fail(`The name ${quoted(port)} is given to two ports.`);
    return builder.net(port);
  };
  const inputs = portNames(builder, table, 'i', 'ilb').map(declare);
  for (const input of inputs) builder.input(input);
  const names = portNames(builder, table, 'o', 'ob');
  const outputs = names.map(declare);
  if (outputs.length === 0) builder.fail('The PLA has no output.');

  const value = type.includes('f') ? 1 : 0;
  const covers: string[][] = outputs.map(() => []);
  let entries = 0;
  for (const row of rows)
    for (let at = row.outputs.indexOf(`${value}`); at >= 0; at = row.outputs.indexOf(`${value}`, at + 1)) {
      entries += inputs.length;
      if (entries > MAX_ENTRIES) builder.fail(pastLimit('The covers are larger', MAX_ENTRIES, 'entries'), row.line);
      covers[at].push(row.inputs);
    }
  if (value && type.includes('r')) refuseOverlap(builder, rows, names);
  const dashed = type.includes('d') ? names.filter((_, output) => rows.some((row) => row.outputs[output] === '-')) : [];
  if (dashed.length > 0) {
    const { line } = rows.find((row) => row.outputs.includes('-')) as Row;
    builder.warn(`Don't-care values of ${listed(dashed, 4)} are taken as ${1 - value}.`, line);
  }
  for (const [index, output] of outputs.entries()) {
    addOutput(builder, covers[index], value, inputs, output);
    builder.output(output);
  }
  return lowerTime(builder.draft(stemOf(name)));
}
