import { InputError, type Problem, quoted } from '../../../base/errors.ts';
import { counted } from '../../../base/wording.ts';
import { pastLimit } from '../../../circuit/limits.ts';
import type { SourceFile } from '../../source.ts';
import { plainText } from '../../text.ts';
import { bodyWith, definitionAt, listAt, type Macro, macroOf } from './macros.ts';

/** Directives that the parser must see, because they change what the modules after them mean. */
const KEPT = /^(default_nettype|(no)?unconnected_drive|resetall)$/;
/** Directives that change no function, each with what follows it. */
const IGNORED: readonly [RegExp, RegExp][] = [
  [/^timescale$/, /\s*[\d.]+\s*[munpf]?s(?:\s*\/\s*[\d.]+\s*[munpf]?s)?|.*/y],
  [/^(line|pragma|uselib)$/, /(?:(?!\/[/*]).)*/y],
  [/^(begin_keywords|default_decay_time|default_trireg_strength)$/, /\s*\S+/y],
  [/^((end)?celldefine|end_keywords|delay_mode_\w+|(no)?suppress_faults|(en|dis)able_portfaults)$/, /(?:)/y],
  [/^((no)?accelerate|(auto|no)?expand_vectornets|(no)?remove_\w+names|(end)?protect)$/, /(?:)/y],
];

const MOST_CHARACTERS = 50_000_000;
const DEEPEST = 100;
const MOST_MISSING = 100;
const WHERE_TO_PUT_IT = 'Put it beside the source or name its folder with -I; in the page, open it with the source.';

/** Finds the file that the file called `from` includes as `path`. */
export type FindFile = (path: string, from: string) => SourceFile | undefined;

/** A place in a file, or in a macro's text, all of which counts as on the line that uses the macro. */
class Cursor {
  at = 0;
  private counted = 0;

  constructor(
    readonly text: string,
    readonly file: string,
    private lineNumber = 1,
    readonly inMacro = false,
  ) {}

  /** The line of a position, which is never before the last one asked for. */
  lineOf(position: number): number {
    if (this.inMacro) return this.lineNumber;
    for (; this.counted < position; this.counted++) if (this.text[this.counted] === '\n') this.lineNumber++;
    return this.lineNumber;
  }

  /** Moves past a sticky pattern, and gives its last group. */
  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match?.at(-1);
  }
}

interface Directive {
  readonly word: string;
  readonly cursor: Cursor;
  readonly line: number;
  readonly depth: number;
}

interface Conditional {
  /** The macro of its last test. */
  readonly name?: string;
  readonly line: number;
  /** Whether the text of the current branch is read. */
  readonly isOn: boolean;
  /** Whether no later branch will be. */
  readonly isSettled: boolean;
}

function fail({ cursor, line }: Directive, reason: string): never {
  throw new InputError(reason, cursor.file, line);
}

function endsInModule(pieces: readonly string[]): boolean {
  const keywordsIn = (text: string): string[] =>
    (text.match(/\/\/.*|\/\*[\s\S]*?\*\/|\b(?:end)?module\b/g) ?? []).filter((word) => word[0] !== '/');
  return keywordsIn(pieces.findLast((piece) => keywordsIn(piece).length > 0) ?? '').at(-1) === 'module';
}

const lineEnds = (text: string): string => text.replace(/[^\n]+/g, '');
const lineMark = (file: string, line: number): string => `\n\`line ${line} ${JSON.stringify(file)} 0\n`;
const macroName = (directive: Directive): string =>
  directive.cursor.take(/\s*([a-z_][\w$]*)/iy) ?? fail(directive, `Expected a macro's name after \`${directive.word}.`);

/**
 * Carries out compiler directives. Every line stays where it was, and an included file stands between `line
 * directives. Macros last from one file to the next.
 */
export class Preprocessor {
  private readonly macros = new Map<string, Macro>([['SYNTHESIS', { body: '1' }]]);
  /** The first included file that was not found. */
  private missing?: { readonly path: string; readonly directive: Directive };
  private missed = 0;
  private added = 0;

  constructor(
    private readonly find: FindFile,
    defines: Readonly<Record<string, string>>,
    private readonly warnings: Problem[],
  ) {
    for (const [name, body] of Object.entries(defines)) this.macros.set(name, { body });
  }

  run({ name, text }: SourceFile): string {
    return this.scan(new Cursor(plainText(text), name), 0);
  }

  private scan(cursor: Cursor, depth: number): string {
    const { text } = cursor;
    if (!text.includes('`')) return text;
    const pieces: string[] = [];
    const open: Conditional[] = [];
    const marks = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.)*"|\\\S+|`([\w$]*)/g;
    for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
      const { 1: word, index } = mark;
      if (word === undefined) continue;
      const isOn = open.at(-1)?.isOn ?? true;
      const passed = text.slice(cursor.at, index);
      pieces.push(isOn ? passed : lineEnds(passed));
      cursor.at = marks.lastIndex;
      const directive = { word, cursor, line: cursor.lineOf(index), depth };
      if (/^(ifn?def|elsif|else|endif)$/.test(word)) this.branch(directive, open);
      else if (word === 'include' && isOn) pieces.push(this.include(directive, pieces));
      else if (isOn) pieces.push(this.carryOut(directive));
      else if (word === 'define') cursor.at = definitionAt(text, cursor.at).end;
      pieces.push(lineEnds(text.slice(index, cursor.at)));
      marks.lastIndex = cursor.at;
    }
    if (open.length > 0) throw new InputError('This `ifdef has no `endif.', cursor.file, open[0].line);
    pieces.push(text.slice(cursor.at));
    return pieces.join('');
  }

  private branch(directive: Directive, open: Conditional[]): void {
    const { word } = directive;
    const {
      line,
      isSettled,
      name: tested,
    }: Omit<Conditional, 'isOn'> = word.startsWith('if')
      ? { line: directive.line, isSettled: open.at(-1)?.isOn === false }
      : (open.pop() ?? fail(directive, `There is no \`ifdef for this \`${word}.`));
    if (word === 'endif') {
      // The sky130 models repeat the macro's name here, without making it a comment.
      const { cursor } = directive;
      const { at } = cursor;
      if (cursor.take(/[ \t]+([\w$]+)(?=[ \t]*(?:\n|$))/y) !== tested) cursor.at = at;
      return;
    }
    const name = word === 'else' ? undefined : macroName(directive);
    const isOn = !isSettled && (name === undefined || this.isDefined(name, directive) !== (word === 'ifndef'));
    open.push({ name: name ?? tested, line, isOn, isSettled: isSettled || isOn });
  }

  private isDefined(name: string, { cursor }: Directive): boolean {
    if (this.macros.has(name)) return true;
    const isGuard = /^\s*`define\s+([\w$]+)[ \t]*\n/.exec(cursor.text.slice(cursor.at, cursor.at + 400))?.[1] === name;
    if (!isGuard) this.refuseIfMissing(`, and it may define ${quoted(name)}`);
    return false;
  }

  private refuseIfMissing(why: string): void {
    if (!this.missing) return;
    const { path, directive } = this.missing;
    fail(directive, `The included file ${quoted(path)} is not found${why}. ${WHERE_TO_PUT_IT}`);
  }

  /** The text that takes the place of a directive or a macro. */
  private carryOut(directive: Directive): string {
    const { word, cursor, line } = directive;
    const macro = this.macros.get(word);
    if (word === 'define') this.define(directive);
    else if (word === 'undef') this.macros.delete(macroName(directive));
    else if (word === 'undefineall') this.macros.clear();
    else if (KEPT.test(word)) return `\`${word}`;
    else if (macro) return this.expansion(directive, macro);
    else if (word === '__LINE__') return `${line}`;
    else if (word === '__FILE__') return JSON.stringify(cursor.file);
    else if (word === 'protected' || (word === 'pragma' && cursor.take(/\s+protect\s+begin_protected/y)))
      fail(directive, 'This code is encrypted, so it cannot be read.');
    else cursor.take(IGNORED.find(([name]) => name.test(word))?.[1] ?? this.refuseUndefined(directive));
    return '';
  }

  private refuseUndefined(directive: Directive): never {
    const { word } = directive;
    if (word === '') fail(directive, "Expected a macro's name after the backtick.");
    const hint = this.missing
      ? `It may be in ${quoted(this.missing.path)}, which is not found. ${WHERE_TO_PUT_IT}`
      : `Define it with -D ${word.slice(0, 80)}=TEXT, or under Project in the page.`;
    fail(directive, `The macro or directive ${quoted(`\`${word}`)} is not defined. ${hint}`);
  }

  private define(directive: Directive): void {
    const { cursor } = directive;
    const name = macroName(directive);
    const { text, end } = definitionAt(cursor.text, cursor.at);
    cursor.at = end;
    this.macros.set(name, macroOf(text) ?? fail(directive, `Cannot read the arguments of macro ${quoted(name)}.`));
  }

  private expansion(directive: Directive, macro: Macro): string {
    const { word, cursor, line } = directive;
    const refuse = (): never =>
      fail(directive, `Macro ${quoted(word)} takes ${counted(macro.formals?.length ?? 0, 'argument')}, in brackets.`);
    let actuals: string[] = [];
    if (macro.formals) {
      cursor.take(/\s*(?=\()/y) ?? refuse();
      ({ items: actuals, end: cursor.at } = listAt(cursor.text, cursor.at) ?? refuse());
    }
    const text = this.inner(directive, new Cursor(bodyWith(macro, actuals) ?? refuse(), cursor.file, line, true));
    // Only a macro that includes a file has lines to keep.
    return text.includes('\n`line ') ? text + lineMark(cursor.file, line) : text.replaceAll('\n', ' ');
  }

  private include(directive: Directive, before: readonly string[]): string {
    const { cursor, line } = directive;
    const word = cursor.take(/\s*`([\w$]+)/y);
    const named = word === undefined ? cursor : new Cursor(this.carryOut({ ...directive, word }), cursor.file);
    const path =
      named.take(/\s*["<]([^">\n]+)[">]/y) ?? fail(directive, "Expected a file's name in quotes after `include.");
    const file = this.find(path, cursor.file);
    if (file) {
      const text = this.inner(directive, new Cursor(plainText(file.text), file.name));
      return lineMark(file.name, 1) + text + lineMark(cursor.file, line);
    }
    // Without a header, such as a time scale, the circuit is the same unless something later asks for a macro.
    const mustBeRead = ++this.missed > MOST_MISSING || endsInModule(before);
    if (mustBeRead || !this.missing) this.missing = { path, directive };
    if (mustBeRead) this.refuseIfMissing('');
    const reason = `The included file ${quoted(path)} is not found, so it is not read. ${WHERE_TO_PUT_IT}`;
    this.warnings.push({ reason, file: cursor.file, line });
    return '';
  }

  /** Scans a macro's text or an included file, within the limits. */
  private inner(directive: Directive, cursor: Cursor): string {
    const { word, depth } = directive;
    if (depth >= DEEPEST) {
      const what = cursor.inMacro ? `Macro ${quoted(word)} uses itself, or macros` : 'A file includes itself, or files';
      fail(directive, pastLimit(`${what} nest deeper`, DEEPEST, 'levels'));
    }
    // Each level counts for something, so that macros which multiply into nothing end too. A file may be a whole netlist.
    this.added += (cursor.inMacro ? cursor.text.length : cursor.text.length / 10) + 20 * depth;
    if (this.added > MOST_CHARACTERS)
      fail(directive, pastLimit('Macros expand to more', MOST_CHARACTERS, 'characters'));
    return this.scan(cursor, depth + 1);
  }
}
