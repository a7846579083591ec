import { InputError, quoted } from '../../base/errors.ts';
import { X } from '../../circuit/test.ts';
import { Header } from './header.ts';
import { type Dump, type Listener, type Signals, SPELLINGS, UNDECLARED, Z } from './signals.ts';
import { joined, type Piece } from './stream.ts';

const [SPACE, NEWLINE, HASH, DOLLAR, DIGIT_0] = [...' \n#$0'].map((character) => character.charCodeAt(0));

/** What a word is, by its first byte. Values stand for themselves. */
const [VECTOR, OTHER_VALUE, INVALID] = [4, 5, 6];
const KINDS = new Uint8Array(256).fill(INVALID);
for (const [kind, characters] of [...SPELLINGS, 'bB', 'rRsS'].entries())
  for (const character of characters) KINDS[character.charCodeAt(0)] = kind;

/** No word of a sound dump is longer: a vector has at most `LIMITS.busWidth` digits. */
const LONGEST_WORD = 1 << 22;

const decoder = new TextDecoder();

/** Reads the declarations of a VCD, and leaves the rest for later. */
export function vcdDump(name: string, pieces: Generator<Piece, boolean>): Dump {
  const scanner = new Scanner(name);
  const { header } = scanner;
  let next = pieces.next();
  for (; !next.done && !header.complete; next = pieces.next()) scanner.push(next.value.bytes);
  if (!header.complete) scanner.push(Uint8Array.of(NEWLINE));
  if (!header.complete)
    throw new InputError('The dump ends within its declarations, before any value.', name, scanner.line);
  return {
    name,
    header,
    *changes(listener) {
      try {
        scanner.listen(listener);
        for (; !next.done; next = pieces.next()) {
          scanner.push(next.value.bytes);
          if (listener.ended) return undefined;
          yield next.value.progress;
        }
        return scanner.finish(listener, next.value) ? undefined : { line: scanner.line };
      } finally {
        pieces.return(true);
      }
    },
  };
}

/** Reads a dump's text, which comes in pieces that may end anywhere. It waits after the declarations, for a listener. */
class Scanner {
  readonly header: Header;
  line = 1;
  private listener?: Listener;
  private rest: Uint8Array = new Uint8Array(0);
  private time = -1;
  private inComment = false;

  constructor(private readonly file: string) {
    this.header = new Header(file);
  }

  listen(listener: Listener): void {
    this.listener = listener;
    this.push(new Uint8Array(0));
  }

  push(piece: Uint8Array): void {
    const bytes = this.rest.length > 0 ? joined([this.rest, piece]) : piece;
    let end = bytes.length;
    while (end > 0 && bytes[end - 1] > SPACE) end--;
    this.rest = bytes.slice(this.scan(bytes, end));
    if (this.rest.length > LONGEST_WORD && (this.listener || !this.header.complete))
      this.fail('This is no VCD: a word goes on for megabytes.');
  }

  /** Says whether the dump was whole. A last line that may not be is dropped, for a code cut short may be another's. */
  finish(listener: Listener, isFileWhole: boolean): boolean {
    const rest = decoder.decode(this.rest).trim();
    const isTime = /^#\d+$/.test(rest) && Number(rest.slice(1)) >= this.time;
    const whole = isFileWhole && (rest === '' || rest === '$end' || isTime || this.endsWithWholeChange(rest));
    if (whole) this.push(Uint8Array.of(NEWLINE));
    listener.endTime(this.ticks(), !whole);
    return whole;
  }

  private ticks(): number {
    return Math.max(this.time, 0) * this.header.scale;
  }

  private endsWithWholeChange(rest: string): boolean {
    const code = /^(?:[01xz]|b\S+\s+)(\S+)$/i.exec(rest)?.[1] ?? ' ';
    const codes = this.header.scopes.flatMap(({ variables }) => variables.map((variable) => variable.code));
    return codes.includes(code) && codes.every((other) => other === code || !other.startsWith(code));
  }

