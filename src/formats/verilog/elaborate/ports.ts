// How the ports of a module meet the nets around its instance. A port and its connection are one net, as in a simulator.

import { quoted, suggestion } from '../../../base/errors.ts';
import { counted } from '../../../base/wording.ts';
import { Op } from '../../../circuit/op.ts';
import type { ScopePort } from '../../../circuit/structure.ts';
import { NO_NET } from '../../../circuit/structure.ts';
import { OPEN } from '../../../elaborate/cell-type.ts';
import type { Design } from '../../../elaborate/design.ts';
import { STRENGTH } from '../../../elaborate/design.ts';
import { isLevel, type Word } from '../../../elaborate/words/gates.ts';
import type { Port } from '../../cells/ports.ts';
import { isPowerName } from '../../text.ts';
import { ownBits } from '../expressions/context.ts';
import type { Evaluator } from '../expressions/evaluator.ts';
import type { Frame } from '../expressions/frame.ts';
import { type Slot, slotsOf, targetsOf, typeOfTargets } from '../expressions/parts.ts';
import { Driver, Signal } from '../expressions/signal.ts';
import type { Type } from '../expressions/types.ts';
import type { Direction, Instance, Module, Term } from '../syntax/tree.ts';
import type { Share } from './cells.ts';
import { drivenNets, netOfPin } from './wiring.ts';

/** A port as its module sees it. */
export interface InnerPort {
  readonly name: string;
  readonly direction: Direction;
  readonly type: Type;
  /** The lowest bit first. */
  readonly slots: readonly Slot[];
}

const positions = new WeakMap<Module, Map<string, number>>();

export function inPortOrder(
  evaluator: Evaluator,
  module: Module,
  { name, pins, actuals, more }: Instance,
): readonly (Term | undefined)[] {
  const { ports } = module;
  if (!pins && !more?.connectsRest) {
    if (actuals.length <= ports.length) return actuals;
    evaluator.fail(
      `Module ${quoted(module.name)} has ${counted(ports.length, 'port')}, but ${quoted(name)} connects ${actuals.length}.`,
    );
  }
  if (!positions.has(module)) positions.set(module, new Map(ports.map((port, at) => [port.name, at])));
  const ordered: (Term | undefined)[] = [];
  for (const [at, pin] of (pins ?? []).entries()) {
    const position = positions.get(module)?.get(pin);
    if (position === undefined) {
      if (isPowerName(pin)) continue;
      evaluator.fail(
        `Module ${quoted(module.name)} has no port ${quoted(pin)}.${suggestion(
          pin,
          ports.map((port) => port.name),
        )}`,
      );
    } else if (position in ordered && !isPowerName(pin))
      evaluator.fail(`Port ${quoted(pin)} of ${quoted(name)} is connected twice.`);
    else ordered[position] = actuals[at];
  }
  if (more?.connectsRest)
    for (const [at, port] of ports.entries())
      if (!(at in ordered) && evaluator.find(port.name)) ordered[at] = port.name;
  return ordered;
}

export function innerPort(
  evaluator: Evaluator,
  frame: Frame,
  module: Module,
  { name, inner = name }: Module['ports'][number],
): InnerPort {
  return evaluator.within(frame, () => {
    const parts = typeof inner === 'string' && !module.declarations.has(inner) ? [] : targetsOf(evaluator, inner);
    const direction =
      parts[0]?.whole.declaration.direction ??
      evaluator.fail(`Port ${quoted(name)} of module ${quoted(module.name)} is declared neither input nor output.`);
    return {
      name,
      direction,
      type: typeOfTargets(evaluator, parts),
      slots: slotsOf(evaluator, parts).filter((slot) => slot !== undefined),
    };
  });
}

export function scopePort({ name, direction, slots }: InnerPort): ScopePort {
  return { name, direction, nets: slots.map(({ signal, offset }) => signal.usedNet(offset)).reverse() };
}

