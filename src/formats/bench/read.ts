import { quoted, suggestion } from '../../base/errors.ts';
import { IntList } from '../../base/int-list.ts';
import { counted } from '../../base/words.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { NetlistBuilder } from '../../elaborate/builder.ts';
import type { SourceFile } from '../source.ts';
import { stemOf } from '../text.ts';
import { BenchCells, CELL_TYPES, type Option } from './cells.ts';
import { BenchScanner, CLOSE, COMMA, EQUALS, OPEN } from './scanner.ts';

/** Each gate's primitive, and its number of inputs where that is fixed. */
const GATES = new Map<string, [Op, number?]>([
  ['AND', [Op.And]],
  ['NAND', [Op.Nand]],
  ['OR', [Op.Or]],
  ['NOR', [Op.Nor]],
  ['XOR', [Op.Xor]],
  ['XNOR', [Op.Xnor]],
  ['NXOR', [Op.Xnor]],
  ['NOT', [Op.Not, 1]],
  ['INV', [Op.Not, 1]],
  ['BUF', [Op.Buf, 1]],
  ['BUFF', [Op.Buf, 1]],
  ['MUX', [Op.Mux, 3]],
  ['GND', [Op.Zero, 0]],
  ['VDD', [Op.One, 0]],
  ['0', [Op.Zero, 0]],
  ['1', [Op.One, 0]],
]);

const STATEMENT = 'INPUT(a), OUTPUT(y) or y = GATE(a, b)';

/** Reads `.bench` in all its dialects, with the extension that docs/reference/bench.md describes. */
export function readBench({ name, text }: SourceFile): Netlist {
  return new BenchReader(name, text).read();
}

class BenchReader {
  private readonly builder: NetlistBuilder;
  private readonly scanner: BenchScanner;
  private readonly cells: BenchCells;
  private readonly operands = new IntList();

  constructor(file: string, text: string) {
    this.builder = new NetlistBuilder(file);
    this.scanner = new BenchScanner(text, this.builder);
    this.cells = new BenchCells(this.builder);
  }

  read(): Netlist {
    const { builder, scanner } = this;
    while (scanner.nextStatement()) {
      if (!scanner.name()) scanner.expected(STATEMENT);
      if (scanner.peek() === OPEN) this.ports();
      else this.definition();
      scanner.endStatement();
    }
    this.cells.finish();
    for (const name of ['gnd', 'GND', 'vdd', 'VDD', '0', '1']) {
      if (!builder.has(name) || builder.isDriven(builder.net(name))) continue;
      builder.line = 0;
      builder.gate(builder.net(name), /gnd|0/i.test(name) ? Op.Zero : Op.One, []);
      if (name.length === 1) builder.warn(`Nothing drives a net called "${name}", so it is taken as the constant.`);
    }
    return builder.build(stemOf(builder.file));
  }

  private ports(): void {
    const { builder, scanner } = this;
    const keyword = scanner.word().toUpperCase();
    if (keyword !== 'INPUT' && keyword !== 'OUTPUT' && keyword !== 'CLOCK')
      builder.fail(
        `Expected ${STATEMENT}, but found ${quoted(scanner.word())}.${suggestion(keyword, ['INPUT', 'OUTPUT'])}`,
      );
    scanner.accept(OPEN);
    do {
      if (!scanner.name()) scanner.expected("a net's name");
      if (keyword === 'INPUT') builder.input(scanner.net());
      else if (keyword === 'OUTPUT') builder.output(scanner.net());
      else builder.clocks.push(scanner.word());
    } while (scanner.accept(COMMA));
    if (!scanner.accept(CLOSE)) scanner.expected('")"');
  }

  private definition(): void {
    const { builder, scanner, operands } = this;
    const output = scanner.net();
    let outputs: number[] | undefined;
    while (scanner.accept(COMMA)) {
      if (!scanner.name()) scanner.expected("a net's name");
      outputs ??= [output];
      outputs.push(scanner.net());
    }
    if (!scanner.accept(EQUALS)) scanner.expected(STATEMENT);
    if (!scanner.name()) scanner.expected('a gate, such as AND(a, b)');
    const written = scanner.word();
    const gate = GATES.get(written) ?? GATES.get(written.toUpperCase());
    if (!gate) {
      this.cell(written, outputs ?? [output]);
      return;
    }
    const options = this.arguments(gate[1] !== 0);
    const arity = gate[1] ?? Math.max(operands.length, 1);
    if (options) builder.fail(`${written} has no option ${quoted(options[0].key)}.`);
    if (outputs) builder.fail(`${written} has one output, not ${outputs.length}.`);
    if (operands.length !== arity) builder.fail(`${written} takes ${counted(arity, 'input')}, not ${operands.length}.`);
    builder.gate(output, gate[0], operands.data, arity);
  }

  private cell(written: string, outputs: number[]): void {
    const { builder, scanner } = this;
    const type = written.toUpperCase();
    if (!CELL_TYPES.includes(type)) {
      const hint = scanner.atLineEnd()
        ? ` To copy a net, write BUF(${written}).`
        : suggestion(type.replace(/\d+$/, ''), [...GATES.keys(), ...CELL_TYPES]);
      builder.fail(`Unknown gate ${quoted(written)}.${hint}`);
    }
    const table = type === 'LUT' && scanner.name() ? scanner.word() : '';
    // ABC ties the four controls of DFFRSE to gnd, which must not become a net for that.
    const options = this.arguments(type !== 'X', type === 'DFFRSE' ? 1 : undefined) ?? [];
    this.cells.add({ type, table, outputs, operands: [...this.operands.toArray()], options });
  }

  /** Reads `(a, b, key = c d)` into `operands`, and returns the options, if any. Operands past `most` must be gnd. */
  private arguments(required: boolean, most = Number.MAX_SAFE_INTEGER): Option[] | undefined {
    const { scanner, operands } = this;
    operands.length = 0;
    if (!scanner.accept(OPEN)) return required ? scanner.expected('"("') : undefined;
    if (scanner.accept(CLOSE)) return undefined;
    let options: Option[] | undefined;
    do {
      if (!scanner.name() && !(scanner.skipLines() && scanner.name())) scanner.expected("a net's name");
      if (scanner.accept(EQUALS)) {
        options ??= [];
        options.push({ key: scanner.word().toLowerCase(), values: this.values() });
      } else if (operands.length < most) operands.push(scanner.net());
      else if (scanner.word().toLowerCase() !== 'gnd')
        this.builder.fail(
          'Tools disagree on the controls of DFFRSE, so they must be gnd. Write DFF(d, reset=r, set=s).',
        );
    } while (scanner.accept(COMMA));
    if (!scanner.accept(CLOSE)) this.closeOnLaterLine();
    return options;
  }

  private closeOnLaterLine(): void {
    const { scanner } = this;
    const { at } = scanner;
    if (scanner.skipLines() && scanner.accept(CLOSE)) return;
    scanner.at = at;
    scanner.expected('"," or ")"');
  }

  private values(): string[] {
    const { scanner } = this;
    const values: string[] = [];
    while (scanner.skipLines() && scanner.name()) values.push(scanner.word());
    if (values.length === 0) scanner.expected('a value');
    return values;
  }
}
