// What drawing does to a circuit, as edits of its `.bench` text that keep the comments and the order of the lines.
import { InputError, quoted } from '../../base/errors.ts';
import { connectOutput } from './edit-outputs.ts';
import { type Edit, gone, optionIn, renamed, respelt, Source } from './edit-source.ts';
import { isOpenPin } from './open-pins.ts';
import { type Change, lineAfter, restated, type Statement } from './statements.ts';
import { benchName } from './write.ts';

/** What can be drawn, with its number of inputs. Where that is 2, it may be any larger number too. */
export const GATE_INPUTS = { AND: 2, OR: 2, XOR: 2, NAND: 2, NOR: 2, XNOR: 2, NOT: 1, BUF: 1, MUX: 3, DFF: 1 } as const;
export type GateType = keyof typeof GATE_INPUTS;

/** ABC reads a plain `MUX` with its data inputs the other way round. */
const spelling = (type: GateType): string => (type === 'MUX' ? 'MUX2' : type);

/** The parts that are more than a gate: how each is written, and the pins that it starts with. */
const CELLS = {
  TRI: { type: 'TRI', inputs: 2, options: [] },
  LATCH: { type: 'LATCH', inputs: 2, options: [] },
  D: { type: 'DFF', inputs: 1, options: ['clock'] },
  T: { type: 'TFF', inputs: 1, options: ['clock'] },
  JK: { type: 'JKFF', inputs: 2, options: ['clock'] },
} as const;

export type PartType = GateType | keyof typeof CELLS | 'INPUT' | 'OUTPUT' | 'CLOCK' | 'ZERO' | 'ONE';

const isCell = (type: PartType): type is keyof typeof CELLS => type in CELLS;

/** Where a wire ends. */
export interface Sink {
  /** The net that it reads now. */
  readonly net: string;
  /** The net that its gate drives. Without one, it is a primary output. */
  readonly reader?: string;
  /** How many earlier pins of that gate read the same net. */
  readonly repeat?: number;
}

/** Adds a part that is not wired to anything. */
export function addPart(text: string, type: PartType): Edit {
  const source = new Source(text);
  if (type === 'INPUT' || type === 'OUTPUT') {
    const port = type === 'INPUT' ? source.fresh('in', 'abcdef') : source.fresh('out', 'yz');
    return source.apply([source.declare(type, port)], port);
  }
  if (type === 'CLOCK') {
    const clock = source.has('ck') ? source.fresh('ck') : 'ck';
    return source.apply([source.declare(type, clock)], clock);
  }
  const holdsState = type === 'DFF' || (isCell(type) && type !== 'TRI');
  const net = source.fresh(holdsState ? 'q' : 'g');
  const append = (line: string): Edit => source.apply([lineAfter(source.text, undefined, line)], net);
  if (type === 'ZERO' || type === 'ONE') return append(`${net} = ${type === 'ONE' ? 'vdd' : 'gnd'}`);
  if (!isCell(type)) return append(source.gate(net, spelling(type), [], GATE_INPUTS[type]));
  const cell = CELLS[type];
  const pins = [...source.pins([], cell.inputs), ...cell.options.map((option) => `${option}=${source.fresh('?')}`)];
  return append(`${net} = ${cell.type}(${pins.join(', ')})`);
}

/** The pins that a flip-flop or latch can do without. `inverse` is its second output. */
export type OptionalPin = 'clock' | 'enable' | 'reset' | 'set' | 'inverse';

const optionsOf = (type: string): OptionalPin[] =>
  type === 'LATCH' ? ['reset', 'set'] : /^(DFF[01]?|TFF|JKFF)$/.test(type) ? ['clock', 'enable', 'reset', 'set'] : [];

/** The optional pins of the flip-flop or latch that drives `net`, and whether it has each. Other parts have none. */
export function optionalPins(text: string, net: string): [OptionalPin, boolean][] {
  const source = new Source(text);
  const [statement] = source.definitions(net);
  const options = optionsOf(statement?.type ?? '');
  if (options.length === 0) return [];
  const written = source.text.slice(statement.start, statement.end);
  const has = (pin: OptionalPin): boolean =>
    pin === 'inverse' ? statement.outputs.length > 1 : optionIn(written, pin) !== undefined;
  return [...options, 'inverse' as const].map((pin) => [pin, has(pin)]);
}

