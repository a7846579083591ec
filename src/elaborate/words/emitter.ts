import { ONE as ALWAYS, constant, type Expression, mux, not, unknown } from '../../circuit/cells/expression.ts';
import { Op } from '../../circuit/op.ts';
import { NO_NET, type ScopePort } from '../../circuit/structure.ts';
import { TRI_STATE } from '../cell-type.ts';
import type { Design, Passing } from '../design.ts';
import { trimmed } from './arithmetic.ts';
import { formulaOf } from './formula.ts';
import { FourStateGates } from './four-state.ts';
import {
  type Bit,
  floats,
  Gate,
  type Gates,
  isLevel,
  ONE,
  type Operator,
  type Place,
  passesZ,
  Unknown,
  unbuffered,
  type Word,
  ZERO,
} from './gates.ts';
import { type Guarded, Splitter } from './guarded.ts';
import { Namer, nthName, wholeName } from './naming.ts';

const OPERATOR_NAMES: Readonly<Record<string, string>> = {
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  '%': 'remainder',
  '**': 'power',
  '?:': 'choose',
  '[]': 'select',
};

const nameOfOperator = (sign: string): string => OPERATOR_NAMES[sign] ?? (/<<|>>/.test(sign) ? 'shift' : 'compare');

/** A flip-flop that captures when `clock` rises or, without a clock, a latch that is open while it is enabled. */
export interface StoredBit extends Guarded {
  readonly clock?: Bit;
  readonly reset?: Bit;
  readonly set?: Bit;
  readonly initial?: number;
}

/** An output of a cell that enters the design only if something reads it. */
export class Demand extends Gate {
  constructor(
    place: Place,
    readonly meet: () => void,
  ) {
    super(Op.Input, [], place);
  }
}

/** Enters gates into a design, each once, and only those that a net needs. */
export class Emitter {
  /** By the name of an X source's net, why it is one. */
  readonly causes = new Map<string, string>();
  private readonly blocks = new Map<Operator, { scope: number }>();
  private readonly counts = new Map<string, number>();
  /** Nets that an operator's output drives directly. Other drivers may share them, so no gate reads them in its place. */
  private readonly shown = new Map<Gate, number>();
  /** By scope and then by operand. Each block has its own, or it would get ports that the file does not give it. */
  private readonly inverses = new Map<number, Map<number, number>>();
  /** By net, how many modules invert it. */
  private readonly inversions = new Map<number, number>();
  private readonly driven = new Map<Gate, number[]>();
  private readonly named: [Gate, number][] = [];
  private readonly namer = new Namer();
  private readonly splitter: Splitter;

  constructor(
    readonly design: Design,
    readonly gates: Gates,
  ) {
    this.splitter = new Splitter(gates);
  }

  /** A net that carries `value`. New ones are named after `near`, but an inverse is `~a` and a constant `1'b0`. */
  netOf(value: Bit, near: string): number {
    const bit = unbuffered(value);
    const known = this.existing(bit);
    if (known >= 0) return known;
    const gate = bit as Gate;
    gate.net = this.newNet(gate, near);
    this.emit(gate, gate.net, near);
    return gate.net;
  }

  /** The nets of a twin that are the results of expressions, and have the same names in the hardware. */
  soleResults(): number[] {
    return this.named.flatMap(([gate, net]) => (this.namer.isSoleResult(gate) ? net : []));
  }

  /** The nets that a gate drives in a twin. */
  netsOf(gate: Gate): readonly number[] {
    return this.driven.get(gate) ?? [];
  }

  /** Drives `net` with `value`, through a tri-state driver where that may be Z. `isSole` says that nothing else does. */
  drive(net: number, value: Bit, isSole = false): void {
    const { design } = this;
    const near = design.names[net];
    this.gates.budget.keep();
    if (floats(value)) {
      const { data, enable } = this.driverOf(value);
      if (enable === ZERO) design.float(net);
      else {
        const pins = [this.netOf(data, near), this.netOf(enable, near)];
        design.instance(TRI_STATE, pins, [net]);
        this.notePassing(data);
      }
      return;
    }
    const bit = unbuffered(value);
    if (typeof bit === 'number' || bit.net >= 0 || floats(bit)) {
      const source = this.netOf(bit, near);
      if (typeof value === 'number') design.assign(net, source);
      else design.gate(net, Op.Buf, [source]);
    } else if (isLevel(bit)) design.gate(net, bit.op, []);
    else {
      if (isSole || bit.op === Op.Input) bit.net = net;
      else if (bit.place.operator) this.shown.set(bit, net);
      this.emit(bit, net, near);
    }
    if (typeof value !== 'number' && value.choice) this.notePassing(value);
  }

