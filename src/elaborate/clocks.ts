import { listed } from '../base/words.ts';
import {
  and,
  constant,
  constantOf,
  type Expression,
  leavesOf,
  not,
  ONE,
  xor,
  ZERO,
} from '../circuit/cells/expression.ts';
import { type CellType, type ClockedStorage, type Component, OPEN } from './cell-type.ts';
import { ClockNetwork, isCombinational, type Phases } from './clock-network.ts';
import type { Design } from './design.ts';
import { overNets } from './shared-nets.ts';

/**
 * Makes a design cycle-based: every clock ticks once a frame, a gated clock becomes an enable, and what served only
 * clock pins goes. Returns the names of the inputs that went.
 */
export function removeClocks(design: Design): string[] {
  const pins = new Set<number>();
  for (const component of design.components)
    for (const pin of clockPinsOf(component.type)) pins.add(component.inputs[pin]);
  if (pins.size === 0) return [];
  const remover = new ClockRemover(design, new ClockNetwork(design, pins));
  for (const component of design.components.slice()) remover.unclock(component);
  remover.warn();
  return remover.prune();
}

const clockPins = new WeakMap<CellType, number[]>();

function clockPinsOf(type: CellType): number[] {
  if (type.storage.length === 0 && !type.portClocks && !type.gatedClock) return [];
  if (!clockPins.has(type)) {
    const pins = leavesOf([...type.storage.map((bit) => bit.clock), ...(type.portClocks ?? []), type.gatedClock]);
    clockPins.set(
      type,
      pins.map((pin) => type.inputs.indexOf(pin)),
    );
  }
  return clockPins.get(type) as number[];
}

class ClockRemover {
  private readonly variants = new Map<CellType, Map<string, CellType>>();
  private readonly enables = new Map<string, { falls: boolean; enable: Expression<number> }>();
  private readonly edges = new Set<boolean>();
  private readonly highLatches: string[] = [];

  constructor(
    private readonly design: Design,
    private readonly network: ClockNetwork,
  ) {}

  /** Gives a component a type without clock pins, and a pin for each gated clock. */
  unclock(component: Component): void {
    const { design, network } = this;
    const { type, inputs } = component;
    if (isCombinational(component) || (type.model && !type.portClocks)) return;
    design.line = component.line;
    if (type.isBlackBox) {
      const kept = type.inputs.map(
        (_, pin) => !network.phases.has(inputs[pin]) && !network.seesInputClock(inputs[pin]),
      );
      component.type = { ...type, inputs: type.inputs.filter((_, pin) => kept[pin]) };
      component.inputs = inputs.filter((_, pin) => kept[pin]);
      return;
    }
    const nets = new Map(type.inputs.map((pin, i) => [pin, inputs[i]]));
    const near = design.names[component.outputs.find((net) => net !== OPEN) ?? inputs[0]];
    const asPin = (enable: Expression<number>): Expression => {
      if (constantOf(enable) >= 0) return constant(constantOf(enable));
      let pin = 'EN';
      while (nets.has(pin)) pin += "'";
      nets.set(pin, design.netOf(enable, near));
      return pin;
    };
    const ticks = (clock?: Expression): Expression =>
      clock === undefined ? ONE : asPin(this.enableOf(overNets(component, clock)));
    const storage = type.storage.map(({ clock, ...bit }): ClockedStorage => {
      if (!bit.isLatch) return withEnable(bit, and([bit.enable ?? ONE, ticks(clock)]));
      const gate = overNets(component, bit.enable ?? ZERO);
      const phases = leavesOf([gate]).some((net) => network.seesInputClock(net)) ? network.phasesOf(gate) : undefined;
      if (!phases) return bit;
      // A frame is the low phase. A latch that opens in the high phase shows its data in the next, as a flip-flop does.
      if (constantOf(phases[0]) !== 0) return { ...bit, enable: asPin(phases[0]) };
      this.highLatches.push(near);
      return withEnable({ ...bit, isLatch: false }, asPin(phases[1]));
    });
    component.type = type.model
      ? unclockedMemory(type, (type.portClocks ?? []).map(ticks))
      : this.variant(type, storage);
    component.inputs = component.type.inputs.map((pin) => nets.get(pin) as number);
  }