/** Connects `port` of the instance called `instance`. The evaluator is in the frame around it. */
export function connect(evaluator: Evaluator, port: InnerPort, actual: Term, instance: string, share?: Share): void {
  const { design, gates } = evaluator;
  const { direction, type, slots } = port;
  const near = `${instance}.${port.name}`;
  const shareOf = <Piece>(whole: readonly Piece[]): readonly Piece[] => {
    if (!share || whole.length === type.width) return whole;
    if (whole.length !== type.width * share.count)
      evaluator.fail(
        `The connection of port ${quoted(port.name)} fits neither one instance of the array nor all ${share.count} of them.`,
      );
    return whole.slice((share.count - 1 - share.at) * type.width, (share.count - share.at) * type.width);
  };
  const own = (): Word => shareOf(ownBits(evaluator.operand(actual)));
  const isUnsized = typeof actual === 'object' && actual.kind === 'number' && !actual.isSized;
  if (typeof actual === 'string') warnIfImplicit(evaluator, actual, port, instance);
  let nets: readonly number[];
  if (direction === 'input')
    nets = (share && !isUnsized ? own() : evaluator.assigned(actual, type)).map((bit) =>
      netOfPin(evaluator, bit, near),
    );
  else if (isDrivable(evaluator, actual)) nets = shareOf(drivenNets(evaluator, actual).nets);
  else if (direction === 'inout')
    nets = own()
      .slice(0, type.width)
      .map((bit) => netOfPin(evaluator, bit, near));
  else
    nets = own().map((bit) =>
      typeof bit === 'number'
        ? bit
        : isLevel(bit) || bit.op === Op.Unknown
          ? OPEN
          : evaluator.fail(`Output ${quoted(port.name)} of ${quoted(instance)} is connected to an expression.`),
    );
  for (const [at, { signal, offset }] of slots.entries()) {
    const outer = nets[at] ?? OPEN;
    if (outer === OPEN) continue;
    if (direction === 'input') signal.markDriven(offset, Driver.Continuous);
    // A variable keeps its own value, whatever else drives the net outside.
    const staysApart = direction === 'output' && signal.declaration.isVariable && design.netKinds.has(outer);
    const net = signal.net(offset, staysApart ? undefined : outer);
    if (net !== outer) design.assign(outer, net);
  }
  const top = slots[slots.length - 1];
  if (direction === 'output')
    for (const net of nets.slice(slots.length)) {
      gates.budget.keep();
      if (net === OPEN) continue;
      if (type.isSigned) design.assign(net, top.signal.net(top.offset));
      else design.gate(net, Op.Zero, []);
    }
}

/** Netlists leave one-bit nets undeclared on purpose, so there only a wider port suggests a slip. */
function warnIfImplicit(evaluator: Evaluator, name: string, port: InnerPort, instance: string): void {
  const { width } = port.type;
  if (width === 1 && !evaluator.gates.namesExpressions) return;
  for (let frame: Frame | undefined = evaluator.frame; frame; frame = frame.parent)
    if (frame.names.declarations.has(name)) return;
  const { unit } = evaluator.frame;
  const entity = evaluator.entity(name);
  if (!unit || !(entity instanceof Signal) || entity.declaration.line !== 0 || entity.type.width > 1) return;
  const hint = suggestion(name, [...unit.module.declarations.keys()]);
  const misfit = width > 1 ? `, but port ${quoted(port.name)} of ${quoted(instance)} has ${width}` : '';
  if (misfit || hint)
    evaluator.warn(`${quoted(name)} is not declared, so it is an implicit net of one bit${misfit}.${hint}`);
}

function isDrivable(evaluator: Evaluator, term: Term): boolean {
  if (typeof term === 'string') return evaluator.entity(term) instanceof Signal;
  if (term.kind === 'concatenation') return !term.times && term.of.every((part) => isDrivable(evaluator, part));
  return term.kind === 'member' || term.kind === 'index' || term.kind === 'slice';
}

/** An input without a connection floats, unless it has a default or `unconnected_drive` pulls it. */
export function leaveOpen(
  evaluator: Evaluator,
  frame: Frame,
  { unconnected }: Module,
  { direction, slots, type }: InnerPort,
): void {
  if (direction !== 'input') return;
  const value = slots[0]?.signal.declaration.value;
  const bits = value === undefined ? undefined : evaluator.within(frame, () => evaluator.assigned(value, type));
  for (const [at, { signal, offset }] of slots.entries())
    if (bits) evaluator.emitter.drive(signal.net(offset), bits[at]);
    else if (unconnected) evaluator.design.pull(signal.net(offset), Number(unconnected === 'pull1'), STRENGTH.pull);
}

/** The signals of the top module's interfaces, once all is elaborated. What the design drives is an output, and what it only reads an input. */
export function interfacePorts(design: Design, interfaces: readonly (Frame | undefined)[]): Port[] {
  const signals = interfaces.flatMap((frame) => frame?.unit?.signals ?? []);
  const driven = new Set(signals.length > 0 ? design.components.flatMap(({ outputs }) => [...outputs]) : []);
  return signals.flatMap((signal) =>
    Array.from({ length: signal.type.width }, (_, position) => signal.usedNet(signal.type.width - 1 - position))
      .filter((net) => net !== NO_NET)
      .map((net): Port => ({ direction: driven.has(net) ? 'output' : 'input', nets: [net] })),
  );
}
