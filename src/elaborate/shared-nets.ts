import { quoted } from '../base/errors.ts';
import { listed } from '../base/words.ts';
import {
  and,
  constant,
  constantOf,
  type Expression,
  not,
  ONE,
  or,
  substituted,
  unknown,
} from '../circuit/cells/expression.ts';
import { type BusModel, busModel, type Driver, wireModel } from '../circuit/cells/models.ts';
import { type CellType, type Component, OPEN } from './cell-type.ts';
import type { Design, NetKind } from './design.ts';

const [LONGEST_PATH, MOST_PATHS] = [500, 100_000];

interface NetDriver extends Driver<number> {
  readonly from: Component;
}

/** An expression over a component's pins, as one over its nets. */
export function overNets({ type, inputs }: Component, expression: Expression): Expression<number> {
  return substituted(expression, (pin) => inputs[type.inputs.indexOf(pin)]);
}

/** Gives each net with a tri-state driver, or with several drivers, one cell that drives it in their place. */
export function resolveSharedNets(design: Design): void {
  const { components, netKinds, names } = design;
  // A tri-state output counts twice, so that more than one means that a net is shared.
  const counts = new Int32Array(names.length);
  for (const { type, outputs } of components)
    for (let pin = 0; pin < outputs.length; pin++)
      if (outputs[pin] !== OPEN) counts[outputs[pin]] += type.outputs[pin].enable === undefined ? 1 : 2;
  const drivers = new Map<number, NetDriver[]>();
  for (const [net, kind] of netKinds) if (counts[net] === 0 && kind.startsWith('pull')) drivers.set(net, []);
  const copies = new Map<number, number>();
  for (const component of components)
    for (let pin = 0; pin < component.outputs.length; pin++) {
      const net = component.outputs[pin];
      if (net !== OPEN && counts[net] === 1 && component.type.plain === 'wire') copies.set(net, component.inputs[0]);
      if (net === OPEN || counts[net] < 2) continue;
      if (!drivers.has(net)) drivers.set(net, []);
      drivers.get(net)?.push(detach(design, component, pin));
    }

  const wired: string[] = [];
  const inputs = new Set(design.inputs);
  for (const [net, own] of drivers) {
    design.line = own[0]?.from.line ?? 0;
    if (inputs.has(net)) {
      if (own.length > 0) design.fail(`Net ${quoted(names[net])} is an input, but something inside drives it.`);
      continue;
    }
    const all = throughWires(design, net, drivers, copies).filter(({ enable }) => constantOf(enable) !== 0);
    const kind = netKinds.get(net);
    if (all.filter(({ enable }) => constantOf(enable) === 1).length > 1 && kind !== 'and' && kind !== 'or')
      wired.push(names[net]);
    drive(design, net, all, kind);
  }
  if (wired.length > 0)
    design.warn(`Several outputs are wired together, giving X where they disagree, on ${listed(wired)}.`, 0);
}

/** Takes an output off its net. */
function detach(design: Design, from: Component, pin: number): NetDriver {
  const { type, outputs } = from;
  const { value, enable } = type.outputs[pin];
  const isBuffer = type.plain === 'wire' || (enable !== undefined && type.storage.length === 0);
  outputs[pin] = isBuffer ? OPEN : design.newNet(design.names[outputs[pin]]);
  return {
    from,
    data: isBuffer ? overNets(from, value as Expression) : outputs[pin],
    enable: overNets(from, enable ?? ONE),
  };
}

/** The drivers of `net`, where a wire or a switch from another shared net stands for that net's drivers. */
function throughWires(
  design: Design,
  net: number,
  drivers: Map<number, NetDriver[]>,
  copies: Map<number, number>,
): NetDriver[] {
  const found: NetDriver[] = [];
  let steps = 0;
  const collect = (path: readonly number[], on: Expression<number>): void => {
    if (path.length > LONGEST_PATH || ++steps > MOST_PATHS)
      design.fail(`Too many wires and switches lead to net ${quoted(design.names[net])}.`);
    for (const driver of drivers.get(path[0]) ?? []) {
      const enable = and([on, driver.enable]);
      let source = driver.from.type.plain === 'wire' ? (driver.data as number) : OPEN;
      for (let length = 0; copies.has(source) && length < LONGEST_PATH; length++) source = copies.get(source) as number;
      if (!drivers.get(source)?.length) found.push({ ...driver, enable });
      else if (!path.includes(source)) collect([source, ...path], enable);
    }
  };
  collect([net], ONE);
  return found;
}

function drive(design: Design, net: number, drivers: readonly NetDriver[], kind?: NetKind): void {
  const pull = kind === 'pull0' ? 0 : kind === 'pull1' ? 1 : undefined;
  let all: readonly Driver<number>[] = drivers;
  if (drivers.length > 1 && (kind === 'and' || kind === 'or')) {
    const data =
      kind === 'and'
        ? and(all.map(({ data, enable }) => or([data, not(enable)])))
        : or(all.map(({ data, enable }) => and([data, enable])));
    all = [{ data, enable: or(all.map(({ enable }) => enable)) }];
  }
  const alwaysOn = all.every(({ enable }) => constantOf(enable) === 1);
  if (alwaysOn && all.length < 2) {
    design.assign(net, all[0]?.data ?? (pull === undefined ? unknown('floating') : constant(pull)));
    return;
  }
  const only = drivers.length === 1 ? drivers[0].from : undefined;
  const plain = alwaysOn ? wireModel(all.length) : busModel(all.length, pull);
  const model: BusModel = only?.type.storage.length === 0 ? { ...plain, type: only.type.type } : plain;
  const type: CellType = { type: model.type, inputs: model.inputs, outputs: [{ name: 'Y' }], storage: [], model };
  const pins = all.flatMap(({ data, enable }) => (alwaysOn ? [data] : [data, enable]));
  design.instance(
    type,
    pins.map((pin) => design.netOf(pin, design.names[net])),
    [net],
    only?.name,
  );
}
