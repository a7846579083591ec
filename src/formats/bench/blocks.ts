// Blocks and buses in `.bench`. A block is kept as its place in the text, which the reader goes over again for each use.
import { quoted, suggestion } from '../../base/errors.ts';
import { counted } from '../../base/wording.ts';
import { LIMITS, pastLimit } from '../../circuit/limits.ts';
import type { NetlistBuilder } from '../../elaborate/builder.ts';
import type { Option } from './cells.ts';
import type { BenchScanner, TextPosition } from './scanner.ts';
import { busOf, type NamedBus, nextStatement, type Statement } from './statements.ts';

/** These are the circuit's constants wherever nothing else drives them. */
export const CONSTANT_NAMES = ['gnd', 'GND', 'vdd', 'VDD', '0', '1'];

export interface Port {
  readonly name: string;
  readonly bits: readonly string[];
}

/** What lies between `BLOCK type` and `END`. */
export interface Block {
  readonly type: string;
  readonly body: TextPosition;
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
  /** The nets that it drives or takes in. */
  readonly nets: ReadonlySet<string>;
  /** Its statements, with those of the blocks that it uses. */
  readonly size: number;
  readonly depth: number;
}

const bitsOf = (ports: readonly Port[]): string[] => ports.flatMap(({ bits }) => bits);

/** Reads on to the block's `END`. It can use only the blocks in `known`, so none contains itself. */
export function readBlock(
  type: string,
  scanner: BenchScanner,
  builder: NetlistBuilder,
  known: ReadonlyMap<string, Block>,
): Block {
  const [body, line] = [scanner.place(), builder.line];
  const statements: Statement[] = [];
  const buses = new Map<string, NamedBus>();
  for (let open = 1; open > 0; ) {
    const statement = nextStatement(scanner) ?? builder.fail(`Block ${quoted(type)} has no END.`, line);
    const keyword = statement.outputs.length === 0 ? statement.type : '';
    if (keyword === 'BLOCK') builder.fail(`Block ${quoted(type)} needs its END before another block begins.`);
    open += keyword === 'GROUP' ? 1 : keyword === 'END' ? -1 : 0;
    if (keyword === 'BUS') {
      const bus = busOf(statement, builder);
      buses.set(bus.name, bus);
    }
    statements.push(statement);
  }
  const spelt = (tokens: Statement['nets']): string[] => tokens.flatMap(({ name }) => buses.get(name)?.bits ?? name);
  const declared = (keyword: string): string[] =>
    statements.flatMap((one) => (one.type === keyword && one.outputs.length === 0 ? spelt(one.nets) : []));
  const [inputs, outputs] = [declared('INPUT'), declared('OUTPUT')];
  if (outputs.length === 0) builder.fail(`Block ${quoted(type)} has no OUTPUT.`, line);
  for (const names of [inputs, outputs])
    if (new Set(names).size < names.length) builder.fail(`Block ${quoted(type)} names a port twice.`, line);
  const used = statements.map((one) => known.get(one.type));
  const size = used.reduce((sum, block) => sum + (block?.size ?? 1), 0);
  const depth = used.reduce((most, block) => Math.max(most, block?.depth ?? 0), 0) + 1;
  if (size > LIMITS.gates) builder.fail(pastLimit('Flattened, the block is larger', LIMITS.gates, 'gates'), line);
  if (depth > LIMITS.hierarchyDepth)
    builder.fail(pastLimit('The hierarchy is deeper', LIMITS.hierarchyDepth, 'levels'), line);
  const nets = new Set([...inputs, ...statements.flatMap((one) => spelt(one.outputs))]);
  return { type, body, inputs: portsOf(inputs, buses), outputs: portsOf(outputs, buses), nets, size, depth };
}

