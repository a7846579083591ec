/**
 * Finds a design's clock inputs, and readies its clock pins. Where every flip-flop captures on the same edge of the
 * inputs, a frame is exactly one step, so `plain.ts` takes the clocks out and the netlist costs nothing extra. Any other
 * design keeps its clock pins as signals, for `time/` to unroll.
 */
import { quoted } from '../../base/errors.ts';
import {
  constant,
  constantOf,
  type Expression,
  leavesOf,
  mux,
  not,
  substituted,
} from '../../circuit/cells/expression.ts';
import type { Clocking, ClockMode } from '../../circuit/clocking.ts';
import { type CellType, type Component, OPEN, passedPin } from '../cell-type.ts';
import type { Design } from '../design.ts';
import { overNets } from '../shared-nets.ts';
import { ClockNetwork, isCombinational } from './network.ts';
import { removeClocks } from './plain.ts';

/** A design's clock inputs, as nets. */
export interface ClockInputs {
  /** Those that are still in the design, and rise and fall within a frame. */
  readonly ticking: readonly number[];
  /** Those of `ticking` that feed only clock pins. */
  readonly columnless: readonly number[];
  /** Those that were taken out. */
  readonly gone: readonly number[];
  readonly clocking?: Clocking;
}

export function prepareClocks(design: Design, mode: ClockMode): ClockInputs {
  const clocked = design.components.filter(({ type }) => clocksOf(type).length > 0 || type.gatedClock);
  const watches = design.components.some(({ type }) => type.storage.some((bit) => bit.watchesData));
  const declared = design.declaredClocks;
  for (const name of declared?.clocks ?? [])
    if (!design.inputs.some((net) => design.names[net] === name))
      design.fail(`The attribute xlens_clocks names ${quoted(name)}, which is no input.`, 0);
  if (clocked.length === 0 && !declared) return { ticking: [], columnless: [], gone: [] };
  const pins = new Set<number>();
  for (const { type, inputs } of clocked)
    for (const pin of leavesOf([...clocksOf(type), type.gatedClock])) pins.add(inputs[type.inputs.indexOf(pin)]);
  const network = new ClockNetwork(design, pins);
  const gates = design.components.flatMap((component) => latchGatesOf(component, network));
  for (const signal of [...pins, ...gates]) network.phasesOf(signal);
  const roots = design.inputs.filter((net) => declared?.clocks.includes(design.names[net]) ?? network.roots.has(net));
  const edges = clocked.flatMap((component) =>
    clocksOf(component.type).map((clock) => edgeOf(component, clock, network)),
  );
  const rising = new Set(edges.flatMap((edge) => (edge && !edge.falls ? edge.net : [])));
  const falling = new Set(edges.flatMap((edge) => (edge?.falls ? edge.net : [])));
  const named = (nets: readonly number[]): string[] => nets.map((net) => design.names[net]);
  const clocking = {
    mode,
    inputs: named(roots),
    falling: named(roots.filter((net) => falling.has(net) && !rising.has(net))),
  };

  const isRoot = new Set(roots);
  const allFromInputs = [...rising, ...falling].every((net) => isRoot.has(net) || network.isConstant(net));
  const oneEdge = !edges.includes(undefined) && (rising.size === 0 || falling.size === 0);
  if (mode === 'cycle' && allFromInputs && oneEdge && gates.length === 0 && !watches && !declared) {
    const gone = removeClocks(design, network);
    return { ticking: roots.filter((net) => !gone.includes(net)), columnless: [], gone, clocking };
  }
  const data = netsOfData(design, network);
  const hasColumn = (net: number): boolean => declared?.columns?.includes(design.names[net]) ?? data.has(net);
  for (const component of clocked) component.type = withClockPins(component.type);
  if (mode === 'edges') return { ticking: [], columnless: [], gone: [], clocking };
  return { ticking: roots, columnless: roots.filter((net) => !hasColumn(net)), gone: [], clocking };
}