  /** Reads up to `end`, which follows white space, and says how far it came. */
  private scan(bytes: Uint8Array, end: number): number {
    let at = 0;
    while (!this.header.complete) {
      for (; at < end && bytes[at] <= SPACE; at++) if (bytes[at] === NEWLINE) this.line++;
      if (at === end) return at;
      const from = at;
      while (bytes[at] > SPACE) at++;
      const word = decoder.decode(bytes.subarray(from, at));
      if (word) this.header.add(word, this.line);
    }
    return this.listener ? this.scanChanges(this.listener, bytes, at, end) : at;
  }

  private scanChanges(listener: Listener, bytes: Uint8Array, start: number, end: number): number {
    const { signals } = listener;
    for (let at = start; ; ) {
      for (; at < end && bytes[at] <= SPACE; at++) if (bytes[at] === NEWLINE) this.line++;
      if (at === end) return at;
      const from = at;
      while (bytes[at] > SPACE) at++;
      const kind = KINDS[bytes[from]];
      if (this.inComment || bytes[from] === DOLLAR) this.command(listener, decoder.decode(bytes.subarray(from, at)));
      else if (bytes[from] === HASH) this.advance(listener, bytes, from, at);
      else if (kind === INVALID) this.unreadable(bytes, from, at);
      else if (kind < VECTOR && at > from + 1) this.assign(signals, bytes, from, from + 1, from + 1, at);
      else {
        let code = at;
        let lines = 0;
        for (; code < end && bytes[code] <= SPACE; code++) if (bytes[code] === NEWLINE) lines++;
        if (code === end) return from;
        const digitsEnd = at;
        for (at = code; bytes[at] > SPACE; ) at++;
        if (kind !== OTHER_VALUE) this.assign(signals, bytes, kind === VECTOR ? from + 1 : from, digitsEnd, code, at);
        this.line += lines;
      }
    }
  }

  /** Gives the variable whose code is `bytes[code .. end]` the digits `bytes[first .. last]`. */
  private assign(signals: Signals, bytes: Uint8Array, first: number, last: number, code: number, end: number): void {
    const variable = signals.variableAt(bytes, code, end);
    if (variable < 0) {
      if (variable === UNDECLARED) this.undeclared(decoder.decode(bytes.subarray(code, end)));
      return;
    }
    const leftmost = signals.firstSlot[variable];
    let slot = signals.firstSlot[variable + 1];
    let value = X;
    for (let at = last - 1; at >= first && slot > leftmost; at--) {
      value = KINDS[bytes[at]];
      if (value > Z) this.unreadable(bytes, first, last);
      signals.set(--slot, value);
    }
    // Leading zeros are left out, and so are the repeats of a leading x or z.
    while (slot > leftmost) signals.set(--slot, value === 1 ? 0 : value);
  }

  private advance(listener: Listener, bytes: Uint8Array, from: number, to: number): void {
    let time = 0;
    for (let at = from + 1; at < to; at++) {
      const digit = bytes[at] - DIGIT_0;
      time = digit >= 0 && digit <= 9 ? 10 * time + digit : Number.NaN;
    }
    // Some writers give fractions of a tick.
    if (Number.isNaN(time)) time = Number(decoder.decode(bytes.subarray(from + 1, to)));
    if (!(time >= 0) || to === from + 1) this.unreadable(bytes, from, to);
    if (time < this.time) this.fail(`Time goes back, from ${this.time} to ${time}.`);
    if (time > this.time && (this.time >= 0 || (time > 0 && listener.signals.changed.length > 0)))
      listener.endTime(this.ticks());
    this.time = time;
  }

  private command(listener: Listener, word: string): void {
    if (this.inComment) this.inComment = word !== '$end';
    else if (word === '$dumpoff' || word === '$dumpon') listener.record(word === '$dumpon', this.ticks());
    else this.inComment = !['$dumpvars', '$dumpall', '$end'].includes(word);
  }

  private undeclared(code: string): void {
    if (!this.header.skipped.has(code)) this.fail(`No $var declares the code ${quoted(code)}.`);
  }

  private unreadable(bytes: Uint8Array, from: number, to: number): never {
    this.fail(`${quoted(decoder.decode(bytes.subarray(from, to)))} is neither a time nor a value.`);
  }

  private fail(reason: string): never {
    throw new InputError(reason, this.file, this.line);
  }
}
