import type { CellCover } from '../circuit/cells/cover.ts';
import {
  and,
  constant,
  type Expression,
  mux,
  not,
  type Operation,
  or,
  unknown,
  ZERO,
} from '../circuit/cells/expression.ts';
import {
  type BusModel,
  type CellModel,
  type LogicModel,
  logicModel,
  type MemoryModel,
  numbered,
  type Storage,
  sumOfProducts,
} from '../circuit/cells/models.ts';
import { LIMITS, pastLimit } from '../circuit/limits.ts';
import { Op } from '../circuit/op.ts';
import type { NetlistBuilder } from './builder.ts';

/** Inside a cell being lowered, a leaf is a pin's or stored bit's name, or the handle of a node already made. */
export type Term = Expression<string | number>;

export interface InstanceNames {
  /** The instance's own name. A memory's bits are named after it. */
  readonly name?: string;
  /** For each stored bit; by default the name of the net that shows it. */
  readonly flipFlops?: readonly (string | undefined)[];
}

/** Adds an instance of `model` as a cell of primitive nodes. `inputs` and `outputs` are a net for each pin. */
export function addCell(
  builder: NetlistBuilder,
  model: CellModel,
  inputs: ArrayLike<number>,
  outputs: ArrayLike<number>,
  names: InstanceNames = {},
  lowerArray = lowerMemory,
): void {
  const cell = {
    type: model.type,
    name: names.name,
    symbol: model.symbol,
    inputs: model.inputs.map((name, pin) => ({ name, net: inputs[pin] })),
    outputs: model.outputs.map((name, pin) => ({ name, net: outputs[pin] })),
    model,
    cover: 'cover' in model ? model.cover : undefined,
  };
  builder.cell(cell, (pins) => {
    const nodes = new CellNodes(builder, model.inputs, pins);
    if ('drivers' in model) lowerBus(nodes, model, outputs[0]);
    else if ('reads' in model) lowerArray(nodes, model, outputs, names.name ?? builder.nameOf(outputs[0]));
    else lowerLogic(nodes, model, outputs, names);
  });
}

export class CellNodes {
  readonly made = new Map<string | Operation<string | number>, number>();

  constructor(
    readonly builder: NetlistBuilder,
    names: readonly string[],
    pins: readonly number[],
  ) {
    for (let pin = 0; pin < pins.length; pin++) this.made.set(names[pin], pins[pin]);
  }

  /** The node that computes `term`: `target`, where one is given. */
  emit(term: Term, target?: number): number {
    const { builder } = this;
    const known = typeof term === 'number' ? term : this.made.get(term);
    if (known !== undefined) return target === undefined ? known : builder.gate(target, Op.Buf, [known]);
    const { op, of, kind = 'constant' } = term as Operation<string | number>;
    const fanin = of.map((operand) => this.emit(operand));
    const node = target ?? builder.inner();
    // Nothing inside may read an output net, for that would be a branch of the net, with faults of its own.
    if (target === undefined) this.made.set(term as Operation, node);
    return op === Op.Unknown ? builder.xSource(node, kind) : builder.gate(node, op, fanin);
  }
}

/** An asynchronous reset or set overrides `value`. */
const forced = ({ reset = ZERO, set = ZERO }: Storage, value: Term): Term => and([or([value, set]), not(reset)]);

function lowerLogic(nodes: CellNodes, model: LogicModel, outputs: ArrayLike<number>, names: InstanceNames): void {
  const { builder } = nodes;
  const states = model.storage.map((bit) => {
    const state = builder.inner();
    const held = bit.isLatch ? mux<string | number>(bit.enable ?? ZERO, state, bit.data, Op.Hold) : state;
    nodes.made.set(bit.name, state);
    const shown = nodes.emit(forced(bit, held));
    if (shown !== state) builder.shows(shown, state, bit.isLatch);
    nodes.made.set(bit.name, shown);
    return state;
  });
  for (let pin = 0; pin < model.functions.length; pin++) nodes.emit(model.functions[pin], outputs[pin]);
  for (const [index, bit] of model.storage.entries()) {
    const { enable, data, clock, initial, scannable, hidden } = bit;
    const next = bit.isLatch ? bit.name : forced(bit, enable ? mux(enable, bit.name, data, Op.Hold) : data);
    const shownOn = model.functions.indexOf(bit.name);
    const name = names.flipFlops?.[index] ?? builder.nameOf(outputs[Math.max(shownOn, 0)]);
    const captured = builder.flipFlop(states[index], nodes.emit(next), { name, initial, scannable, hidden });
    if (clock !== undefined) builder.clocked(states[index], [{ clock: nodes.emit(clock), data: captured }]);
  }
}