  warn(): void {
    const { design, network } = this;
    const names = (nets: Iterable<number>): string => listed([...nets].map((net) => design.names[net]));
    const inputs = new Set(design.inputs);
    const derived = [...network.roots].filter((net) => !inputs.has(net));
    if (network.roots.size > 1)
      design.warn(`There are several clocks (${names(network.roots)}). All of them tick once a frame.`, 0);
    if (derived.length > 0)
      design.warn(`A clock that is no input ticks once a frame whatever drives it: ${names(derived)}.`, 0);
    if (network.doubtful.size > 0)
      design.warn(
        `No input of the gate on a clock pin is plainly the clock, so the gate acts as an enable: ${names(network.doubtful)}.`,
        0,
      );
    if (this.edges.size > 1)
      design.warn(
        'There are flip-flops on rising and on falling edges. All of them capture at the end of the frame.',
        0,
      );
    if (this.highLatches.length > 0)
      design.warn(`A latch that is open while the clock is high acts as a flip-flop: ${listed(this.highLatches)}.`, 0);
  }

  /** Removes the gates and inputs of the clock network that nothing reads any longer. */
  prune(): string[] {
    const { design, network } = this;
    const inNetwork = (net: number): boolean => net === OPEN || network.phases.has(net) || network.seesInputClock(net);
    const kept = new Uint8Array(design.components.length);
    const read = new Uint8Array(design.names.length);
    const pending = [...design.outputs];
    const keep = (index: number): void => {
      if (index < 0 || kept[index]) return;
      kept[index] = 1;
      for (const net of design.components[index].inputs) if (inNetwork(net)) pending.push(net);
    };
    for (const [index, component] of design.components.entries())
      if (!isCombinational(component) || !component.outputs.every(inNetwork)) keep(index);
    for (let net = pending.pop(); net !== undefined; net = pending.pop()) {
      read[net] = 1;
      keep(network.driver[net] ?? -1);
    }
    design.components = design.components.filter((_, index) => kept[index]);
    const clocks = design.inputs.filter((net) => inNetwork(net) && !read[net]);
    design.inputs = design.inputs.filter((net) => !inNetwork(net) || read[net]);
    return clocks.map((net) => design.names[net]);
  }

  /** When a clock pin sees an edge: in the frames in which its two phases differ. */
  private enableOf(clock: Expression<number>): Expression<number> {
    const key = JSON.stringify(clock);
    let known = this.enables.get(key);
    if (!known) {
      const [low, high]: Phases = this.network.phasesOf(clock) ?? [ZERO, clock];
      const falls = constantOf(low) === 1 || (constantOf(low) < 0 && constantOf(high) === 0);
      known = { falls, enable: constantOf(low) === 1 ? not(high) : xor([low, high]) };
      this.enables.set(key, known);
    }
    if (constantOf(known.enable) !== 0) this.edges.add(known.falls);
    return known.enable;
  }

  /** Instances that are clocked alike share one type, and so one model. */
  private variant(type: CellType, storage: ClockedStorage[]): CellType {
    if (!this.variants.has(type)) this.variants.set(type, new Map());
    const key = JSON.stringify(storage.map((bit) => [bit.isLatch, bit.enable]));
    let variant = this.variants.get(type)?.get(key);
    if (!variant) {
      const expressions = storage.flatMap(({ data, enable, reset, set }) => [data, enable, reset, set]);
      const used = leavesOf([...expressions, ...type.outputs.map(({ value }) => value)]);
      const added = used.filter((pin) => !type.inputs.includes(pin) && !storage.some((bit) => bit.name === pin));
      variant = { ...type, storage, inputs: [...type.inputs.filter((pin) => used.includes(pin)), ...added] };
      this.variants.get(type)?.set(key, variant);
    }
    return variant;
  }
}

const withEnable = (bit: ClockedStorage, enable: Expression): ClockedStorage => ({
  ...bit,
  enable: constantOf(enable) === 1 ? undefined : enable,
});

function unclockedMemory(type: CellType, ticks: readonly Expression[]): CellType {
  if (!type.model || !('writes' in type.model)) return type;
  const writes = type.model.writes.map((port, i) => {
    const gated = new Map(port.enable.map((enable) => [enable, and([enable, ticks[i]])]));
    return { ...port, enable: port.enable.map((enable) => gated.get(enable) as Expression) };
  });
  const inputs = [...type.model.inputs, ...leavesOf(ticks)];
  return { ...type, inputs, model: { ...type.model, inputs, writes }, portClocks: undefined };
}
