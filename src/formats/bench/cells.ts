import { quoted, suggestion } from '../../base/errors.ts';
import { counted, listed } from '../../base/wording.ts';
import { not } from '../../circuit/cells/expression.ts';
import {
  blackBoxModel,
  busModel,
  type LogicModel,
  numbered,
  tableModel,
  wireModel,
} from '../../circuit/cells/models.ts';
import { LIMITS, pastLimit } from '../../circuit/limits.ts';
import type { NetlistBuilder } from '../../elaborate/builder.ts';
import { addCell } from '../../elaborate/lower.ts';
import type { BenchClocks } from './clocks.ts';
import { type ControlPin, type StorageType, storageModel } from './storage.ts';

export interface Option {
  /** In small letters. */
  readonly key: string;
  /** The key as it was written. */
  readonly spelling?: string;
  readonly values: readonly string[];
}

/** `outputs = TYPE table (operands, options)`. */
interface Statement {
  readonly type: string;
  readonly table: string;
  readonly outputs: readonly number[];
  readonly operands: readonly number[];
  readonly options: readonly Option[];
}

const STORAGE_OPTIONS = ['init', 'reset', 'set', 'scan', 'name'];
const FLIP_FLOP = { inputs: [1, 1], options: ['clock', 'edge', 'enable', ...STORAGE_OPTIONS], manyOutputs: true };

/** The least and most inputs of each type, and its options. */
const SHAPES: Readonly<Record<string, { inputs: number[]; options: string[]; manyOutputs?: boolean }>> = {
  DFF: FLIP_FLOP,
  DFF0: FLIP_FLOP,
  DFF1: FLIP_FLOP,
  DFFRSE: FLIP_FLOP,
  TFF: FLIP_FLOP,
  JKFF: { ...FLIP_FLOP, inputs: [2, 2] },
  LATCH: { inputs: [2, 2], options: STORAGE_OPTIONS, manyOutputs: true },
  TRI: { inputs: [2, 2], options: ['pull'] },
  WIRE: { inputs: [1, Infinity], options: [] },
  LUT: { inputs: [0, LIMITS.tableInputs], options: [] },
  X: { inputs: [0, 0], options: [] },
  TIEX: { inputs: [0, 1], options: [] },
  BLACKBOX: { inputs: [0, Infinity], options: ['type', 'name'], manyOutputs: true },
  ROM: { inputs: [0, 0], options: ['addr', 'read', 'init', 'words', 'first', 'name'], manyOutputs: true },
  RAM: {
    inputs: [0, 0],
    options: ['addr', 'data', 'write', 'clock', 'edge', 'read', 'init', 'words', 'first', 'name'],
    manyOutputs: true,
  },
};

export const CELL_TYPES: readonly string[] = Object.keys(SHAPES);

const CONTROLS: readonly [string, ControlPin][] = [
  ['enable', 'EN'],
  ['reset', 'R'],
  ['set', 'S'],
];

/** Adds the statements of a `.bench` file that are more than a primitive gate. */
export class BenchCells {
  private readonly tables = new Map<string, LogicModel>();
  /** The data and enable nets of each bus's drivers, which may lie anywhere in the file. */
  private readonly buses = new Map<number, { line: number; scope: number; pins: number[]; pull?: number }>();
  private options: readonly Option[] = [];
  private unnamedMemories = 0;

  /** `wholeName` gives a name its meaning in the block that is being read. */
  constructor(
    private readonly builder: NetlistBuilder,
    private readonly clocks: BenchClocks,
    private readonly wholeName: (name: string) => string,
  ) {}

  add(statement: Statement): void {
    const { builder } = this;
    const { type, outputs, operands } = statement;
    this.check(statement);
    this.options = statement.options;
    if (type.includes('FF') || type === 'LATCH') this.storage(statement);
    else if (type === 'LUT') addCell(builder, this.table(statement), operands, outputs);
    else if (type === 'TRI') this.driver(statement);
    else if (type === 'WIRE') addCell(builder, wireModel(operands.length), operands, outputs);
    else if (type === 'X') builder.xSource(outputs[0], 'constant');
    else if (type === 'TIEX')
      addCell(builder, blackBoxModel(type, operands.length ? ['D'] : [], ['Q'], 'tie-x'), operands, outputs);
    else if (type === 'BLACKBOX') {
      const [inputPins, outputPins] = [numbered('A', operands.length), numbered('Y', outputs.length)];
      const model = blackBoxModel(this.one('type') ?? type, inputPins, outputPins);
      addCell(builder, model, operands, outputs, { name: this.name() });
    } else this.memory(statement);
  }

  finish(): void {
    for (const [net, { line, scope, pins, pull }] of this.buses) {
      this.builder.line = line;
      this.builder.scope = scope;
      addCell(this.builder, busModel(pins.length / 2, pull), pins, [net]);
    }
  }

