import { quoted } from '../../../base/errors.ts';
import { LIMITS, pastLimit } from '../../../circuit/limits.ts';
import type { SourceFile } from '../../source.ts';
import type { Places } from './places.ts';
import { Uses } from './uses.ts';

export type TokenKind = 'word' | 'escaped' | 'number' | 'string' | 'sign' | 'end';

export const words = (text: string): Set<string> => new Set(text.split(' '));

/** What no Verilog may use as a name. SystemVerilog's further keywords are names wherever they can be. */
export const RESERVED: Set<string> = words(
  'always assign begin case casex casez default defparam else end endcase endfunction endgenerate endmodule ' +
    'endprimitive endtask for function generate genvar if initial inout input localparam module negedge output ' +
    'parameter posedge reg task wire',
);

const IN_WORD = new Uint8Array(128).map((_, code) => (/[\w$]/.test(String.fromCharCode(code)) ? 1 : 0));
const NUMBER =
  /(?:\d[\d_]*\s*)?'s?(?:[boh]\s*[\da-fxz?_]+|d\s*(?:\d\w*|[xz?]_*))|'[01xz]|\d[\d_]*(?:\.\d[\d_]*)?(?:e[-+]?\d+)?/iy;
const STRING = /"(?:[^"\\\n]|\\\r?[\s\S])*"/y;
const SIGN = /[=!]=[=?]?|&&|\|\||~[&|^]|\^~|<<<?=?|>>>?=?|[-+*/%&|^<>]=|[-+:]:|\*\*|(?:\+\+|--)(?=\s*[;),])|[\s\S]/y;
const DIRECTIVE =
  /`(?:line (\d+) (".*") \d\n|(default_nettype|unconnected_drive)\s+(\w+)|(resetall|nounconnected_drive))/y;
const TRANSLATE_OFF = /^\/[/*]\s*(?:synthesis|synopsys|pragma)\s+translate_off/;
const TRANSLATE_ON = /translate_on[ \t]*(?:\*\/)?/g;
const EVERY_SIGNAL = /\(\*\s*\)/y;
const [LINE_FEED, SLASH, STAR, BACKSLASH, OPEN, BACKTICK] = [...'\n/*\\(`'].map((char) => char.charCodeAt(0));
const IS_SINGLE = new Uint8Array(128).map((_, code) => ('(),.;[]{}'.includes(String.fromCharCode(code)) ? 1 : 0));

/** The directives that the preprocessor leaves in the text. They last from one file to the next. */
export interface Directives {
  netType: string;
  unconnected?: string;
}

/** Cuts preprocessed Verilog into tokens, one at a time. Comments and attributes are skipped. */
export class Lexer {
  /** The assertions that were passed since this was last emptied. */
  readonly checks: { readonly word: string; readonly line: number }[] = [];
  kind: TokenKind = 'end';
  /** The token, without the backslash of an escaped name. */
  token = '';
  /** The attributes that stand before the token. */
  attributes = '';
  /** Within a module, what lies between the comments `synthesis translate_off` and `translate_on` is no hardware. */
  isInModule = false;
  readonly uses: Uses = new Uses();
  private readonly text: string;
  private file: string;
  private row = 1;
  private at = 0;

  constructor(
    { name, text }: SourceFile,
    readonly places: Places,
    readonly directives: Directives = { netType: 'wire' },
  ) {
    this.file = name;
    this.text = text;
    this.next();
  }

  get line(): number {
    return this.places.at(this.file, this.row);
  }

  /** The present position, for `returnTo`. */
  mark(): object {
    const { kind, token, attributes, file, row, at } = this;
    return { kind, token, attributes, file, row, at };
  }

  returnTo(mark: object): void {
    Object.assign(this, mark);
  }

  /** What `look` finds further on. The lexer then returns to this token. */
  peek<Found>(look: () => Found): Found {
    const mark = this.mark();
    const found = look();
    this.returnTo(mark);
    return found;
  }

  /** Whether one of `signs` comes directly after the token: a quick way to spare most calls of `peek`. */
  touches(signs: string): boolean {
    return signs.includes(this.text[this.at]);
  }

  /** Refuses what is nested too deeply for the stack. */
  descend(depth: number, what: string): number {
    if (depth > LIMITS.nesting) this.fail(pastLimit(`${what} nested deeper`, LIMITS.nesting, 'levels'));
    return depth + 1;
  }

  /** Moves on, and returns the token that it leaves. */
  next(): string {
    const { text, token } = this;
    this.skipBlanks();
    const start = this.at;
    const code = text.charCodeAt(start);
    let end = start + 1;
    if (start >= text.length) this.kind = 'end';
    else if (IS_SINGLE[code]) this.kind = 'sign';
    else if (code === BACKSLASH) {
      while (text.charCodeAt(end) > 32) end++;
      this.kind = 'escaped';
    } else if (IN_WORD[code] && (code < 48 || code > 57)) {
      while (end < text.length && IN_WORD[text.charCodeAt(end)]) end++;
      this.kind = 'word';
    } else end = this.matched(NUMBER, 'number') || this.matched(STRING, 'string') || this.matched(SIGN, 'sign');
    this.token = text.slice(code === BACKSLASH ? start + 1 : start, end);
    if ((this.kind === 'number' || this.kind === 'string') && this.token.includes('\n'))
      this.row += this.token.split('\n').length - 1;
    this.at = end;
    return token;
  }

