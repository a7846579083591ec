// What drawing does to a circuit, as edits of its `.bench` text that keep the comments and the order of the lines.
import { InputError, quoted } from '../../base/errors.ts';
import { NetlistBuilder } from '../../elaborate/builder.ts';
import { isOpenPin } from './open-pins.ts';
import {
  applyChanges,
  busOf,
  type Change,
  lineAfter,
  lineBreakOf,
  restated,
  type Statement,
  statementsOf,
  type Token,
} from './statements.ts';
import { benchName } from './write.ts';

/** What can be drawn, with its number of inputs. Where that is 2, it may be any larger number too. */
export const GATE_INPUTS = { AND: 2, OR: 2, XOR: 2, NAND: 2, NOR: 2, XNOR: 2, NOT: 1, BUF: 1, MUX: 3, DFF: 1 } as const;
export type GateType = keyof typeof GATE_INPUTS;

/** Where a wire ends. */
export interface Sink {
  /** The net that it reads now. */
  readonly net: string;
  /** The net that its gate drives. Without one, it is a primary output. */
  readonly reader?: string;
  /** How many earlier pins of that gate read the same net. */
  readonly repeat?: number;
}

export interface Edit {
  readonly text: string;
  /** The net that the edit made, or renamed. */
  readonly net?: string;
  /** That net's name before. */
  readonly was?: string;
}

/** The text with a bus's nets wherever its name stood for them, so that an edit can single one out. */
function withBusesSpelt(text: string): string {
  const buses = new Map<string, string>();
  const changes: Change[] = [];
  for (const statement of statementsOf(text))
    if (statement.type === 'BUS' && statement.outputs.length === 0) {
      const { name, bits } = busOf(statement, new NetlistBuilder(''));
      buses.set(name, bits.map(benchName).join(', '));
    } else
      for (const token of [...statement.outputs, ...statement.nets])
        if (buses.has(token.name)) changes.push({ ...token, text: buses.get(token.name) as string });
  return applyChanges(text, changes);
}

/** A text with its statements, and the names that it leaves free. */
class Source {
  readonly statements: Statement[];
  readonly tokens: Token[];
  private readonly taken: Set<string>;

  readonly text: string;

  constructor(written: string) {
    this.text = withBusesSpelt(written);
    this.statements = statementsOf(this.text);
    this.tokens = this.statements.flatMap(({ outputs, nets, inner }) => [...outputs, ...nets, ...inner]);
    this.taken = new Set(this.tokens.map(({ name }) => name));
  }

  has(name: string): boolean {
    return this.taken.has(name);
  }

  /** Takes the first free one of `preferred`, or else a numbered name. */
  fresh(prefix: string, preferred = ''): string {
    let name = [...preferred].find((letter) => !this.has(letter));
    for (let number = 1; name === undefined; number++) if (!this.has(prefix + number)) name = prefix + number;
    this.taken.add(name);
    return name;
  }

  /** Several, for a bus. */
  definitions(net: string): Statement[] {
    return this.statements.filter(({ outputs }) => outputs.some(({ name }) => name === net));
  }

  declarations(type: string, net: string): Statement[] {
    return this.statements.filter((one) => one.type === type && one.nets.some(({ name }) => name === net));
  }

  undeclare(type: string, net: string): Change[] {
    return this.declarations(type, net).map((statement) => {
      const others = statement.nets.filter(({ name }) => name !== net).map(({ name }) => benchName(name));
      return restated(this.text, statement, others.length > 0 ? `${type}(${others.join(', ')})` : '');
    });
  }

  /** Ports go after the last of their kind, inputs before outputs, and both before the gates. */
  declare(type: 'INPUT' | 'OUTPUT', net: string): Change {
    const line = `${type}(${benchName(net)})`;
    const last = this.statements.findLast((one) => one.type === type || (type === 'OUTPUT' && one.type === 'INPUT'));
    const [first] = this.statements;
    if (last || !first) return lineAfter(this.text, last, line);
    return { start: first.start, end: first.start, text: line + lineBreakOf(this.text) };
  }

  /** The text of a plain gate, with open pins added or the last pins dropped to make `count`. */
  gate(net: string, type: GateType, inputs: readonly string[], count: number): string {
    const pins = Array.from({ length: count }, (_, i) => benchName(inputs[i] ?? this.fresh('?')));
    return `${benchName(net)} = ${type}(${pins.join(', ')})`;
  }

  apply(changes: readonly Change[], net?: string): Edit {
    return { text: applyChanges(this.text, changes), net };
  }
}

const respelt = (token: Token, name: string): Change => ({ ...token, text: benchName(name) });

function gone(net: string): never {
  throw new InputError(`The circuit has changed around ${quoted(net)}. Try again.`);
}