/** Gives a flip-flop or latch one more pin, which is open, or takes one away. */
export function setPin(text: string, net: string, pin: OptionalPin, isWanted: boolean): Edit {
  if (new Map(optionalPins(text, net)).get(pin) !== !isWanted) return { text };
  const source = new Source(text);
  const [{ start, end, outputs }] = source.definitions(net);
  const written = source.text.slice(start, end);
  const insert = (at: number, words: string): Edit => source.apply([{ start: at, end: at, text: words }]);
  const [first, inverse] = outputs;
  if (pin === 'inverse' && isWanted) {
    const name = source.has(`${first.name}_n`) ? source.fresh(`${first.name}_n`) : `${first.name}_n`;
    return insert(first.end, `, ${benchName(name)}`);
  }
  if (pin === 'inverse')
    return source.apply(
      [{ start: first.end, end: inverse.end, text: '' }, ...unwired(source, new Set([inverse.name]), [])],
      first.name,
    );
  if (isWanted) return insert(start + written.lastIndexOf(')'), `, ${pin}=${source.fresh('?')}`);
  const options = (pin === 'clock' ? ['clock', 'edge'] : [pin])
    .map((key) => optionIn(written, key))
    .filter((match) => match !== undefined);
  return source.apply(
    options.map(({ index, 0: words }) => ({ start: start + index, end: start + index + words.length, text: '' })),
  );
}

/** Leaves open the pins that read these nets, in all statements but those that are `leaving`. */
const unwired = (source: Source, nets: ReadonlySet<string>, leaving: readonly Statement[]): Change[] =>
  source.statements
    .filter((statement) => statement.outputs.length > 0 && !leaving.includes(statement))
    .flatMap((statement) => statement.nets.filter(({ name }) => nets.has(name)))
    .map((token) => respelt(token, source.fresh('?')));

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
  if (sink.reader === undefined) return connectOutput(source, sink.net, net);
  const pins = source.definitions(sink.reader).flatMap(({ nets }) => nets.filter(({ name }) => name === sink.net));
  return source.apply([respelt(pins[sink.repeat ?? 0] ?? gone(sink.reader), net ?? source.fresh('?'))]);
}

/** Makes the three-state driver of `net` drive `bus` instead, beside the drivers that the bus has. */
export function joinBus(text: string, net: string, bus: string): Edit {
  const source = new Source(text);
  const isBus = (name: string): boolean => source.definitions(name)[0]?.type === 'TRI';
  if (net === bus || !isBus(net) || !isBus(bus)) throw new InputError('Only three-state drivers can share a wire.');
  const repeated = source.declarations('OUTPUT', bus).length > 0 ? source.undeclare('OUTPUT', net) : [];
  return { text: renamed(new Source(source.apply(repeated).text), new Map([[net, bus]])).text, net: bus };
}

export function rename(text: string, was: string, net: string): Edit {
  const source = new Source(text);
  if (net === was) return { text };
  if (!source.has(was)) gone(was);
  if (source.has(net)) throw new InputError(`There is a net called ${quoted(net)} already.`);
  if (net === '' || isOpenPin(net) || /\p{Cc}/u.test(net))
    throw new InputError(`A net cannot be called ${quoted(net)}.`);
  return renamed(source, new Map([[was, net]]), net);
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
  return source.apply([restated(source.text, statement, source.gate(net, spelling(type), inputs, wanted))]);
}

/** Takes out whatever drives `net`, and leaves open the pins and outputs that it fed. Without a driver, all goes. */
export function remove(text: string, net: string): Edit {
  const source = new Source(text);
  const definitions = source.definitions(net);
  const nets = new Set([net, ...definitions.flatMap(({ outputs }) => outputs.map(({ name }) => name))]);
  const drivers = [
    ...definitions.map((one) => restated(source.text, one, '')),
    ...source.undeclare('INPUT', net),
    ...source.undeclare('CLOCK', net),
  ];
  const pins = unwired(source, nets, definitions);
  return source.apply([...pins, ...(drivers.length > 0 ? drivers : source.undeclare('OUTPUT', net))]);
}