  /** What a value that may be Z gives while it is not. */
  driverOf(value: Bit): Guarded {
    const { gates } = this;
    if (gates instanceof FourStateGates) return { data: gates.solid(value), enable: gates.not(gates.floats(value)) };
    return this.splitter.split(value, (bit) => bit instanceof Unknown && bit.floats, floats);
  }

  store(net: number, bit: StoredBit): void {
    const { design } = this;
    const near = design.names[net];
    this.gates.budget.keep();
    if (floats(bit.data)) {
      this.storeWithZ(net, bit);
      return;
    }
    const nameOf = (owner: string, role: string): string => (this.gates.namesExpressions ? `${owner}$${role}` : near);
    // The bits of a register share their controls.
    const pin = (role: string, value: Bit | undefined, idle?: Bit): number | undefined =>
      value === undefined || value === idle ? undefined : this.netOf(value, nameOf(wholeName(near), role));
    const isLatch = bit.clock === undefined;
    const data = this.netOf(bit.data, nameOf(near, 'next'));
    const [enable, reset, set] = [
      pin('enable', bit.enable, isLatch ? undefined : ONE),
      pin('reset', bit.reset, ZERO),
      pin('set', bit.set, ZERO),
    ];
    const clock = bit.clock === undefined ? enable : this.edgeOf(bit.clock, (edge) => this.netOf(edge, near));
    design.storage(net, {
      isLatch,
      data,
      clock,
      enable: isLatch ? undefined : enable,
      reset,
      set,
      initial: bit.initial,
    });
  }

  /** A clock as a pin or the inverse of one, so that a falling edge needs no gate. */
  edgeOf<Pin extends string | number>(clock: Bit, pinOf: (bit: Bit) => Expression<Pin>): Expression<Pin> {
    const bit = unbuffered(clock);
    return typeof bit !== 'number' && bit.op === Op.Not ? not(pinOf(bit.of[0])) : pinOf(bit);
  }

  /** Gives the operators' blocks their ports. Call it once all gates are in. */
  finish(): void {
    const { scopes } = this.design;
    const netOf = (value: Bit): number => {
      const bit = unbuffered(value);
      return typeof bit === 'number' ? bit : bit.net >= 0 ? bit.net : (this.shown.get(bit) ?? NO_NET);
    };
    const portOf = (name: string, direction: ScopePort['direction'], word: Word): ScopePort => {
      const nets = trimmed(trimmed(word), true).map(netOf);
      while (nets.at(-1) === NO_NET) nets.pop();
      return { name, direction, nets: nets.reverse() };
    };
    for (const [operator, { scope }] of this.blocks) {
      const { inputs, output } = operator;
      const formula = formulaOf(operator);
      const ports = [
        ...Object.entries(inputs).map(([name, word]) => portOf(name, 'input', word)),
        portOf('Y', 'output', output),
      ];
      scopes[scope] = {
        ...scopes[scope],
        ...(formula && { formula }),
        ports: ports.filter(({ nets }) => nets.length > 0),
      };
    }
  }

  /** A variable can hold Z, which takes a second stored bit: whether it drives. */
  private storeWithZ(net: number, bit: StoredBit): void {
    const { design, gates } = this;
    const { data, enable } = this.driverOf(bit.data);
    const [value, drives] = ['value', 'drives'].map((part) => design.newNet(`${design.names[net]}$${part}`));
    this.store(value, { ...bit, data });
    const isForced = gates.or([bit.reset ?? ZERO, bit.set ?? ZERO]);
    const initial = bit.initial === undefined ? undefined : 1;
    this.store(drives, { ...bit, data: enable, reset: undefined, set: isForced, initial });
    design.instance(TRI_STATE, [value, drives], [net]);
  }

  /** Tells the design that the last component is Z whenever it chooses a net that is. */
  private notePassing(value: Bit): void {
    if (!passesZ(value)) return;
    const { design } = this;
    const component = design.components[design.components.length - 1];
    if (component) design.passing.set(component, this.passingOf(value));
  }