function clocksOf({ storage, portClocks = [] }: CellType): Expression[] {
  if (storage.length === 0 && portClocks.length === 0) return [];
  const clocks = [...storage.map((bit) => (bit.watchesData ? undefined : bit.clock)), ...portClocks];
  return clocks.filter((clock) => clock !== undefined);
}

/** The enables of a component's latches that a clock input reaches. */
function latchGatesOf(component: Component, network: ClockNetwork): Expression<number>[] {
  return component.type.storage.flatMap(({ isLatch, enable }) => {
    const gate = isLatch && enable !== undefined ? overNets(component, enable) : undefined;
    return gate !== undefined && leavesOf([gate]).some((net) => network.seesInputClock(net)) ? [gate] : [];
  });
}

/** The net and the edge on which a pin captures, behind buffers, inverters and clock gates that rest low. */
function edgeOf(
  component: Component,
  clock: Expression,
  network: ClockNetwork,
): { net: number; falls: boolean } | undefined {
  const passed = passedPin(clock);
  if (!passed) return undefined;
  let { net, inverted } = network.behindBuffers(component.inputs[component.type.inputs.indexOf(passed.pin)]);
  const falls = inverted !== passed.inverts;
  for (const seen = new Set<number>(); !seen.has(net); ) {
    seen.add(net);
    const gate = network.gateOf(net);
    if (!gate?.type.gatedClock) return { net, falls };
    if (constantOf(whileClockIs(gate.type, 0)) !== 0) return undefined;
    ({ net, inverted } = network.behindBuffers(gate.inputs[gate.type.inputs.indexOf(gate.type.gatedClock)]));
    if (inverted) return undefined;
  }
  return undefined;
}

/** What a clock gate gives at one level of its clock. */
const whileClockIs = ({ outputs, gatedClock }: CellType, level: number): Expression =>
  substituted(outputs[0].value ?? 'Y', (pin) => (pin === gatedClock ? constant(level) : pin));

/** The nets that reach an output, or a pin that is neither a clock nor a latch's enable, through gates alone. */
function netsOfData(design: Design, network: ClockNetwork): Set<number> {
  const data = new Set(design.outputs);
  for (const component of design.components) {
    const { type, inputs } = component;
    if (isCombinational(component) || type.isBlackBox) continue;
    const read = type.storage.flatMap(({ isLatch, data, enable, reset, set }) => [
      data,
      isLatch ? undefined : enable,
      reset,
      set,
    ]);
    const pins = type.model?.inputs ?? leavesOf([...read, ...type.outputs.map(({ value }) => value)]);
    for (const pin of pins) data.add(inputs[type.inputs.indexOf(pin)] ?? OPEN);
  }
  for (const net of data) for (const read of (net !== OPEN && network.gateOf(net)?.inputs) || []) data.add(read);
  return data;
}

const typesWithClockPins = new WeakMap<CellType, CellType>();

/** Gives a memory's model its clock pins, and a clock gate the latch that holds its enable while its clock is active. */
function withClockPins(type: CellType): CellType {
  const { model, portClocks, gatedClock, inputs, outputs } = type;
  if (model && portClocks && 'writes' in model) {
    const writes = model.writes.map((port, i) => ({ ...port, clock: portClocks[i] }));
    return { ...type, model: { ...model, inputs, writes } };
  }
  if (!gatedClock) return type;
  if (!typesWithClockPins.has(type)) {
    const [low, high] = [whileClockIs(type, 0), whileClockIs(type, 1)];
    const restsLow = constantOf(low) >= 0;
    const latch = {
      name: 'IQ',
      isLatch: true,
      hidden: true,
      data: restsLow ? high : low,
      enable: restsLow ? not(gatedClock) : gatedClock,
    };
    const value = restsLow ? mux(gatedClock, low, 'IQ') : mux(gatedClock, 'IQ', high);
    typesWithClockPins.set(type, { ...type, outputs: outputs.with(0, { ...outputs[0], value }), storage: [latch] });
  }
  return typesWithClockPins.get(type) as CellType;
}
