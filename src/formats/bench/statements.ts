// `.bench` text as statements that know where they lie, so that an edit leaves all other text as it is.
import { quoted } from '../../base/errors.ts';
import { LIMITS, pastLimit } from '../../circuit/limits.ts';
import { NetlistBuilder } from '../../elaborate/builder.ts';
import { BenchScanner, CLOSE, COMMA, EQUALS, OPEN } from './scanner.ts';

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A name, without its quotes. */
export interface Token extends Span {
  readonly name: string;
}

/** `outputs = TYPE(operands, options)`. A declaration such as `INPUT(a, b)` has operands and no outputs. */
export interface Statement extends Span {
  /** In capitals. */
  readonly type: string;
  /** The word after the type: a LUT's truth table, or the name of a bus, a block or a group. */
  readonly label?: string;
  readonly outputs: readonly Token[];
  /** Every net that it reads or declares: the operands, then the options that name nets. */
  readonly nets: readonly Token[];
  /** The names that a use of a block gives to its inner nets. */
  readonly inner: readonly Token[];
}

/** The options whose values are nets, in the order of their pins. */
const NET_OPTIONS = ['clock', 'enable', 'reset', 'set', 'addr', 'data', 'write', 'read'];

/** The circuit's own statements. A block's whole definition is one of type `BLOCK`. `readBench` must accept the text. */
export function statementsOf(text: string): Statement[] {
  const scanner = new BenchScanner(text, new NetlistBuilder(''));
  const statements: Statement[] = [];
  const blocks = new Set<string>();
  const is = (keyword: string, one?: Statement): boolean => one?.type === keyword && one.outputs.length === 0;
  for (let statement = nextStatement(scanner); statement; statement = nextStatement(scanner, blocks)) {
    let { end } = statement;
    if (is('BLOCK', statement)) blocks.add(statement.label?.toUpperCase() ?? '');
    for (let open = Number(is('BLOCK', statement)); open > 0; end = scanner.end) {
      const inner = nextStatement(scanner);
      open += is('GROUP', inner) ? 1 : !inner || is('END', inner) ? -1 : 0;
    }
    statements.push({ ...statement, end });
  }
  return statements;
}

/** Nothing at the end of the text. `blocks` are the types of block, in capitals. */
export function nextStatement(scanner: BenchScanner, blocks?: ReadonlySet<string>): Statement | undefined {
  if (!scanner.nextStatement()) return undefined;
  const token = (): Token => {
    if (!scanner.name()) scanner.expected('a name');
    return { name: scanner.word(), start: scanner.start, end: scanner.end };
  };
  const names = [token()];
  while (scanner.accept(COMMA)) names.push(token());
  const defines = scanner.accept(EQUALS);
  const keyword = defines ? token() : names[0];
  const type = keyword.name.toUpperCase();
  const label = scanner.peek() !== OPEN && scanner.name() ? scanner.word() : undefined;
  let end = label === undefined ? keyword.end : scanner.end;
  const nets: { token: Token; rank: number }[] = [];
  const inner: Token[] = [];
  if (scanner.accept(OPEN)) {
    let option: string | undefined;
    while (scanner.skipLines() && !scanner.accept(CLOSE)) {
      if (scanner.accept(COMMA)) {
        option = undefined;
        continue;
      }
      const next = token();
      if (scanner.accept(EQUALS)) option = next.name.toLowerCase();
      else if (option === undefined) nets.push({ token: next, rank: -1 });
      else if (blocks?.has(type) && option !== 'name') inner.push(next);
      else if (NET_OPTIONS.includes(option)) nets.push({ token: next, rank: NET_OPTIONS.indexOf(option) });
    }
    end = scanner.at;
  }
  if (scanner.accept(';'.charCodeAt(0))) end = scanner.at;
  const read = nets.sort((a, b) => a.rank - b.rank).map((net) => net.token);
  return { start: names[0].start, end, type, label, outputs: defines ? names : [], nets: read, inner };
}

export interface NamedBus {
  readonly name: string;
  /** The highest first. */
  readonly bits: readonly string[];
  readonly left: number;
  readonly right: number;
}

/** What `BUS data[7:0]` or `BUS a(a1, a0)` declares. */
export function busOf({ label = '', nets }: Statement, builder: NetlistBuilder): NamedBus {
  const range = /^(.+)\[(\d{1,9}):(\d{1,9})\]$/s.exec(label);
  const name = range?.[1] ?? label;
  if (name === '' || (!range && nets.length === 0)) builder.fail('Expected BUS data[7:0] or BUS a(a1, a0).');
  const [left, right] = range ? [Number(range[2]), Number(range[3])] : [nets.length - 1, 0];
  const width = Math.abs(left - right) + 1;
  if (width > LIMITS.busWidth) builder.fail(pastLimit('The bus is wider', LIMITS.busWidth, 'bits'));
  if (nets.length > 0 && nets.length !== width)
    builder.fail(`Bus ${quoted(label)} needs ${width} nets, not ${nets.length}.`);
  const bit = (i: number): string => nets[i]?.name ?? `${name}[${left > right ? left - i : left + i}]`;
  return { name, bits: Array.from({ length: width }, (_, i) => bit(i)), left, right };
}

/** Text in place of a span. */
export interface Change extends Span {
  readonly text: string;
}

export const lineBreakOf = (text: string): string => /\r\n|\r|\n/.exec(text)?.[0] ?? '\n';

/** The changes must not overlap. */
export function applyChanges(text: string, changes: readonly Change[]): string {
  let [result, at] = ['', 0];
  for (const change of changes.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(at, change.start) + change.text;
    at = change.end;
  }
  return result + text.slice(at);
}

/** Writes a statement anew, or with '' takes it out. Comments from inside it move to the lines before. */
export function restated(text: string, { start, end }: Statement, replacement: string): Change {
  const comments = [...text.slice(start, end).matchAll(/"(?:[^"\\]|\\.)*"|#[^\r\n]*/g)]
    .filter(([match]) => match.startsWith('#'))
    .map(([comment]) => comment + lineBreakOf(text))
    .join('');
  if (replacement !== '') return { start, end, text: comments + replacement };
  const indent = /[ \t]*$/.exec(text.slice(Math.max(0, start - 80), start))?.[0] ?? '';
  const rest = /^[ \t]*(\r\n|\r|\n)?/.exec(text.slice(end))?.[0] ?? '';
  return { start: start - indent.length, end: end + rest.length, text: comments };
}

/** A new line after that of `statement`, or else at the end of the text. */
export function lineAfter(text: string, statement: Statement | undefined, line: string): Change {
  const lineBreak = lineBreakOf(text);
  const length = statement ? text.slice(statement.end).search(/[\r\n]/) : -1;
  if (statement && length >= 0)
    return { start: statement.end + length, end: statement.end + length, text: lineBreak + line };
  const before = /(^|[\r\n])$/.test(text.slice(-1)) ? '' : lineBreak;
  return { start: text.length, end: text.length, text: before + line + lineBreak };
}
