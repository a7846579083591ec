import { controllingValue, isInverting, Op } from '../../../circuit/op.ts';
import type { History, TimedNode } from '../why/history.ts';
import { netsOnPins } from './driver.ts';
import type { Relation } from './story.ts';

/** A piece of a path that ends at a net. Between two nets a path may cross the inside of a cell, and many frames. */
export interface Hop {
  /** The net before it. A hop from a source has none. */
  readonly from?: TimedNode;
  readonly to: TimedNode;
  /** Its first point, which is `from` or the source, and so on up to `to`. */
  readonly path: readonly TimedNode[];
  readonly relation: Relation;
}

export function joined(first: Relation, second: Relation): Relation {
  if (first === 'mixed' || second === 'mixed') return 'mixed';
  return first === second ? 'same' : 'inverse';
}

/** How `point` stands to its operand `operand`. */
function relationOf(history: History, operand: TimedNode, point: TimedNode): Relation {
  const [before, after] = [history.constant(operand), history.constant(point)];
  if (after >= 0) return before < 0 ? 'mixed' : before === after ? 'same' : 'inverse';
  const op = history.netlist.op[history.node(point)];
  const operands = history.operands(point);
  const open = history.liveOperands(point);
  if (open.length !== 1 || open[0] !== operand) return 'mixed';
  if (op >= Op.Mux) {
    if (operands[0] !== operand) return 'same';
    const [low, high] = [history.constant(operands[1]), history.constant(operands[2])];
    return low === high ? 'mixed' : high ? 'same' : 'inverse';
  }
  const constants = operands.map((other) => history.constant(other)).filter((value) => value >= 0);
  if (constants.includes(controllingValue(op))) return 'mixed';
  const ones = op === Op.Xor || op === Op.Xnor ? constants.filter(Boolean).length : 0;
  return (ones + Number(isInverting(op))) % 2 ? 'inverse' : 'same';
}

export function relationAlong(history: History, path: readonly TimedNode[]): Relation {
  let relation: Relation = 'same';
  for (let i = 1; i < path.length; i++) relation = joined(relation, relationOf(history, path[i - 1], path[i]));
  return relation;
}

/**
 * Cuts a path at its nets. It starts at a source, or else at a net that an earlier hop has reached. `rest` is what
 * follows its last net, with that net.
 */
export function hopsAlong(
  history: History,
  path: readonly TimedNode[],
  fromSource: boolean,
): { hops: Hop[]; rest: TimedNode[] } {
  const hops: Hop[] = [];
  let start = 0;
  for (let i = fromSource ? 0 : 1; i < path.length; i++) {
    if (!history.isNet(path[i])) continue;
    const piece = path.slice(start, i + 1);
    const from = fromSource && hops.length === 0 ? undefined : piece[0];
    hops.push({ from, to: path[i], path: piece, relation: relationAlong(history, piece) });
    start = i;
  }
  return { hops, rest: path.slice(start) };
}

/** The nets beside a hop that have a say in it: constants that let it through, and X's that mix with it. */
export function bystanders(history: History, { path }: Hop): TimedNode[] {
  const needed = (point: TimedNode): TimedNode[] => {
    if (history.constant(point) >= 0) return history.reasons(point);
    const operands = history.operands(point);
    const select = history.netlist.op[history.node(point)] >= Op.Mux ? history.constant(operands[0]) : -1;
    return select < 0 ? operands : [operands[0], operands[1 + select]];
  };
  const reached = new Set(path.slice(1).flatMap(needed));
  for (const point of path) reached.delete(point);
  const onPath = new Set(path);
  for (const point of reached)
    if (!history.isNet(point) && history.netlist.op[history.node(point)] !== Op.State)
      for (const operand of needed(point)) if (!onPath.has(operand)) reached.add(operand);
  return [...reached].filter((point) => history.isNet(point));
}

/** The nets on the input pins of what drives `net`, in the frame in which it reads them. */
export function pinsOf(history: History, net: TimedNode, frame: number): TimedNode[] {
  return netsOnPins(history.netlist, history.node(net)).map((read) => history.point(read, frame));
}
