import { quoted } from '../base/errors.ts';
import { listedNames } from '../circuit/buses.ts';
import {
  and,
  constant,
  constantOf,
  type Expression,
  not,
  ONE,
  opOf,
  or,
  substituted,
  unknown,
  ZERO,
} from '../circuit/cells/expression.ts';
import { type BusModel, busModel, type Driver, wireModel } from '../circuit/cells/models.ts';
import { Op } from '../circuit/op.ts';
import { type CellType, type Component, OPEN } from './cell-type.ts';
import { type Design, STRENGTH, type Strengths } from './design.ts';
import { driveInTwin, drivesInTwin, unbeatenInTwin } from './twin-nets.ts';

const [LONGEST_PATH, MOST_PATHS] = [500, 100_000];
const STRONG: Strengths = [STRENGTH.strong, STRENGTH.strong];

/** By strength, what a resistive switch leaves of it (IEEE 1364-2005, table 7-8). */
const REDUCED = [0, 1, 1, 2, 2, 3, 5, 5];

interface NetDriver extends Driver<number> {
  /** Absent for a pull. */
  readonly from?: Component;
  readonly strengths: Strengths;
}

/** An expression over a component's pins, as one over its nets. */
export function overNets({ type, inputs }: Component, expression: Expression): Expression<number> {
  return substituted(expression, (pin) => inputs[type.inputs.indexOf(pin)]);
}

/** Gives each net with a tri-state driver, or with several drivers, one cell that drives it in their place. */
export function resolveSharedNets(design: Design): void {
  const { names, netKinds } = design;
  for (const [net, kind] of netKinds)
    if (kind.startsWith('pull')) design.pull(net, Number(kind === 'pull1'), STRENGTH.pull);
  const network = new SharedNets(design);
  const wired: string[] = [];
  for (const [net, own] of network.drivers) {
    const first = own.find(({ from }) => from)?.from;
    [design.line, design.scope] = [first?.line ?? 0, first?.scope ?? 0];
    if (network.inputs.has(net)) {
      if (own.some(({ from, strengths }) => from && Math.max(...strengths) >= STRENGTH.strong))
        design.fail(`Net ${quoted(names[net])} is an input, but something inside drives it.`);
      continue;
    }
    if (design.twin) {
      driveInTwin(design, net, network.reaching(net), network.wiredAs(net));
      continue;
    }
    const { drivers, pull } = strongest(network.reaching(net), network.wiredAs(net));
    if (drivers.filter(({ enable }) => constantOf(enable) === 1).length > 1) wired.push(names[net]);
    drive(design, net, drivers, pull);
  }
  if (wired.length > 0)
    design.warn(`Several outputs are wired together, giving X where they disagree, on ${listedNames(wired)}.`, 0);
}

/** Takes the drivers off the shared nets, and follows Z through wires, switches and choices. */
class SharedNets {
  readonly drivers = new Map<number, NetDriver[]>();
  readonly inputs: ReadonlySet<number>;
  /** By net, the index of its one driver among the components, or -1. */
  private readonly sole: Int32Array;
  private readonly driven = new Map<number, Expression<number>>();
  private depth = 0;

  constructor(private readonly design: Design) {
    const { components, names, strengths, pulls } = design;
    this.inputs = new Set(design.inputs);
    this.sole = new Int32Array(names.length).fill(-1);
    // An output that can be off counts twice, so that more than one means that a net is shared.
    const counts = new Int32Array(names.length);
    for (const [index, component] of components.entries()) {
      const { type, outputs } = component;
      for (let pin = 0; pin < outputs.length; pin++) {
        const net = outputs[pin];
        if (net === OPEN) continue;
        const own = strengths.size > 0 ? strengths.get(component) : undefined;
        const yields =
          pulls.size > 0 && pulls.has(net) && (own || type.plain === 'wire' || design.passing.has(component));
        const canBeOff = type.outputs[pin].enable !== undefined || (typeof own === 'object' && own.includes(0));
        counts[net] += canBeOff || yields ? 2 : 1;
        this.sole[net] = index;
      }
    }
    for (const net of pulls.keys()) if (counts[net] === 0) this.drivers.set(net, []);
    for (const component of components)
      for (let pin = 0; pin < component.outputs.length; pin++) {
        const net = component.outputs[pin];
        if (net === OPEN || counts[net] < 2) continue;
        if (!this.drivers.has(net)) this.drivers.set(net, []);
        this.drivers.get(net)?.push(this.detach(component, pin));
      }
    for (const [net, own] of this.drivers)
      for (const { value, strength } of pulls.get(net) ?? [])
        own.push({ data: constant(value), enable: ONE, strengths: [strength, strength] });
  }

