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
} from '../../circuit/cells/expression.ts';
import { type CellType, type ClockedStorage, type Component, OPEN } from '../cell-type.ts';
import type { Design } from '../design.ts';
import { overNets } from '../shared-nets.ts';
import { type ClockNetwork, isCombinational, type Phases } from './network.ts';

/**
 * Takes the clocks out of a design whose flip-flops all capture on the same edge of its clock inputs. A clock gate
 * becomes an enable, and what served only clock pins goes. Returns the inputs that went.
 */
export function removeClocks(design: Design, network: ClockNetwork): number[] {
  const remover = new ClockRemover(design, network);
  for (const component of design.components.slice()) remover.unclock(component);
  return remover.prune();
}

class ClockRemover {
  private readonly variants = new Map<CellType, Map<string, CellType>>();
  private readonly enables = new Map<string, Expression<number>>();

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
    const storage = type.storage.map(
      ({ clock, ...bit }): ClockedStorage =>
        bit.isLatch ? bit : withEnable(bit, and([bit.enable ?? ONE, ticks(clock)])),
    );
    component.type = type.model
      ? unclockedMemory(type, (type.portClocks ?? []).map(ticks))
      : this.variant(type, storage);
    component.inputs = component.type.inputs.map((pin) => nets.get(pin) as number);
  }

  /** Removes the gates and inputs of the clock network that nothing reads any longer. */
  prune(): number[] {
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
    return clocks;
  }

  /** When a clock pin sees an edge: in the frames in which its two phases differ. */
  private enableOf(clock: Expression<number>): Expression<number> {
    const key = JSON.stringify(clock);
    let known = this.enables.get(key);
    if (known === undefined) {
      const [low, high]: Phases = this.network.phasesOf(clock) ?? [ZERO, clock];
      known = constantOf(low) === 1 ? not(high) : xor([low, high]);
      this.enables.set(key, known);
    }
    return known;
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
