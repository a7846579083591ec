import { InputError, quoted } from '../../base/errors.ts';
import { IntList } from '../../base/int-list.ts';
import { variableOf } from '../../base/literal.ts';
import { counted } from '../../base/wording.ts';
import type { SourceFile } from '../source.ts';
import { type AigerHeader, readAigerHeader } from './header.ts';

/** An input, latch, output or property. */
export interface AigerItem {
  readonly literal: number;
  readonly line: number;
  /** From the symbol table. */
  name?: string;
}

interface AigerLatch extends AigerItem {
  readonly next: number;
  /** 0, 1, or 2 for uninitialised. */
  readonly initial: number;
}

/** The sections of an ASCII AIGER file. Every literal is in range and no variable is defined twice. */
export interface AigerFile {
  readonly variables: number;
  readonly inputs: AigerItem[];
  readonly latches: AigerLatch[];
  readonly outputs: AigerItem[];
  readonly bad: AigerItem[];
  readonly constraints: AigerItem[];
  readonly justice: { readonly literals: AigerItem[]; name?: string }[];
  readonly fairness: AigerItem[];
  /** Four numbers for each AND gate: its literal, the two that it reads, and its line. */
  readonly gates: Int32Array;
  /** By variable, the line that defines it, or 0. */
  readonly definedOn: Int32Array;
}

export const parseAiger = (source: SourceFile): AigerFile => new Parser(source).parse();

class Parser {
  private readonly lineBreak = /\r\n?|\n|$/g;
  private readonly header: AigerHeader;
  private readonly definedOn: Int32Array;
  private offset = 0;
  private line = 0;

  constructor(private readonly source: SourceFile) {
    const first = this.nextLine() ?? '';
    this.header = readAigerHeader(first, source.name, this.line);
    if (/^aig/i.test(first)) this.fail('This is binary AIGER, which does not survive as text. Open the file itself.');
    this.definedOn = new Int32Array(this.header.variables + 1);
  }

  parse(): AigerFile {
    const { header, definedOn } = this;
    const used = (what: string) => (): AigerItem => ({ literal: this.literals(what, 1)[0], line: this.line });
    const inputs = repeat(header.inputs, () => this.define(this.literals('an input', 1)[0]));
    const latches = repeat(header.latches, () => this.latch());
    const outputs = repeat(header.outputs, used('an output'));
    const bad = repeat(header.bad, used('a bad-state property'));
    const constraints = repeat(header.constraints, used('a constraint'));
    const sizes = repeat(header.justice, () => this.numbers('the size of a justice property', 1, 1)[0]);
    const justice: AigerFile['justice'] = sizes.map((size) => ({ literals: repeat(size, used('a justice literal')) }));
    const fairness = repeat(header.fairness, used('a fairness constraint'));
    const gates = new IntList();
    for (let i = 0; i < header.gates; i++) {
      const literals = this.literals('an AND gate', 3);
      this.define(literals[0]);
      for (const literal of literals) gates.push(literal);
      gates.push(this.line);
    }
    this.readSymbols({ i: inputs, l: latches, o: outputs, b: bad, c: constraints, j: justice, f: fairness });
    const sections = { inputs, latches, outputs, bad, constraints, justice, fairness };
    return { variables: header.variables, ...sections, gates: gates.toArray(), definedOn };
  }

  private latch(): AigerLatch {
    const [literal, next, reset = 0] = this.literals('a latch', 2, 3);
    if (reset > 1 && reset !== literal)
      this.fail(`A latch starts at 0, at 1, or at its own literal (${literal}) for unknown, but not at ${reset}.`);
    return { ...this.define(literal), next, initial: Math.min(reset, 2) };
  }

  private readSymbols(sections: Readonly<Record<string, { name?: string }[]>>): void {
    for (let text = this.nextLine(); text !== undefined && !/^c(?!\d)/.test(text); text = this.nextLine()) {
      const [, section, position, name] = /^([ilobcjf])(\d+)\s+(\S.*)$/s.exec(text) ?? [];
      if (name === undefined) {
        const hint = /^\d/.test(text) ? ' The counts in the header may be too low.' : '';
        this.fail(`Expected a symbol such as "i0 name", or "c" before comments, but found ${quoted(text)}.${hint}`);
      }
      const item = sections[section][Number(position)];
      if (!item) this.fail(`Symbol ${quoted(section + position)} names something that the header does not count.`);
      if (item.name !== undefined) this.fail(`Symbol ${quoted(section + position)} is given twice.`);
      item.name = name;
    }
  }

  private define(literal: number): AigerItem {
    if (literal < 2 || literal & 1) this.fail(`Only an even literal from 2 up can be defined, not ${literal}.`);
    const first = this.definedOn[variableOf(literal)];
    if (first) this.fail(`Literal ${literal} is defined twice: on line ${first} too.`);
    this.definedOn[variableOf(literal)] = this.line;
    return { literal, line: this.line };
  }

  private literals(what: string, least: number, most = least): number[] {
    const literals = this.numbers(what, least, most);
    const largest = 2 * this.header.variables + 1;
    for (const literal of literals)
      if (literal > largest) this.fail(`Literal ${literal} is above ${largest}, the largest that the header allows.`);
    return literals;
  }

  private numbers(what: string, least: number, most: number): number[] {
    const text = this.nextLine();
    if (text === undefined) this.fail(`The file ends where the header promises ${what}.`);
    const words = text.split(/\s+/, most + 1);
    if (words.length < least || words.length > most || /[^\d\s]/.test(text)) {
      const shape = least === most ? counted(least, 'number') : `${least} or ${most} numbers`;
      this.fail(`Expected ${what} (${shape}), but found ${quoted(text)}.`);
    }
    return words.map(Number);
  }

  /** The next line that is not blank, trimmed. */
  private nextLine(): string | undefined {
    const { text } = this.source;
    while (this.offset < text.length) {
      this.lineBreak.lastIndex = this.offset;
      const { index } = this.lineBreak.exec(text) as RegExpExecArray;
      const line = text.slice(this.offset, index).trim();
      this.offset = this.lineBreak.lastIndex;
      this.line++;
      if (line !== '') return line;
    }
    return undefined;
  }

  private fail(reason: string): never {
    throw new InputError(reason, this.source.name, this.line);
  }
}

/** Grows with what is really read, so that a false count allocates nothing. */
function repeat<T>(count: number, read: () => T): T[] {
  const items: T[] = [];
  while (items.length < count) items.push(read());
  return items;
}
