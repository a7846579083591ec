import { quoted } from '../../base/errors.ts';
import type { NetlistBuilder } from '../../elaborate/builder.ts';
import { isWideSpace, lineAround } from '../text.ts';

const [SPACE, NAME, OTHER] = [0, 1, 2];
const CLASSES = new Uint8Array(128).map((_, code) => {
  const char = String.fromCharCode(code);
  if ('(),=#"\r\n'.includes(char)) return OTHER;
  // Control-Z ends a file written under DOS.
  return ' \t\f\v\x1a'.includes(char) ? SPACE : code > 32 ? NAME : OTHER;
});

export const [OPEN, CLOSE, COMMA, EQUALS] = [...'(),='].map((char) => char.charCodeAt(0));
const [LINE_FEED, RETURN, HASH, QUOTE, BACKSLASH, SEMICOLON] = [...'\n\r#"\\;'].map((char) => char.charCodeAt(0));

export interface TextPosition {
  readonly at: number;
  readonly line: number;
}

/** Cuts `.bench` text into names and signs without making strings. It keeps the builder's line up to date. */
export class BenchScanner {
  /** Where the last name lies in the text. */
  start = 0;
  end = 0;
  at = 0;
  private line = 1;

  constructor(
    readonly text: string,
    private readonly builder: NetlistBuilder,
  ) {}

  place(): TextPosition {
    return { at: this.at, line: this.line };
  }

  moveTo({ at, line }: TextPosition): void {
    this.at = at;
    this.line = line;
  }

  /** Skips spaces and a comment, and gives the next character's code: a line feed at the end of the text. */
  peek(): number {
    const { text } = this;
    let { at } = this;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === 32 || (code < 128 ? CLASSES[code] === SPACE : isWideSpace(code))) continue;
      if (code !== HASH) break;
      while (at < text.length && text.charCodeAt(at) !== LINE_FEED && text.charCodeAt(at) !== RETURN) at++;
      break;
    }
    this.at = at;
    return at < text.length ? text.charCodeAt(at) : LINE_FEED;
  }

  /** Skips line ends too. False at the end of the text. */
  skipLines(): boolean {
    for (let code = this.peek(); code === LINE_FEED || code === RETURN; code = this.peek()) {
      if (this.at >= this.text.length) return false;
      if (code === LINE_FEED || this.text.charCodeAt(this.at + 1) !== LINE_FEED) this.line++;
      this.at++;
    }
    return true;
  }

  nextStatement(): boolean {
    const found = this.skipLines();
    this.builder.line = this.line;
    return found;
  }

  endStatement(): void {
    this.accept(SEMICOLON);
    if (!this.atLineEnd()) this.expected('the end of the line');
  }

  atLineEnd(): boolean {
    const code = this.peek();
    return code === LINE_FEED || code === RETURN;
  }

  accept(sign: number): boolean {
    if (this.peek() !== sign) return false;
    this.at++;
    return true;
  }

  /** Moves over a name, if one comes next. */
  name(): boolean {
    const { text } = this;
    const isQuoted = this.peek() === QUOTE;
    let { at } = this;
    this.start = at;
    if (isQuoted) {
      for (at++; text.charCodeAt(at) !== QUOTE; at += text.charCodeAt(at) === BACKSLASH ? 2 : 1)
        if (at >= text.length || text.charCodeAt(at) < 32) this.expected('a name with a closing quote');
      at++;
    } else
      for (; at < text.length; at++) {
        const code = text.charCodeAt(at);
        if (code < 128 ? CLASSES[code] !== NAME : isWideSpace(code)) break;
      }
    this.at = this.end = at;
    return at > this.start;
  }

  /** The name from `start` to `end`, by default the last one. */
  word(start = this.start, end = this.end): string {
    if (this.text.charCodeAt(start) !== QUOTE) return this.text.slice(start, end);
    return this.text.slice(start + 1, end - 1).replace(/\\(.)/g, '$1');
  }

  net(start = this.start, end = this.end): number {
    const { text, builder } = this;
    return text.charCodeAt(start) === QUOTE ? builder.net(this.word(start, end)) : builder.netAt(text, start, end);
  }

  expected(what: string): never {
    const found = this.atLineEnd()
      ? 'the end of the line'
      : quoted(this.text.slice(this.at, this.at + 20).split(/\s/)[0]);
    return this.builder.fail(`Expected ${what}, but found ${found}, in ${quoted(lineAround(this.text, this.at))}.`);
  }
}