/** Dehbashi et al., section IV: a bus gives an X when no driver is on, or when those that are on disagree. */
function lowerBus(nodes: CellNodes, { drivers, pull }: BusModel, output: number): void {
  const shared = (term: Term): Term => (typeof term === 'object' && term.of.length > 0 ? nodes.emit(term) : term);
  let [any, several]: Term[] = [ZERO, ZERO];
  for (const { enable } of drivers) {
    several = shared(or([several, and([any, enable])]));
    any = shared(or([any, enable]));
  }
  const high = or(drivers.map(({ data, enable }) => and([enable, data])));
  const low = or(drivers.map(({ data, enable }) => and([enable, not(data)])));
  const driven = pull === 1 ? not(low) : pull === undefined && drivers.length === 1 ? drivers[0].data : high;
  // `several` adds nothing to the function. It lets the name of an unknown through when one driver alone is on.
  const fought = mux(and<string | number>([several, high, low]), driven, unknown('contention'));
  nodes.emit(pull === undefined ? mux(any, unknown('floating'), fought) : fought, output);
}

/** Carter et al., section 2: a write is a latch for each bit, and a read with an unknown address gives X. */
function lowerMemory(nodes: CellNodes, model: MemoryModel, outputs: ArrayLike<number>, name: string): void {
  const { builder } = nodes;
  const { words, width, first, initial, reads, writes } = model;
  if (words * width > LIMITS.memoryBits) builder.fail(pastLimit('The memory is larger', LIMITS.memoryBits, 'bits'));
  const inverses = writes.map(({ address }) => address.map(not));
  const bits: Term[] = [];
  for (let word = 0; word < words; word++) {
    const enables = writes.map(({ address, enable }, port) => {
      const index = first + word;
      const literals = address.map((line, i) => (Math.floor(index / 2 ** i) % 2 ? line : inverses[port][i]));
      const addressed = index < 2 ** address.length ? and(literals) : ZERO;
      const byEnable = new Map([...new Set(enable)].map((line) => [line, and([line, addressed])]));
      return enable.map((line) => byEnable.get(line) as Term);
    });
    for (let bit = 0; bit < width; bit++) {
      const value = initial[word * width + bit];
      if (writes.length === 0) {
        bits.push(value < 2 ? constant(value) : unknown('constant'));
        continue;
      }
      const state = builder.inner();
      let next: Term = state;
      for (const [port, { data }] of writes.entries()) next = mux(enables[port][bit], next, data[bit], Op.Hold);
      builder.flipFlop(state, nodes.emit(next), { name: `${name}[${first + word}][${bit}]`, initial: value });
      if (writes.some(({ clock }) => clock !== undefined))
        builder.clocked(
          state,
          writes.map(({ clock, data }, port) => ({
            clock: clock === undefined ? undefined : nodes.emit(clock),
            enable: nodes.emit(enables[port][bit]),
            data: nodes.emit(data[bit]),
          })),
        );
      bits.push(state);
    }
  }
  for (const [port, address] of reads.entries())
    for (let bit = 0; bit < width; bit++) {
      const outOfRange = unknown('constant');
      const read = (lines: number, from: number): Term => {
        if (from >= first + words || from + 2 ** lines <= first) return outOfRange;
        if (lines === 0) return bits[(from - first) * width + bit];
        return mux(address[lines - 1], read(lines - 1, from), read(lines - 1, from + 2 ** (lines - 1)), Op.Read);
      };
      nodes.emit(read(address.length, 0), outputs[port * width + width - 1 - bit]);
    }
}

/** Drives `output` with a sum of products over `inputs`, cube by cube as the file has it. */
export function addCover(
  builder: NetlistBuilder,
  output: number,
  inputs: readonly number[],
  cover: CellCover,
  type: string,
  pinNames: readonly string[] = numbered('A', inputs.length),
): void {
  addCell(builder, { ...logicModel(type, pinNames, ['Y'], [sumOfProducts(cover, pinNames)]), cover }, inputs, [output]);
}
