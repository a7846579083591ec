// `.bench` text as statements that know where they lie, so that an edit leaves all other text as it is.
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
  readonly outputs: readonly Token[];
  /** Every net that it reads or declares: the operands, then the options that name nets. */
  readonly nets: readonly Token[];
}

/** The options whose values are nets, in the order of their pins. */
const NET_OPTIONS = ['enable', 'reset', 'set', 'addr', 'data', 'write', 'read'];

/** The text must be one that `readBench` accepts. */
export function statementsOf(text: string): Statement[] {
  const scanner = new BenchScanner(text, new NetlistBuilder(''));
  const statements: Statement[] = [];
  const token = (): Token => {
    if (!scanner.name()) scanner.expected('a name');
    return { name: scanner.word(), start: scanner.start, end: scanner.end };
  };
  while (scanner.nextStatement()) {
    const names = [token()];
    while (scanner.accept(COMMA)) names.push(token());
    const defines = scanner.accept(EQUALS);
    const type = defines ? token() : names[0];
    // A LUT has its truth table here.
    let end = scanner.peek() !== OPEN && scanner.name() ? scanner.end : type.end;
    const nets: { token: Token; rank: number }[] = [];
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
        else if (NET_OPTIONS.includes(option)) nets.push({ token: next, rank: NET_OPTIONS.indexOf(option) });
      }
      end = scanner.at;
    }
    if (scanner.accept(';'.charCodeAt(0))) end = scanner.at;
    statements.push({
      start: names[0].start,
      end,
      type: type.name.toUpperCase(),
      outputs: defines ? names : [],
      nets: nets.sort((a, b) => a.rank - b.rank).map((net) => net.token),
    });
  }
  return statements;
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
