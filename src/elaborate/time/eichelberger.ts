// Eichelberger, "Hazard Detection in Combinational and Sequential Switching Circuits": algorithms A and B, as gates.
// A finds every net that may change under some delays on the gates and wires, and B those that then come to rest.
import { isInverting, Op } from '../../circuit/op.ts';
import { isPort, needsEveryBit } from '../memories/ports.ts';
import type { WrittenCircuit } from './circuit.ts';
import type { Cut, LoopShape } from './loop-shape.ts';
import { type Handle, HIGH, type Nodes } from './nodes.ts';

/** A ternary value as two binary ones: 0 and 1 have equal bounds, and "may be either" lies between 0 and 1. */
export interface Bounds {
  readonly least: Handle;
  readonly most: Handle;
}

/** How often to go through the loop in algorithms A and B, where that is less often than it has feedback nets. */
export interface Sweeps {
  readonly widening: number;
  readonly narrowing: number;
}

const exactly = (value: Handle): Bounds => ({ least: value, most: value });

/**
 * By node of the loop, the bounds of where it can end. `valueAt` gives the settled value of a node outside the loop, and
 * the starting value of one inside that remembers. While `powersUp` is 1, those start from anywhere instead.
 */
export function outcomeBounds(
  circuit: WrittenCircuit,
  shape: LoopShape,
  { feedback, order }: Cut,
  valueAt: (node: number) => Handle,
  powersUp: Handle,
  sweeps?: Sweeps,
): Map<number, Bounds> {
  const { nodes, netlist } = circuit;
  const bounds = new Map<number, Bounds>();
  for (const node of shape.inputs) bounds.set(node, exactly(valueAt(node)));
  for (const node of order.filter((one) => shape.remembers(one))) {
    nodes.maker = node;
    const start = valueAt(node);
    bounds.set(node, { least: nodes.and([start, nodes.not(powersUp)]), most: nodes.or([start, powersUp]) });
  }
  const excitation = (node: number): Bounds => {
    nodes.maker = node;
    const read = Array.from(circuit.reads(node), (from) => bounds.get(from) as Bounds);
    if (netlist.op[node] === Op.State) return read[0];
    const pins = read.map((value, pin) => onBoth(value, (bound) => circuit.atPin(node, pin, bound)));
    return onBoth(ternaryGate(nodes, netlist.op[node], pins), (bound) => circuit.atStem(node, bound));
  };
  // In either algorithm a feedback node changes at most once, and a sweep that changes none is the last.
  const { widening = feedback.length, narrowing = feedback.length } = sweeps ?? {};
  let before: Bounds[] = [];
  for (let sweep = 0; sweep < widening; sweep++) {
    before = feedback.map((node) => bounds.get(node) as Bounds);
    for (const node of order) {
      const [old, excited] = [bounds.get(node), excitation(node)];
      bounds.set(node, old && shape.remembers(node) ? either(nodes, old, excited) : excited);
    }
  }
  if (sweeps) {
    // B may stop at any time, but A may not: where its last sweep still changed something, anything may change.
    const changes = before.flatMap(({ least, most }, index) => {
      const now = bounds.get(feedback[index]) as Bounds;
      return [nodes.and([least, nodes.not(now.least)]), nodes.and([now.most, nodes.not(most)])];
    });
    const isCut = widening > 0 ? nodes.or(changes) : HIGH;
    const spread = { least: nodes.not(isCut), most: isCut };
    for (const node of feedback) bounds.set(node, either(nodes, bounds.get(node) as Bounds, spread));
  }
  const isFeedback = new Set(feedback);
  for (let sweep = 0; sweep <= narrowing; sweep++)
    for (const node of order) if (sweep < narrowing || !isFeedback.has(node)) bounds.set(node, excitation(node));
  return bounds;
}

/** `wish` where the bounds leave the choice, and the only value that they allow elsewhere. */
export const within = (nodes: Nodes, { least, most }: Bounds, wish: Handle): Handle =>
  nodes.and([most, nodes.or([least, wish])]);

const onBoth = ({ least, most }: Bounds, change: (bound: Handle) => Handle): Bounds =>
  least === most ? exactly(change(least)) : { least: change(least), most: change(most) };

const either = (nodes: Nodes, a: Bounds, b: Bounds): Bounds => ({
  least: nodes.and([a.least, b.least]),
  most: nodes.or([a.most, b.most]),
});

const inverse = (nodes: Nodes, { least, most }: Bounds): Bounds =>
  onBoth({ least: most, most: least }, (bound) => nodes.not(bound));

function ternaryGate(nodes: Nodes, op: number, pins: readonly Bounds[]): Bounds {
  if (isPort(op)) needsEveryBit();
  if (op >= Op.Mux) return ternaryMux(nodes, pins[0], pins[1], pins[2]);
  const [least, most] = [pins.map((pin) => pin.least), pins.map((pin) => pin.most)];
  let plain: Bounds;
  if (op <= Op.Nand) plain = { least: nodes.and(least), most: nodes.and(most) };
  else if (op <= Op.Nor) plain = { least: nodes.or(least), most: nodes.or(most) };
  else plain = pins.reduce((sum, pin) => ternaryMux(nodes, pin, sum, inverse(nodes, sum)));
  return isInverting(op) ? inverse(nodes, plain) : plain;
}

function ternaryMux(nodes: Nodes, select: Bounds, low: Bounds, high: Bounds): Bounds {
  const taken = (bound: keyof Bounds): Handle[] =>
    [...new Set([select.least, select.most])].map((side) => nodes.mux(side, low[bound], high[bound]));
  return { least: nodes.and(taken('least')), most: nodes.or(taken('most')) };
}
