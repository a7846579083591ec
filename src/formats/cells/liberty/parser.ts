import { InputError, quoted } from '../../../base/errors.ts';
import type { SourceFile } from '../../source.ts';

/** `kind (names) { attribute : value; groups }`. */
export interface Group {
  readonly kind: string;
  readonly names: readonly string[];
  readonly line: number;
  readonly attributes: Map<string, string>;
  readonly groups: Group[];
}

/** All else is timing, power and layout, which is most of a file and is skipped unread. */
const WANTED = /^(library|cell|pin|pg_pin|bus|bundle|type|(ff|latch)(_bank)?|statetable|test_cell)$/;

const BLANK = /(?:[ \t\n\f\r;]+|\\[ \t]*\n|\/\*[\s\S]*?\*\/|\/\/.*)?/y;
const WORD = /(?:[^\s:(){};,"\\/]|\/(?![/*]))+|"[^"]*"/y;
/** Before a value, a semicolon is no blank. */
const BEFORE_VALUE = /\s+|\\[ \t]*\n|\/\*[\s\S]*?\*\/|\/\/.*/y;
const VALUE = /"(?:[^"\\]|\\[\s\S])*"|(?:\/\*[\s\S]*?\*\/|\\[ \t]*\n|\/(?![/*])|[^;\n}/])*/y;
const STRING_OR_COMMENT = /"[^"]*"|\/\*[\s\S]*?\*\/|\/\/.*/g;

/** `text` with a space for each comment that is not inside quotes. */
const withoutComments = (text: string): string =>
  text.replace(STRING_OR_COMMENT, (found) => (found[0] === '"' ? found : ' '));

/** The groups at the top of a Liberty file. */
export function parseLiberty({ name, text }: SourceFile): Group[] {
  let at = 0;
  let [line, counted] = [1, 0];
  const lineNow = (): number => {
    for (let next = text.indexOf('\n', counted); next >= 0 && next < at; next = text.indexOf('\n', counted)) {
      line++;
      counted = next + 1;
    }
    return line;
  };
  const expected = (what: string): never => {
    const found = at < text.length ? quoted(text.slice(at, at + 30).split('\n')[0]) : 'the end of the file';
    throw new InputError(`Expected ${what}, but found ${found}.`, name, lineNow());
  };
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match?.at(-1);
  };
  const peek = (): string => {
    while (take(BLANK));
    return text[at];
  };
  /** Moves past the bracket that closes the one at `at`. */
  const skipBrackets = (marks: RegExp, close: string): void => {
    marks.lastIndex = at;
    let depth = 0;
    do {
      const mark = marks.exec(text)?.[0];
      if (mark === undefined) expected(`a "${close}" to match this`);
      if (mark === '"' || mark === '/*') {
        const closing = mark === '"' ? '"' : '*/';
        const end = text.indexOf(closing, marks.lastIndex);
        marks.lastIndex = end < 0 ? text.length : end + closing.length;
      } else if (mark?.length === 1) depth += mark === close ? -1 : 1;
    } while (depth > 0);
    at = marks.lastIndex;
  };

  const open: Group[] = [{ kind: '', names: [], line: 1, attributes: new Map(), groups: [] }];
  while (peek() !== undefined) {
    const parent = open[open.length - 1];
    if (text[at] === '}' && open.length > 1) {
      open.pop();
      at++;
      continue;
    }
    const kind = unquoted(take(WORD) ?? expected('an attribute or a group'));
    if (peek() === ':') {
      at++;
      while (take(BEFORE_VALUE));
      parent.attributes.set(kind, unquoted(withoutComments(take(VALUE) ?? '')));
      continue;
    }
    const start = at;
    if (text[at] !== '(') expected(`":" or "(" after ${quoted(kind)}`);
    skipBrackets(/[()"]|\/\*|(?<=\s)\/\/.*/g, ')');
    const end = at - 1;
    const names = (): string[] => withoutComments(text.slice(start + 1, end)).match(/[^\s,"\\]+/g) ?? [];
    if (kind === 'members' || kind === 'include_file') parent.attributes.set(kind, names().join(' '));
    if (peek() !== '{') continue;
    if (WANTED.test(kind)) {
      const group = { kind, names: names(), line: lineNow(), attributes: new Map(), groups: [] };
      parent.groups.push(group);
      open.push(group);
      at++;
    } else skipBrackets(/[{}"]|\/\*|\/\/.*/g, '}');
  }
  if (open.length > 1)
    expected(`a "}" to close the ${open[open.length - 1].kind} of line ${open[open.length - 1].line}`);
  return open[0].groups;
}

const unquoted = (value: string): string => value.trim().replace(/^"|"$|\\\s*\n/g, '');