  private check({ type, outputs, operands, options }: Statement): void {
    const { builder } = this;
    const shape = SHAPES[type];
    const [least, most] = shape.inputs;
    for (const { key } of options)
      if (!shape.options.includes(key)) {
        const known = shape.options.length > 0 ? ` It has ${listed(shape.options)}.` : '';
        builder.fail(`${type} has no option ${quoted(key)}.${suggestion(key, shape.options) || known}`);
      }
    if (outputs.length > 1 && !shape.manyOutputs) builder.fail(`${type} has one output, not ${outputs.length}.`);
    if (operands.length >= least && operands.length <= most) return;
    if (type === 'RAM' || type === 'ROM')
      builder.fail(`${type} takes options only, such as addr=a1 a0, with no commas in a list.`);
    const bound = least === most ? '' : operands.length < least ? 'at least ' : 'at most ';
    builder.fail(
      `${type} takes ${bound}${counted(operands.length < least ? least : most, 'input')}, not ${operands.length}.`,
    );
  }

  private all(key: string): (readonly string[])[] {
    return this.options.filter((option) => option.key === key).map((option) => option.values);
  }

  private one(key: string, pattern = /^/, what = ''): string | undefined {
    const values = this.all(key).flat();
    if (values.length > 1) this.builder.fail(`Option ${quoted(key)} takes one value, not ${values.length}.`);
    if (values.length > 0 && !pattern.test(values[0]))
      this.builder.fail(`Option ${quoted(key)} is ${what}, not ${quoted(values[0])}.`);
    return values[0];
  }

  private name(): string | undefined {
    const name = this.one('name');
    return name === undefined ? undefined : this.wholeName(name);
  }

  /** The net on the clock pin of a flip-flop, or of a memory's write port, if it has one. */
  private clock(port = 0): { net: number | undefined; falls: boolean } {
    const [names, edges] = [this.all('clock').flat(), this.all('edge').flat()];
    const [name, edge = 'rising'] = [names[port] ?? names[0], edges[port] ?? edges[0]];
    if (!/^(rising|falling)$/i.test(edge))
      this.builder.fail(`Option "edge" is rising or falling, not ${quoted(edge)}.`);
    const falls = edge.toLowerCase() === 'falling';
    return { net: this.clocks.pin(name === undefined ? name : this.wholeName(name), falls), falls };
  }

  private storage({ type, outputs, operands, options }: Statement): void {
    const { builder } = this;
    const kind = (type.startsWith('DFF') ? 'DFF' : type) as StorageType;
    const clock = kind === 'LATCH' ? undefined : this.clock();
    if (type === 'DFF' && options.length === 0 && outputs.length === 1 && clock?.net === undefined) {
      builder.flipFlop(outputs[0], operands[0]);
      return;
    }
    if (outputs.length > 2) builder.fail(`${type} has an output and its inverse, not ${outputs.length} outputs.`);
    for (const key of ['clock', 'edge']) this.one(key);
    const initial = bitOf(this.one('init', /^[01x]$/i, '0, 1 or X') ?? (kind === 'DFF' ? type[3] : undefined) ?? 'X');
    const scannable = this.one('scan', /^[01]$/, '0 or 1') === '1';
    const name = this.name();
    const controls: ControlPin[] = kind === 'LATCH' ? ['EN'] : clock?.net === undefined ? [] : ['CK'];
    const inputs = clock?.net === undefined ? [...operands] : [...operands, clock.net];
    for (const [key, pin] of CONTROLS) {
      const net = this.one(key);
      if (net === undefined) continue;
      controls.push(pin);
      inputs.push(builder.net(this.wholeName(net)));
    }
    const shape = {
      initial,
      scannable,
      controls,
      capturesOnFall: clock?.falls ?? false,
      hasInverse: outputs.length > 1,
    };
    if (kind === 'DFF' && controls.length === 0 && !shape.hasInverse)
      builder.flipFlop(outputs[0], operands[0], { name, initial, scannable });
    else addCell(builder, storageModel(kind, shape), inputs, outputs, { flipFlops: [name] });
  }

  private table({ table, operands }: Statement): LogicModel {
    const key = `${operands.length} ${table}`;
    let model = this.tables.get(key);
    if (!model) {
      if (!/^0x[0-9a-f]+$/i.test(table)) this.builder.fail('Expected a truth table after LUT, such as LUT 0x8 (a, b).');
      const rows = 2 ** operands.length;
      const bits = [...BigInt(table).toString(2)].reverse().join('').padEnd(rows, '0');
      // ABC fills a whole hexadecimal digit by repeating a shorter table.
      if (bits.length > Math.max(rows, 4))
        this.builder.fail(`The truth table ${quoted(table)} is too long for ${counted(operands.length, 'input')}.`);
      model = tableModel(bits.slice(0, rows));
      this.tables.set(key, model);
    }
    return model;
  }

