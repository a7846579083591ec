import { InputError, quoted } from '../../base/errors.ts';

export type TokenKind = 'word' | 'escaped' | 'number' | 'string' | 'sign' | 'end';

const IN_WORD = new Uint8Array(128).map((_, code) => (/[\w$]/.test(String.fromCharCode(code)) ? 1 : 0));
const NUMBER = /(?:\d[\d_]*\s*)?'[sS]?[bodhBODH]\s*[\da-fA-FxXzZ?_]+|'[01xXzZ]|\d[\d_]*(?:\.\d+)?(?:[eE][-+]?\d+)?/y;
const STRING = /"(?:[^"\\\n]|\\.)*"/y;
const SIGN = /[=!]==?|&&|\|\||~[&|^]|\^~|<<<?|>>>?|[<>]=|[-+]:|[\s\S]/y;
const [LINE_FEED, SLASH, STAR, BACKSLASH, OPEN, CLOSE] = [...'\n/*\\()'].map((char) => char.charCodeAt(0));
const IS_SINGLE = new Uint8Array(128).map((_, code) => ('(),.;[]{}'.includes(String.fromCharCode(code)) ? 1 : 0));

/** Cuts Verilog into tokens, one at a time. Comments and attributes are skipped. */
export class Lexer {
  kind: TokenKind = 'end';
  /** The token, without the backslash of an escaped name. */
  token = '';
  line = 1;
  /** The attributes that stand before the token. */
  attributes = '';
  private at = 0;

  constructor(
    readonly file: string,
    private readonly text: string,
  ) {
    this.next();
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
    if (this.kind === 'number') this.line += this.token.split('\n').length - 1;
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
    return this.kind === 'word' || this.kind === 'escaped';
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
  skipBrackets(): void {
    this.expect('(');
    for (let depth = 1; depth > 0; this.next()) {
      if (this.kind === 'end') this.expected('")"');
      depth += this.is('(') ? 1 : this.is(')') ? -1 : 0;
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
    return this.fail(
      `Expected ${what}, but found ${this.kind === 'end' ? 'the end of the file' : quoted(this.token)}.`,
    );
  }

  fail(reason: string, line = this.line): never {
    throw new InputError(reason, this.file, line);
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
        if (code === LINE_FEED) this.line++;
        this.at++;
        continue;
      }
      if (code !== SLASH && code !== OPEN) return;
      const second = text.charCodeAt(start + 1);
      if (code === SLASH && second === SLASH) this.at = (text.indexOf('\n', start) + 1 || text.length + 1) - 1;
      else if (second !== STAR || (code === OPEN && text.charCodeAt(start + 2) === CLOSE)) return;
      else {
        this.at += 2;
        this.skipTo(code === SLASH ? '*/' : '*)');
        if (code === OPEN) this.attributes += text.slice(start, this.at);
      }
    }
  }

  private skipTo(mark: string): void {
    const end = this.text.indexOf(mark, this.at);
    if (end < 0) this.fail(`The file ends before the "${mark}" that this needs.`);
    for (; this.at < end; this.at++) if (this.text.charCodeAt(this.at) === LINE_FEED) this.line++;
    this.at += mark.length;
  }
}