/** Adds a part that is not wired to anything. */
export function addPart(text: string, type: GateType | 'INPUT' | 'OUTPUT'): Edit {
  const source = new Source(text);
  if (type === 'INPUT' || type === 'OUTPUT') {
    const port = type === 'INPUT' ? source.fresh('in', 'abcdef') : source.fresh('out', 'yz');
    return source.apply([source.declare(type, port)], port);
  }
  const net = source.fresh(type === 'DFF' ? 'q' : 'g');
  return source.apply([lineAfter(source.text, undefined, source.gate(net, type, [], GATE_INPUTS[type]))], net);
}

/** Makes a net a primary output, or no longer one. */
export function setOutput(text: string, net: string, isOutput: boolean): Edit {
  const source = new Source(text);
  if (!isOutput) return source.apply(source.undeclare('OUTPUT', net));
  return source.apply(source.declarations('OUTPUT', net).length > 0 ? [] : [source.declare('OUTPUT', net)]);
}

/** Wires `net` to a gate's pin or to an output. Without a net, it leaves the pin open. */
export function connect(text: string, sink: Sink, net?: string): Edit {
  const source = new Source(text);
  if (net === sink.net) return { text };
  if (net !== undefined && !source.has(net)) gone(net);
  if (sink.reader === undefined) return connectOutput(source, sink.net, net ?? source.fresh('out', 'yz'));
  const pins = source.definitions(sink.reader).flatMap(({ nets }) => nets.filter(({ name }) => name === sink.net));
  return source.apply([respelt(pins[sink.repeat ?? 0] ?? gone(sink.reader), net ?? source.fresh('?'))]);
}

/** An output has no name but its net's, so one of two names gives way: one that the user did not choose, if any. */
function connectOutput(source: Source, output: string, net: string): Edit {
  if (source.declarations('OUTPUT', net).length > 0) throw new InputError(`${quoted(net)} is an output already.`);
  const isDriven = (name: string): boolean =>
    source.definitions(name).length + source.declarations('INPUT', name).length > 0;
  if (!isDriven(output) && isDriven(net)) {
    if (/^g\d+$/.test(net) && source.definitions(net).length > 0) return renamed(source, net, output);
    if (!/^([yz]|out\d+)$/.test(output))
      return source.apply([lineAfter(source.text, undefined, source.gate(output, 'BUF', [net], 1))]);
  }
  const tokens = source
    .declarations('OUTPUT', output)
    .flatMap(({ nets }) => nets.filter(({ name }) => name === output));
  return source.apply(tokens.length > 0 ? tokens.map((token) => respelt(token, net)) : gone(output));
}

function renamed(source: Source, was: string, net: string): Edit {
  const changes = source.tokens.filter(({ name }) => name === was).map((token) => respelt(token, net));
  return { ...source.apply(changes, net), was };
}

export function rename(text: string, was: string, net: string): Edit {
  const source = new Source(text);
  if (net === was) return { text };
  if (!source.has(was)) gone(was);
  if (source.has(net)) throw new InputError(`There is a net called ${quoted(net)} already.`);
  if (net === '' || isOpenPin(net) || /\p{Cc}/u.test(net))
    throw new InputError(`A net cannot be called ${quoted(net)}.`);
  return renamed(source, was, net);
}

/** Makes the driver of `net` a gate of this type. It keeps its inputs, as far as they fit, or exactly `count`. */
export function changeGate(text: string, net: string, type: GateType, count?: number): Edit {
  const source = new Source(text);
  const [statement = gone(net), ...others] = source.definitions(net);
  if (others.length > 0 || statement.outputs.length > 1) throw new InputError(`${quoted(net)} is not a single gate.`);
  const inputs = statement.nets.map(({ name }) => name);
  const wanted = GATE_INPUTS[type] === 2 ? Math.max(2, count ?? inputs.length) : GATE_INPUTS[type];
  // Open pins go first, so that no wire is lost while there is room for it.
  while (inputs.length > wanted && inputs.some(isOpenPin)) inputs.splice(inputs.findLastIndex(isOpenPin), 1);
  return source.apply([restated(source.text, statement, source.gate(net, type, inputs, wanted))]);
}

/** Takes out whatever drives `net`, and leaves open the pins and outputs that it fed. Without a driver, all goes. */
export function remove(text: string, net: string): Edit {
  const source = new Source(text);
  const definitions = source.definitions(net);
  const nets = new Set([net, ...definitions.flatMap(({ outputs }) => outputs.map(({ name }) => name))]);
  const drivers = [...definitions.map((one) => restated(source.text, one, '')), ...source.undeclare('INPUT', net)];
  const pins = source.statements
    .filter((statement) => statement.outputs.length > 0 && !definitions.includes(statement))
    .flatMap((statement) => statement.nets.filter(({ name }) => nets.has(name)))
    .map((token) => respelt(token, source.fresh('?')));
  return source.apply([...pins, ...(drivers.length > 0 ? drivers : source.undeclare('OUTPUT', net))]);
}
