// Flip-flops and registers. All start unknown, unless their author gave them a value.

import {
  and,
  constant,
  constantOf,
  type Expression,
  leavesOf,
  mux,
  not,
  ONE,
  or,
  substituted,
  ZERO,
} from '../../../circuit/cells/expression.ts';
import { type CellType, OPEN } from '../../../elaborate/cell-type.ts';
import type { Register } from '../../../elaborate/design.ts';
import type { PartKind, Pin } from '../sheet.ts';
import { bitOfValue, type Signal, type Word } from './bit-vectors.ts';
import type { PartMaker } from './maker.ts';

/** When a part captures: on an edge of its clock, or all the while that the clock has a level. */
export type Trigger = 'rising' | 'falling' | 'high' | 'low';

const isLevel = (trigger: Trigger): boolean => trigger === 'high' || trigger === 'low';

export const activeClock = <Leaf extends string | number>(
  clock: Expression<Leaf>,
  trigger: Trigger,
): Expression<Leaf> => (trigger === 'falling' || trigger === 'low' ? not(clock) : clock);

/** The name of the stored bit in a flip-flop's expressions. */
export const STORED = 'IQ';

export const JK_NEXT: Expression = mux<string>(STORED, 'J', not('K'));

/** Expressions read the part's pins by name, and `STORED`. */
export interface FlipFlop {
  readonly type: string;
  readonly data: Expression;
  readonly trigger?: Trigger;
  readonly enable?: Expression;
  /** Asynchronous, and `reset` wins. */
  readonly reset?: Expression;
  readonly set?: Expression;
  readonly initial?: bigint;
  /** `Q` and `QN`, where they are not simply the stored bit and its inverse. */
  readonly shows?: readonly [Expression, Expression];
}

/** `CK`, `Q`, `QN` and the pins that the expressions read. One without `CK` is a latch that `enable` opens. */
export function flipFlop(pins: readonly Pin[], describe: FlipFlop | ((maker: PartMaker) => FlipFlop)): PartKind {
  const width = pins.find(({ name }) => name === 'Q')?.width ?? 1;
  const build = (maker: PartMaker): void => {
    const model = typeof describe === 'function' ? describe(maker) : describe;
    for (let bit = 0; bit < width; bit++) addBit(maker, model, bit);
  };
  return { pins, build, sign: width > 1 ? 'REGISTER' : undefined };
}

const unless = <T extends Expression<string | number>>(value: T, idle: number): T | undefined =>
  constantOf(value) === idle ? undefined : value;

function addBit(maker: PartMaker, model: FlipFlop, bit: number): void {
  const { type, trigger = 'rising', shows = [STORED, not(STORED)] } = model;
  const nets = new Map<string, number>();
  const resolved = (expression: Expression): Expression =>
    substituted(expression, (name): Expression => {
      if (name === STORED) return name;
      const word = maker.word(name);
      return substituted(word[bit] ?? word[0], (net) => {
        nets.set(name, net);
        return name;
      });
    });
  const isLatch = !maker.has('CK') || isLevel(trigger);
  // In both tools, data that comes on the clock's own wire is captured as it is after the edge.
  const afterEdge = (name: string): Expression => {
    if (isLatch || name === STORED || maker.nets(name)[bit] !== maker.nets('CK')[0]) return name;
    const isInverted = maker.word(name)[bit] !== maker.nets(name)[bit];
    const clockIsInverted = maker.bit('CK') !== maker.nets('CK')[0];
    return constant((trigger === 'rising') === (isInverted === clockIsInverted));
  };
  const data = resolved(substituted(model.data, afterEdge));
  const clock = maker.has('CK') ? activeClock(resolved('CK'), trigger) : ONE;
  const allowed = resolved(model.enable ?? ONE);
  const stored = {
    name: STORED,
    isLatch,
    data,
    clock: isLatch ? undefined : clock,
    enable: isLatch ? and([clock, allowed]) : unless(allowed, 1),
    reset: unless(resolved(model.reset ?? ZERO), 0),
    set: unless(resolved(model.set ?? ZERO), 0),
    initial: model.initial === undefined ? undefined : bitOfValue(model.initial, bit),
  };
  const outputs = ['Q', 'QN'].map((name, pin) => ({ name, value: resolved(shows[pin]) }));
  const [q, inverse] = [maker.nets('Q')[bit], maker.isWired('QN') ? maker.nets('QN')[bit] : OPEN];
  if (inverse === OPEN && !model.shows && !isLatch && !leavesOf([data]).includes(STORED)) {
    const overNets = (expression?: Expression): Signal | undefined =>
      expression === undefined ? undefined : substituted(expression, (pin) => nets.get(pin) as number);
    const [enable, reset, set] = [stored.enable, stored.reset, stored.set].map(overNets);
    maker.design.storage(q, { ...stored, data: overNets(data) as Signal, clock: overNets(clock), enable, reset, set });
    return;
  }
  const cell: CellType = { type, inputs: [...nets.keys()], outputs, storage: [stored] };
  maker.design.instance(cell, [...nets.values()], [q, inverse], maker.isLabelled ? maker.name : undefined);
}

interface Controls extends Pick<Register, 'enable' | 'reset'> {
  readonly trigger?: Trigger;
  /** By default the pin `CK`. */
  readonly clock?: Signal;
  readonly initial?: bigint;
}

/** Makes `nets` hold `data`. */
export function store(maker: PartMaker, nets: readonly number[], data: Word, controls: Controls = {}): void {
  const { trigger = 'rising', enable = ONE, reset = ZERO, initial } = controls;
  const clock = activeClock(controls.clock ?? maker.bit('CK'), trigger);
  const timing = isLevel(trigger) ? { clock: and([clock, enable]) } : { clock, enable: unless(enable, 1) };
  for (const [bit, net] of nets.entries())
    maker.design.storage(net, {
      isLatch: isLevel(trigger),
      data: data[bit],
      reset: unless(reset, 0),
      initial: initial === undefined ? undefined : bitOfValue(initial, bit),
      ...timing,
    });
}

/** What a flip-flop with the pins `S` and `R` takes, where `both` is for when both are 1. */
export const setOrReset = (both: Expression): Expression =>
  mux<string>('S', and([STORED, not('R')]), or([not('R'), both]));