  wiredAs(net: number): 'and' | 'or' | undefined {
    const kind = this.design.netKinds.get(net);
    return kind === 'and' || kind === 'or' ? kind : undefined;
  }

  /** The drivers of `net`, where a wire or a switch from another shared net stands for that net's drivers. */
  reaching(net: number): NetDriver[] {
    const { design } = this;
    let steps = 0;
    const collect = (path: readonly number[]): NetDriver[] => {
      if (path.length > LONGEST_PATH || ++steps > MOST_PATHS)
        design.fail(`Too many wires and switches lead to net ${quoted(design.names[net])}.`);
      return (this.drivers.get(path[0]) ?? []).flatMap((driver): NetDriver[] => {
        const { from, data, enable } = driver;
        const passing = from && design.passing.get(from);
        if (passing && design.twin) return [{ ...driver, enable: and([enable, drivesInTwin(data)]) }];
        if (passing) return [{ ...driver, enable: and([enable, passing((source) => this.isDriven(source))]) }];
        if (from?.type.plain !== 'wire') return [driver];
        const source = this.throughCopies(data as number);
        // A switch lets a strength through, and an assignment has one of its own.
        const isSwitch = from.type.inputs.length > 1;
        const isDirect = isSwitch && this.drivers.has(data as number);
        const passed = (strengths: Strengths): Strengths => {
          if (!isSwitch) return driver.strengths;
          const before = isDirect ? strengths : this.strengthsOf(design.components[this.sole[data as number]]);
          const [low, high] = before.map((strength) =>
            design.strengths.get(from) === 'reduced' ? REDUCED[strength] : Math.min(strength, STRENGTH.strong),
          );
          return [low, high];
        };
        const standsFor =
          this.drivers.has(source) && !this.inputs.has(source) && !this.wiredAs(source) && !this.wiredAs(net);
        if (standsFor && path.includes(source)) return [];
        const behind = standsFor ? collect([source, ...path]) : undefined;
        // Where strengths differ, on either side, the drivers must settle their own net before an assignment copies it.
        const levels = new Set(behind?.flatMap(({ strengths }) => strengths));
        const isEven = levels.size <= 1 && !levels.has(0) && new Set(passed(STRONG)).size === 1;
        if (!behind || (!isDirect && !isEven))
          return [{ ...driver, strengths: passed(STRONG), enable: and([enable, this.isDriven(source)]) }];
        return (design.twin ? unbeatenInTwin(behind) : behind).map((inner) => ({
          ...inner,
          strengths: passed(inner.strengths),
          enable: and([enable, inner.enable]),
        }));
      });
    };
    return collect([net]).filter(({ enable }) => constantOf(enable) !== 0);
  }

  private throughCopies(net: number): number {
    let source = net;
    for (let length = 0; length < MOST_PATHS && !this.drivers.has(source); length++) {
      const driver: Component | undefined = this.design.components[this.sole[source]];
      if (driver?.type.plain !== 'wire') break;
      [source] = driver.inputs;
    }
    return source;
  }

  /** When a net is not Z. On a loop of choices, or far down a chain of them, it counts as driven, and a Z is an X. */
  private isDriven(start: number): Expression<number> {
    const { design } = this;
    if (design.twin) return drivesInTwin(start);
    const net = this.throughCopies(start);
    if (this.inputs.has(net) || design.variables.has(net) || net >= this.sole.length || this.depth > LONGEST_PATH / 5)
      return ONE;
    let result = this.driven.get(net);
    if (result !== undefined) return result;
    this.driven.set(net, ONE);
    this.depth++;
    const driver: Component | undefined = design.components[this.sole[net]];
    if (this.drivers.has(net))
      result = or(
        this.reaching(net)
          .flatMap(byValue)
          .map(({ enable }) => enable),
      );
    else result = driver ? (design.passing.get(driver)?.((source) => this.isDriven(source)) ?? ONE) : ZERO;
    this.depth--;
    // A net of its own keeps an expression from growing with each choice on the way.
    if (typeof result === 'object' && constantOf(result) < 0)
      result = design.netOf(result, `${design.names[net]}$driven`);
    this.driven.set(net, result);
    return result;
  }

