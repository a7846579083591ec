import { quoted, suggestion } from '../../base/errors.ts';
import { IntList } from '../../base/int-list.ts';
import { counted, listed } from '../../base/wording.ts';
import type { ClockMode } from '../../circuit/clocking.ts';
import { LIMITS, pastLimit } from '../../circuit/limits.ts';
import { Op } from '../../circuit/op.ts';
import { NO_NET } from '../../circuit/structure.ts';
import { NetlistBuilder } from '../../elaborate/builder.ts';
import type { Draft } from '../../elaborate/time/draft.ts';
import type { CircuitSource } from '../source.ts';
import { stemOf } from '../text.ts';
import { type Block, CONSTANT_NAMES, Namespace, readBlock } from './blocks.ts';
import { BenchCells, CELL_TYPES, type Option } from './cells.ts';
import { BenchClocks } from './clocks.ts';
import { BenchScanner, CLOSE, COMMA, EQUALS, OPEN } from './scanner.ts';
import { busOf, type NamedBus, nextStatement, type Statement } from './statements.ts';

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
  ['MUX2', [Op.Mux, 3]],
  ['GND', [Op.Zero, 0]],
  ['VDD', [Op.One, 0]],
  ['0', [Op.Zero, 0]],
  ['1', [Op.One, 0]],
]);

const STATEMENT = 'INPUT(a), OUTPUT(y) or y = GATE(a, b)';

/** Reads `.bench` in all its dialects, with the extension that docs/reference/bench.md describes. */
export function draftBench({ name, text, clocks = 'cycle' }: CircuitSource): Draft {
  return new BenchReader(name, text, clocks).read();
}

class BenchReader {
  private readonly builder: NetlistBuilder;
  private readonly scanner: BenchScanner;
  private readonly clocks: BenchClocks;
  private readonly cells: BenchCells;
  private readonly operands = new IntList();
  /** By type, in capitals. */
  private readonly blocks = new Map<string, Block>();
  private names = new Namespace();
  /** Their nets are looked up at the end, for a bus makes none. */
  private readonly buses: (NamedBus & { scope: number; line: number })[] = [];
  private flattenedSize = 0;
  private warnedOfMux = false;

  constructor(file: string, text: string, mode: ClockMode) {
    this.builder = new NetlistBuilder(file);
    this.scanner = new BenchScanner(text, this.builder);
    this.clocks = new BenchClocks(this.builder, mode);
    this.cells = new BenchCells(this.builder, this.clocks, (name) => this.names.wholeName(name));
  }

  read(): Draft {
    const { builder } = this;
    this.statements();
    this.cells.finish();
    builder.scope = 0;
    this.clocks.finish();
    for (const name of CONSTANT_NAMES) {
      if (!builder.has(name) || builder.isDriven(builder.net(name))) continue;
      builder.line = 0;
      builder.gate(builder.net(name), /gnd|0/i.test(name) ? Op.Zero : Op.One, []);
      if (name.length === 1) builder.warn(`Nothing drives a net called "${name}", so it is taken as the constant.`);
    }
    for (const { bits, line, ...bus } of this.buses) {
      if (builder.has(bus.name)) builder.fail(`${quoted(bus.name)} is the name of a bus and of a net.`, line);
      const missing = bits.filter((bit) => !builder.has(bit));
      if (missing.length > 0)
        builder.warn(`Bus ${quoted(bus.name)} lacks ${listed(missing)}: there is no such net.`, line);
      builder.buses.push({ ...bus, nets: bits.map((bit) => (builder.has(bit) ? builder.net(bit) : NO_NET)) });
    }
    return builder.draft(stemOf(builder.file));
  }

  /** Reads to the end of the text, or of the block that is being used. */
  private statements(): void {
    const { builder, scanner } = this;
    const groupLines: number[] = [];
    while (scanner.nextStatement()) {
      if (!scanner.name()) scanner.expected(STATEMENT);
      const next = scanner.peek();
      if (next === OPEN) this.ports();
      else if (next === EQUALS || next === COMMA) this.definition();
      else if (!this.structure(groupLines)) return;
      scanner.endStatement();
    }
    if (groupLines.length > 0) builder.fail('This group has no END.', groupLines.at(-1));
  }

  /** A line that begins with BUS, BLOCK, GROUP or END. False at the end of the block that is being used. */
  private structure(groupLines: number[]): boolean {
    const { builder, scanner, names } = this;
    const keyword = scanner.word().toUpperCase();
    if (keyword === 'END') {
      if (groupLines.pop() !== undefined) builder.scope = builder.scopes[builder.scope].parent;
      else if (names.block) return false;
      else builder.fail('This END has no BLOCK or GROUP before it.');
    } else if (keyword === 'BUS') {
      scanner.at = scanner.start;
      const { line, scope } = builder;
      const bus = busOf(nextStatement(scanner) as Statement, builder);
      if (names.buses.has(bus.name)) builder.fail(`There is a bus called ${quoted(bus.name)} already.`);
      names.buses.set(bus.name, bus);
      const bits = bus.bits.map((bit) => names.wholeName(bit));
      this.buses.push({ ...bus, name: names.prefix + bus.name, bits, scope, line });
    } else if (keyword === 'GROUP' || keyword === 'BLOCK') {
      if (!scanner.name()) scanner.expected(`a name after ${keyword}`);
      if (keyword === 'BLOCK') this.define(scanner.word());
      else {
        if (groupLines.push(builder.line) > LIMITS.hierarchyDepth)
          builder.fail(pastLimit('The hierarchy is deeper', LIMITS.hierarchyDepth, 'levels'));
        const name = names.claim(scanner.word(), builder);
        builder.scope = builder.scopes.push({ name, type: '', kind: 'module', parent: builder.scope, ports: [] }) - 1;
      }
    } else scanner.expected(STATEMENT);
    return true;
  }