/** Nets that follow each other as they do on a bus make one port. */
function portsOf(names: readonly string[], buses: ReadonlyMap<string, NamedBus>): Port[] {
  const ports: Port[] = [];
  for (let at = 0; at < names.length; at += ports[ports.length - 1].bits.length) {
    const bus = [...buses.values()].find(({ bits }) => bits.every((bit, i) => names[at + i] === bit));
    ports.push(bus ?? { name: names[at], bits: [names[at]] });
  }
  return ports;
}

/** What the names in a stretch of text stand for: those of the circuit itself, or those of one use of a block. */
export class Namespace {
  readonly buses = new Map<string, NamedBus>();
  /** The names of the blocks and groups inside it. */
  private readonly children = new Set<string>();
  private readonly counts = new Map<string, number>();

  constructor(
    /** Such as `adder.bit1.`; empty for the circuit itself. */
    readonly prefix = '',
    readonly block?: Block,
    /** The whole names of the nets that do not take the prefix. */
    private readonly given: ReadonlyMap<string, string> = new Map(),
  ) {}

  wholeName(name: string): string {
    const isConstant = CONSTANT_NAMES.includes(name) && !this.block?.nets.has(name);
    return this.given.get(name) ?? (isConstant ? name : this.prefix + name);
  }

  /** The nets that a name stands for in a list. */
  spelt(name: string): readonly string[] {
    return this.buses.get(name)?.bits ?? [name];
  }

  claim(name: string, builder: NetlistBuilder): string {
    if (this.children.has(name)) builder.fail(`There is a block called ${quoted(name)} already.`);
    this.children.add(name);
    return name;
  }

  private unclaimed(type: string): string {
    let count = this.counts.get(type) ?? 1;
    while (this.children.has(`${type}${count}`)) count++;
    this.counts.set(type, count);
    return `${type}${count}`;
  }

  /**
   * Starts a use of `block` with these nets on its ports, and gives the names that hold inside. `copies` are the
   * outputs that only pass an input on, each with that input.
   */
  enter(
    block: Block,
    inputs: readonly string[],
    outputs: readonly string[],
    options: readonly Option[],
    builder: NetlistBuilder,
  ): { inside: Namespace; copies: [output: string, input: string][] } {
    const { type } = block;
    const [inputBits, outputBits] = [bitsOf(block.inputs), bitsOf(block.outputs)];
    if (inputs.length !== inputBits.length)
      builder.fail(`${type} takes ${counted(inputBits.length, 'input')}, not ${inputs.length}.`);
    if (outputs.length !== outputBits.length)
      builder.fail(`${type} has ${counted(outputBits.length, 'output')}, not ${outputs.length}.`);
    const given = new Map(inputBits.map((bit, i) => [bit, inputs[i]]));
    const copies: [string, string][] = [];
    const passed = new Set(inputBits);
    for (const [i, bit] of outputBits.entries())
      if (passed.has(bit)) copies.push([outputs[i], given.get(bit) as string]);
      else given.set(bit, outputs[i]);
    const inner = [...block.nets].filter((net) => !given.has(net));
    let name: string | undefined;
    for (const { key, spelling = key, values } of options) {
      if (values.length > 1) builder.fail(`Option ${quoted(spelling)} takes one value, not ${values.length}.`);
      if (key === 'name') name = values[0];
      else if (inner.includes(spelling)) given.set(spelling, this.wholeName(values[0]));
      else builder.fail(`${type} has no inner net ${quoted(spelling)}.${suggestion(spelling, ['name', ...inner])}`);
    }
    name = this.claim(name ?? this.unclaimed(type), builder);
    const ports = (direction: 'input' | 'output', list: readonly Port[], wired: readonly string[]) => {
      let at = 0;
      return list.map((port) => ({ name: port.name, direction, nets: port.bits.map(() => builder.net(wired[at++])) }));
    };
    const scope = { name, type, kind: 'module', parent: builder.scope } as const;
    const all = [...ports('input', block.inputs, inputs), ...ports('output', block.outputs, outputs)];
    builder.scope = builder.scopes.push({ ...scope, ports: all }) - 1;
    return { inside: new Namespace(`${this.prefix}${name}.`, block, given), copies };
  }
}