  private strengthsOf(component?: Component): Strengths {
    const own = component && this.design.strengths.get(component);
    return typeof own === 'object' ? own : STRONG;
  }

  /** Takes an output off its net. */
  private detach(from: Component, pin: number): NetDriver {
    const { design } = this;
    const { type, outputs } = from;
    const { value, enable } = type.outputs[pin];
    const isConstant = type.plain === 'gate' && (opOf(value ?? '') === Op.Zero || opOf(value ?? '') === Op.One);
    const isBuffer = type.plain === 'wire' || isConstant || (enable !== undefined && type.storage.length === 0);
    outputs[pin] = isBuffer ? OPEN : design.newNet(design.names[outputs[pin]]);
    return {
      from,
      data: isBuffer ? overNets(from, value as Expression) : outputs[pin],
      enable: overNets(from, enable ?? ONE),
      strengths: this.strengthsOf(from),
    };
  }
}

/** A driver whose 0 and 1 differ in strength is two drivers, and one without any strength is none. */
function byValue(driver: NetDriver): NetDriver[] {
  const { data, enable, strengths } = driver;
  if (strengths[0] === strengths[1]) return strengths[0] > 0 ? [driver] : [];
  return strengths.flatMap((strength, value): NetDriver[] => {
    const when = and([enable, value ? data : not(data)]);
    return strength > 0 && constantOf(when) !== 0
      ? [{ ...driver, data: constant(value), enable: when, strengths: [strength, strength] }]
      : [];
  });
}

/** Makes each driver give way to the stronger ones. The weakest is the `pull` if it is a constant that is always on. */
function strongest(all: readonly NetDriver[], wiredAs?: 'and' | 'or'): { drivers: NetDriver[]; pull?: number } {
  const split =
    all.length === 1 && !all[0].strengths.includes(0)
      ? [{ ...all[0], strengths: all[0].from ? STRONG : all[0].strengths }]
      : all.flatMap(byValue);
  const drivers: NetDriver[] = [];
  let isFree: Expression<number> = ONE;
  for (let strength: number = STRENGTH.supply; strength > 0 && constantOf(isFree) !== 0; strength--) {
    let peers = split.filter(({ strengths }) => strengths[0] === strength);
    if (peers.length === 0) continue;
    const value = constantOf(peers[0].data);
    if (value >= 0 && peers.every(({ data, enable }) => constantOf(data) === value && constantOf(enable) === 1))
      return { drivers, pull: value };
    const isOn = or(peers.map(({ enable }) => enable));
    if (peers.length > 1 && wiredAs) {
      const data =
        wiredAs === 'and'
          ? and(peers.map(({ data, enable }) => or([data, not(enable)])))
          : or(peers.map(({ data, enable }) => and([data, enable])));
      peers = [{ data, enable: isOn, strengths: STRONG }];
    }
    for (const peer of peers) drivers.push({ ...peer, enable: and([peer.enable, isFree]) });
    isFree = and([isFree, not(isOn)]);
  }
  return { drivers };
}

function drive(design: Design, net: number, drivers: readonly NetDriver[], pull?: number): void {
  const alwaysOn = drivers.every(({ enable }) => constantOf(enable) === 1);
  if (alwaysOn && drivers.length < 2) {
    design.assign(net, drivers[0]?.data ?? (pull === undefined ? unknown('floating') : constant(pull)));
    return;
  }
  const only = drivers.length === 1 && drivers[0].from?.type.type ? drivers[0].from : undefined;
  const plain = alwaysOn ? wireModel(drivers.length) : busModel(drivers.length, pull);
  const model: BusModel = only?.type.storage.length === 0 ? { ...plain, type: only.type.type } : plain;
  const type: CellType = { type: model.type, inputs: model.inputs, outputs: [{ name: 'Y' }], storage: [], model };
  const pins = drivers.flatMap(({ data, enable }) => (alwaysOn ? [data] : [data, enable]));
  design.instance(
    type,
    pins.map((pin) => design.netOf(pin, design.names[net])),
    [net],
    only?.name,
  );
}