  /** Whether the token is this keyword or sign. An escaped name is neither. */
  is(token: string): boolean {
    return this.token === token && this.kind !== 'escaped';
  }

  accept(token: string): boolean {
    if (!this.is(token)) return false;
    this.next();
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) this.expected(`"${token}"`);
  }

  atEnd(): boolean {
    return this.kind === 'end';
  }

  get isName(): boolean {
    return this.kind === 'escaped' || (this.kind === 'word' && !RESERVED.has(this.token));
  }

  name(what = 'a name'): string {
    return this.isName ? this.next() : this.expected(what);
  }

  /** Moves past the next `token`. */
  skipPast(token: string): void {
    const { line } = this;
    while (!this.accept(token)) {
      if (this.kind === 'end') this.fail(`The file ends before the "${token}" that this needs.`, line);
      this.next();
    }
  }

  /** Moves past the brackets that open here. */
  skipBrackets(open = '(', close = ')'): void {
    this.expect(open);
    for (let depth = 1; depth > 0; this.next()) {
      if (this.kind === 'end') this.expected(`"${close}"`);
      depth += this.is(open) ? 1 : this.is(close) ? -1 : 0;
    }
  }

  /** The raw text from after the token up to `word`, which becomes the token. */
  textBefore(word: string): string {
    const start = this.at;
    this.skipTo(word);
    this.at -= word.length;
    const passed = this.text.slice(start, this.at);
    this.next();
    return passed;
  }

  expected(what: string): never {
    const start = this.at - this.token.length;
    const token = { text: this.token, column: start - this.text.lastIndexOf('\n', start) };
    const found = this.kind === 'end' ? 'the end of the file' : quoted(this.token);
    throw this.places.error(`Expected ${what}, but found ${found}.`, this.line, { token });
  }

  fail(reason: string, line = this.line): never {
    throw this.places.error(reason, line);
  }

  private matched(pattern: RegExp, kind: TokenKind): number {
    pattern.lastIndex = this.at;
    this.kind = kind;
    return pattern.test(this.text) ? pattern.lastIndex : 0;
  }

  private skipBlanks(): void {
    const { text } = this;
    this.attributes = '';
    while (this.at < text.length) {
      const start = this.at;
      const code = text.charCodeAt(start);
      if (code <= 32) {
        if (code === LINE_FEED) this.row++;
        this.at++;
        continue;
      }
      if (code === BACKTICK && this.directive()) continue;
      if (code !== SLASH && code !== OPEN) return;
      const second = text.charCodeAt(start + 1);
      EVERY_SIGNAL.lastIndex = start;
      if (code === SLASH && second === SLASH) this.at = (text.indexOf('\n', start) + 1 || text.length + 1) - 1;
      else if (second !== STAR || EVERY_SIGNAL.test(text)) return;
      else {
        this.at += 2;
        this.skipTo(code === SLASH ? '*/' : '*)');
      }
      const passed = text.slice(start, this.at);
      if (code === OPEN) this.attributes += passed;
      else if (this.isInModule && TRANSLATE_OFF.test(passed)) this.skipUntranslated();
    }
  }

  private skipUntranslated(): void {
    TRANSLATE_ON.lastIndex = this.at;
    const found = TRANSLATE_ON.exec(this.text);
    if (found && !this.text.slice(this.at, found.index).includes('endmodule')) this.advanceTo(TRANSLATE_ON.lastIndex);
  }

  private directive(): boolean {
    DIRECTIVE.lastIndex = this.at;
    const [found, line, file, setting, value, reset] = DIRECTIVE.exec(this.text) ?? [];
    if (!found) return false;
    const { directives } = this;
    if (line) {
      this.at += found.length;
      this.row = Number(line);
      this.file = file.slice(1, -1).replace(/\\(["\\])/g, '$1');
      return true;
    }
    this.advanceTo(this.at + found.length);
    if (setting === 'default_nettype') directives.netType = value;
    else directives.unconnected = value;
    if (reset === 'resetall') directives.netType = 'wire';
    return true;
  }

  private skipTo(mark: string): void {
    const end = this.text.indexOf(mark, this.at);
    if (end < 0) this.fail(`The file ends before the "${mark}" that this needs.`);
    this.advanceTo(end + mark.length);
  }

  private advanceTo(end: number): void {
    const { text } = this;
    while (this.at < end) {
      if (text.startsWith('`line ', this.at) && this.directive()) continue;
      if (text.charCodeAt(this.at++) === LINE_FEED) this.row++;
    }
  }
}