  private passingOf(root: Bit): Passing {
    return (isDriven) => {
      const done = new Map<Bit, Expression<number>>();
      for (const pending: Bit[] = [root]; pending.length > 0; ) {
        const bit = pending[pending.length - 1];
        const choice = typeof bit === 'number' ? undefined : bit.choice;
        const open = choice?.slice(1).find((side) => !done.has(side));
        if (open !== undefined) pending.push(open);
        else {
          const [low = ALWAYS, high = ALWAYS] = choice?.slice(1).map((side) => done.get(side)) ?? [];
          if (typeof bit === 'number') done.set(bit, isDriven(bit));
          else done.set(bit, choice && low !== high ? mux(this.netOf(choice[0], 'select'), low, high) : low);
          pending.pop();
        }
      }
      return done.get(root) as Expression<number>;
    };
  }

  /** The net of a bit that needs no gate of its own or has one already, or else -1. */
  private existing(bit: Bit): number {
    if (typeof bit === 'number') return bit;
    if (bit.net >= 0) return bit.net;
    const { design } = this;
    if (isLevel(bit)) return design.netOf(constant(bit === ONE), '');
    const [operand] = bit.of;
    if (bit.op !== Op.Not || typeof operand !== 'number') return -1;
    const { line, scope } = design;
    this.enter(bit.place);
    const inverses = this.inverses.get(design.scope) ?? new Map<number, number>();
    bit.net = inverses.get(operand) ?? this.newInverse(operand, bit.place);
    this.inverses.set(design.scope, inverses.set(operand, bit.net));
    [design.line, design.scope] = [line, scope];
    return bit.net;
  }

  /** The first module to invert a net gets `~a`, and the next `(~a)_2`. */
  private newInverse(operand: number, { operator }: Place): number {
    const { design } = this;
    let name = `~${design.names[operand]}`;
    if (!operator) {
      const count = (this.inversions.get(operand) ?? 0) + 1;
      this.inversions.set(operand, count);
      if (count === 1) return design.netOf(not(operand), '');
      name = nthName(`(${name})`, count);
    }
    const net = design.newNet(name);
    design.gate(net, Op.Not, [operand]);
    return net;
  }

  private newNet(gate: Gate, near: string): number {
    const net = this.design.newNet(this.gates.namesExpressions ? this.namer.nameOf(gate, near) : near);
    if (this.design.twin && gate.place.origin) this.named.push([gate, net]);
    return net;
  }

  /** Without recursion, for a chain of carries or of cases is deep. */
  private emit(root: Gate, output: number, near: string): void {
    const { design } = this;
    const { line, scope } = design;
    const pending = [{ gate: root, net: output, fanin: [] as number[] }];
    while (pending.length > 0) {
      const { gate, net, fanin } = pending[pending.length - 1];
      if (fanin.length < gate.of.length) {
        const operand = unbuffered(gate.of[fanin.length]);
        let known = this.existing(operand);
        if (known < 0) {
          this.gates.budget.keep();
          known = (operand as Gate).net = this.newNet(operand as Gate, near);
          pending.push({ gate: operand as Gate, net: known, fanin: [] });
        }
        fanin.push(known);
        continue;
      }
      pending.pop();
      this.enter(gate.place);
      if (design.twin && gate.op >= Op.Read) this.driven.set(gate, [...this.netsOf(gate), net]);
      if (gate instanceof Demand) gate.meet();
      else if (gate instanceof Unknown) {
        design.assign(net, unknown(gate.kind));
        this.causes.set(design.names[net], gate.cause);
      } else design.gate(net, gate.op, fanin.slice());
    }
    [design.line, design.scope] = [line, scope];
  }

  /** Moves the design to `place`. */
  private enter({ line, scope, operator }: Place): void {
    const { design } = this;
    design.line = line;
    design.scope = scope;
    if (!operator) return;
    let block = this.blocks.get(operator);
    if (!block) {
      const noun = nameOfOperator(operator.sign);
      const count = (this.counts.get(`${scope} ${noun}`) ?? 0) + 1;
      this.counts.set(`${scope} ${noun}`, count);
      block = { scope: design.scopes.length };
      design.scopes.push({ name: `${noun}$${count}`, type: operator.sign, kind: 'operator', parent: scope, ports: [] });
      this.blocks.set(operator, block);
    }
    design.scope = block.scope;
  }
}