  private driver({ outputs, operands }: Statement): void {
    const bus = this.buses.get(outputs[0]) ?? { line: this.builder.line, scope: this.builder.scope, pins: [] };
    this.buses.set(outputs[0], bus);
    // A bus with drivers in several blocks belongs to none of them.
    if (bus.scope !== this.builder.scope) bus.scope = 0;
    bus.pins.push(...operands);
    const pull = this.one('pull', /^[01]$/, '0 or 1');
    if (pull === undefined) return;
    if (bus.pull === 1 - Number(pull)) this.builder.fail('The bus is pulled both up and down.');
    bus.pull = Number(pull);
  }

  private memory({ type, outputs }: Statement): void {
    const { builder } = this;
    const [addresses, data, enables] = [this.all('addr'), this.all('data'), this.all('write')];
    const readsOwnAddress = this.all('read').length === 0;
    const readAddresses =
      type === 'ROM' ? [...addresses, ...this.all('read')] : readsOwnAddress ? addresses : this.all('read');
    if (type === 'RAM' && (data.length === 0 || data.length !== addresses.length || data.length !== enables.length))
      builder.fail('RAM needs addr, data and write, as in y1, y0 = RAM(addr=a1 a0, data=d1 d0, write=we).');
    if (type === 'ROM' && (readAddresses.length === 0 || this.all('init').length === 0))
      builder.fail('ROM needs addr and init, as in y1, y0 = ROM(addr=a1 a0, init=00 01 11 10).');
    const width = data[0]?.length ?? Math.ceil(outputs.length / readAddresses.length);
    if (outputs.length !== width * readAddresses.length)
      builder.fail(`This ${type} has ${counted(width * readAddresses.length, 'output')}, not ${outputs.length}.`);
    const lines = Math.max(...[...addresses, ...readAddresses].map((address) => address.length));
    const words = Number(this.one('words', /^[1-9]\d*$/, 'a count') ?? 2 ** lines);
    if (words * width > LIMITS.memoryBits || lines > 52)
      builder.fail(pastLimit('The memory is larger', LIMITS.memoryBits, 'bits'));

    const pins: string[] = [];
    const nets: number[] = [];
    const connect = (prefix: string, port: number, names: readonly string[]): string[] => {
      const own = names.map(
        (_, i) =>
          `${prefix}${names.length > 1 || prefix !== 'WE' ? names.length - 1 - i : ''}${port ? `.${port}` : ''}`,
      );
      for (const [i, name] of names.entries()) {
        pins.push(own[i]);
        nets.push(builder.net(this.wholeName(name)));
      }
      return own.reverse();
    };
    const writes = data.map((bits, port) => {
      if (bits.length !== width) builder.fail('The data of all ports must be equally wide.');
      if (enables[port].length !== 1 && enables[port].length !== width)
        builder.fail('Option "write" takes one net, or one for each bit.');
      const [address, word] = [connect('A', port, addresses[port]), connect('D', port, bits)];
      const enable = connect('WE', port, enables[port]);
      const written = { address, data: word, enable: word.map((_, bit) => enable[bit] ?? enable[0]) };
      const { net, falls } = this.clock(port);
      if (net === undefined) return written;
      const pin = port ? `CK.${port}` : 'CK';
      pins.push(pin);
      nets.push(net);
      return { ...written, clock: falls ? not(pin) : pin };
    });
    const reads = readAddresses.map((address, port) =>
      readsOwnAddress && type === 'RAM' ? writes[port].address : connect(type === 'RAM' ? 'R' : 'A', port, address),
    );
    const outputPins = outputs.map(
      (_, i) => `Q${width - 1 - (i % width)}${i < width ? '' : `.${Math.floor(i / width)}`}`,
    );
    const first = Number(this.one('first', /^\d{1,15}$/, 'an address') ?? 0);
    const shape = { words, width, first, initial: this.contents(words, width), reads, writes };
    const name = this.name() ?? (type === 'RAM' ? `mem${this.unnamedMemories++ || ''}` : undefined);
    addCell(builder, { type, symbol: 'memory', inputs: pins, outputs: outputPins, ...shape }, nets, outputs, { name });
  }

  private contents(words: number, width: number): Uint8Array {
    const values = this.all('init').flat();
    const initial = new Uint8Array(words * width);
    if (values.length === 0 || /^[01x]$/i.test(values.join(' '))) return initial.fill(bitOf(values[0] ?? 'X'));
    if (values.length !== words)
      this.builder.fail(`Option "init" has ${counted(values.length, 'word')}, but the memory has ${words}.`);
    for (const [word, value] of values.entries()) {
      if (value.length !== width || /[^01x]/i.test(value))
        this.builder.fail(`Expected a word of ${counted(width, 'bit')}, each 0, 1 or X, but found ${quoted(value)}.`);
      for (let bit = 0; bit < width; bit++) initial[word * width + bit] = bitOf(value[width - 1 - bit]);
    }
    return initial;
  }
}

const bitOf = (char: string): number => (char === '0' ? 0 : char === '1' ? 1 : 2);
