// Why loops and flip-flops with clock pins have their values, in terms of what the user wrote and not of the gates
// that it was lowered to.

import { listed } from '../../../base/wording.ts';
import { groupedNames } from '../../../circuit/buses.ts';
import { type Expression, leavesOf } from '../../../circuit/cells/expression.ts';
import { faninOf, fanoutOf, type Loop, type Netlist, Role } from '../../../circuit/netlist.ts';
import { controllingValue, Op } from '../../../circuit/op.ts';
import type { BoundTest } from '../../../circuit/test.ts';
import { asWritten, loopOf } from '../../../circuit/written.ts';
import { NetClass } from '../../../logic/values/classes.ts';
import type { Source } from './explanation.ts';

type TimedNode = number;

/** What is needed of a `History`, which asks this file for its reasons in turn. */
interface History {
  readonly netlist: Netlist;
  readonly test: BoundTest;
  point(node: number, frame: number): TimedNode;
  node(point: TimedNode): number;
  classOf(point: TimedNode): NetClass;
  constant(point: TimedNode): number;
}

/**
 * For each known node of a loop in one frame, the points that make it so, without a circle among them: first what the
 * loop's inputs force, and then what it has held since the frame before. Empty where that leaves a net unexplained.
 */
export function reasonsOnLoop(history: History, loop: Loop, frame: number): Map<TimedNode, TimedNode[]> {
  const written = asWritten(history.netlist);
  const members = new Set(loop.nets);
  for (const node of members)
    for (const read of faninOf(written, node)) if (written.role[read] !== Role.Net) members.add(read);
  const isKnown = (point: TimedNode): boolean => history.classOf(point) <= NetClass.One;
  const reasons = new Map<TimedNode, TimedNode[]>();
  if ([...members].some((node) => written.op[node] === Op.State)) return reasons;
  const isSettled = (point: TimedNode): boolean =>
    isKnown(point) && (!members.has(history.node(point)) || reasons.has(point));
  const needed = (node: number): TimedNode[] => {
    const operands = Array.from(faninOf(written, node), (read) => history.point(read, frame));
    if (written.op[node] >= Op.Mux)
      return isSettled(operands[0]) ? [operands[0], operands[1 + history.constant(operands[0])]] : operands.slice(1);
    const deciding = operands.find(
      (point) => isSettled(point) && history.constant(point) === controllingValue(written.op[node]),
    );
    return deciding === undefined ? operands : [deciding];
  };
  const spread = (from: Iterable<number>): void => {
    for (const pending = [...from]; pending.length > 0; ) {
      const node = pending.shift() as number;
      const point = history.point(node, frame);
      if (!members.has(node) || reasons.has(point) || !isKnown(point) || !needed(node).every(isSettled)) continue;
      reasons.set(point, needed(node));
      pending.push(...fanoutOf(written, node));
    }
  };
  spread(members);
  for (const net of frame > 0 ? loop.nets : []) {
    const [point, before] = [history.point(net, frame), history.point(net, frame - 1)];
    if (reasons.has(point) || !isKnown(point) || history.classOf(before) !== history.classOf(point)) continue;
    reasons.set(point, [before]);
    spread(fanoutOf(written, net));
  }
  const isExplained = (point: TimedNode): boolean => reasons.has(point) || !isKnown(point);
  return loop.nets.every((net) => isExplained(history.point(net, frame))) ? reasons : new Map();
}

/** What happened in a loop to make this source, as the end of a sentence. Nothing for other kinds of source. */
export function loopEvent(
  history: History,
  { record: { kind }, net, frame }: Source,
  spell = (name: string) => name,
): string | undefined {
  const { netlist } = history;
  const loop = loopOf(netlist, net);
  const when = history.test.frames.length > 1 ? ` in frame ${frame + 1}` : '';
  if (kind === 'oscillation') {
    if (!loop) return `flip-flops keep triggering each other${when}, so ${spell(netlist.names[net])} oscillates`;
    const nets = listed(
      groupedNames(loop.nets.map((one) => netlist.names[one])).map((name) => spell(name)),
      4,
    );
    return `the loop through ${nets} has no stable state${when}, so it oscillates`;
  }
  if (!loop || (kind !== 'race' && kind !== 'power-up')) return undefined;
  if (kind === 'power-up')
    return 'nothing has set or reset the loop since power-up, so it may be in any of its stable states';
  const valueIn = (input: number, at: number): number => history.constant(history.point(input, at));
  const changed = loop.inputs.filter((input) => valueIn(input, frame - 1) + valueIn(input, frame) === 1);
  const names = listed(
    groupedNames(changed.map((input) => netlist.names[input])).map((name) => spell(name)),
    4,
  );
  if (changed.length === 0)
    return `signals raced around the loop${when}, so it may have ended in any of several states`;
  if (changed.length === 1) return `${names} changed${when}, and delays in the loop decide which state it ends in`;
  const written = asWritten(netlist);
  const wasDeciding = (input: number): boolean =>
    fanoutOf(written, input).some(
      (pin) => controllingValue(written.op[written.owner[pin]]) === valueIn(input, frame - 1),
    );
  return `${names} ${changed.every(wasDeciding) ? 'were released' : 'changed'} together${when}, so either side may win`;
}

/**
 * How a flip-flop with a clock pin came by its known value, as the end of a sentence. Nothing where a set or reset that
 * is no input may have acted unseen, between two frames.
 */
export function clockEvent(
  history: History,
  net: number,
  frame: number,
  spell = (name: string) => name,
): string | undefined {
  const { cells, cellOf, names, inputs } = history.netlist;
  const cell = cells[cellOf[net]];
  const [bit, other] = cell?.model && 'storage' in cell.model ? cell.model.storage : [];
  const before = frame > 0 ? history.constant(history.point(net, frame - 1)) : -1;
  if (bit?.clock === undefined || other || before < 0) return undefined;
  const netsOf = (parts: (Expression | undefined)[]): number[] =>
    leavesOf(parts).flatMap((pin) => cell.inputs.find(({ name }) => name === pin)?.net ?? []);
  const clock = listed(netsOf([bit.clock]).map((one) => spell(names[one])));
  if (before === history.constant(history.point(net, frame)))
    return `the flip-flop has the value that it had in frame ${frame}. Its clock is ${clock}`;
  if (!netsOf([bit.reset, bit.set]).every((control) => inputs.includes(control))) return undefined;
  return `the flip-flop changed after frame ${frame}, on an edge of its clock ${clock}`;
}