  private define(type: string): void {
    const key = type.toUpperCase();
    if (GATES.has(key) || CELL_TYPES.includes(key) || this.blocks.has(key))
      this.builder.fail(`There is a gate or a block called ${quoted(type)} already.`);
    this.scanner.endStatement();
    this.blocks.set(key, readBlock(type, this.scanner, this.builder, this.blocks));
  }

  private use(block: Block, outputs: readonly number[]): void {
    const { builder, scanner, names } = this;
    const options = this.arguments(true) ?? [];
    this.flattenedSize += names.block ? 0 : block.size;
    if (this.flattenedSize > LIMITS.gates)
      builder.fail(pastLimit('Flattened, the circuit is larger', LIMITS.gates, 'gates'));
    const named = (nets: ArrayLike<number>): string[] => Array.from(nets, (net) => builder.nameOf(net));
    const [after, { scope }] = [scanner.place(), builder];
    const { inside, copies } = names.enter(block, named(this.operands.toArray()), named(outputs), options, builder);
    for (const [output, input] of copies) builder.gate(builder.net(output), Op.Buf, [builder.net(input)]);
    this.names = inside;
    scanner.moveTo(block.body);
    this.statements();
    scanner.moveTo(after);
    this.names = names;
    builder.line = after.line;
    builder.scope = scope;
  }

  /** Adds the net that the last name stands for, or all the nets of the bus. */
  private addNets(list: { push(net: number): unknown }): void {
    const { builder, scanner, names } = this;
    if (names.prefix === '' && names.buses.size === 0) list.push(scanner.net());
    else for (const name of names.spelt(scanner.word())) list.push(builder.net(names.wholeName(name)));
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
      const nets: number[] = [];
      if (keyword === 'CLOCK') this.clocks.declare(scanner.word());
      else if (!this.names.block) this.addNets(nets);
      for (const net of nets)
        if (keyword === 'INPUT') this.clocks.input(net);
        else builder.output(net);
    } while (scanner.accept(COMMA));
    if (!scanner.accept(CLOSE)) scanner.expected('")"');
  }

  private definition(): void {
    const { builder, scanner, operands } = this;
    const outputs: number[] = [];
    this.addNets(outputs);
    while (scanner.accept(COMMA)) {
      if (!scanner.name()) scanner.expected("a net's name");
      this.addNets(outputs);
    }
    if (!scanner.accept(EQUALS)) scanner.expected(STATEMENT);
    if (!scanner.name()) scanner.expected('a gate, such as AND(a, b)');
    const written = scanner.word();
    const gate = GATES.get(written) ?? GATES.get(written.toUpperCase());
    if (!gate) {
      const block = this.blocks.get(written.toUpperCase());
      // Its body is read when it is used, by when it knows later blocks too.
      if (block && this.names.block && block.body.at >= this.names.block.body.at)
        builder.fail(`Block ${quoted(written)} must be defined, up to its END, before it is used.`);
      if (block) this.use(block, outputs);
      else this.cell(written, outputs);
      return;
    }
    const options = this.arguments(gate[1] !== 0);
    const arity = gate[1] ?? Math.max(operands.length, 1);
    if (options) builder.fail(`${written} has no option ${quoted(options[0].key)}.`);
    if (outputs.length > 1) builder.fail(`${written} has one output, not ${outputs.length}.`);
    if (operands.length !== arity) builder.fail(`${written} takes ${counted(arity, 'input')}, not ${operands.length}.`);
    if (gate[0] === Op.Mux && written.toUpperCase() === 'MUX' && !this.warnedOfMux) {
      this.warnedOfMux = true;
      builder.warn(
        'ABC reads MUX with its data inputs the other way round: here MUX(s, a, b) is a when s is 0. Write MUX2 to say that you mean this.',
      );
    }
    builder.gate(outputs[0], gate[0], operands.data, arity);
  }

  private cell(written: string, outputs: number[]): void {
    const { builder, scanner } = this;
    const type = written.toUpperCase();
    if (!CELL_TYPES.includes(type)) {
      const hint = scanner.atLineEnd()
        ? ` To copy a net, write BUF(${written}).`
        : suggestion(type.replace(/\d+$/, ''), [...GATES.keys(), ...CELL_TYPES, ...this.blocks.keys()]);
      const isLater = [...scanner.text.matchAll(/^\s*BLOCK\s+(\S+)/gim)].some(
        ([, name]) => name.toUpperCase() === type,
      );
      if (isLater) builder.fail(`Block ${quoted(written)} must be defined, up to its END, before it is used.`);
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
        const spelling = scanner.word();
        options.push({ key: spelling.toLowerCase(), spelling, values: this.values() });
      } else if (operands.length < most) this.addNets(operands);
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
    while (scanner.skipLines() && scanner.name()) values.push(...this.names.spelt(scanner.word()));
    if (values.length === 0) scanner.expected('a value');
    return values;
  }
}
