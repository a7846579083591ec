// Which of the many true paths a story follows.
import { controllingValue, Op } from '../../../circuit/op.ts';
import type { Cancellation } from '../why/false.ts';
import type { History, TimedNode } from '../why/history.ts';
import { joined, relationAlong } from './hops.ts';

export type Pair = Cancellation['pairs'][number];

/** How many points are searched for the way by which a register holds its value. */
const HOLDING_REACH = 48;

/** Whether `register`, in the same frame, is among the reasons that lie close behind `point`. */
function restsOn(history: History, point: TimedNode, register: number): boolean {
  const reached = new Set([point]);
  for (const at of reached) {
    if (history.node(at) === register) return true;
    if (history.netlist.op[history.node(at)] !== Op.State && reached.size < HOLDING_REACH)
      for (const reason of history.reasons(at)) reached.add(reason);
  }
  return false;
}

/** From an input, a constant or an initial value to a known point, each point being a reason for the next. */
export function decidingPath(history: History, point: TimedNode): TimedNode[] {
  const path: TimedNode[] = [];
  let register = -1;
  for (let at: TimedNode | undefined = point; at !== undefined; ) {
    path.push(at);
    const op: number = history.netlist.op[history.node(at)];
    if (op === Op.State) register = history.node(at);
    const reasons = history.reasons(at);
    // A multiplexer's value is that of its data, and a register that holds has its value from itself.
    const holding: TimedNode | undefined =
      op < Op.Mux && reasons.length > 1 && register >= 0
        ? reasons.find((one) => restsOn(history, one, register))
        : undefined;
    // In a register with a clock pin, the stored value comes before the controls that leave it alone.
    const { lowering, cells, cellOf, owner } = history.netlist;
    const isStored: boolean =
      !!lowering && op < Op.Mux && cells[cellOf[owner[history.node(at)]]]?.symbol === 'flip-flop';
    at = holding ?? reasons.at(isStored ? 0 : -1);
  }
  return path.reverse();
}

/** Of the pairs of paths that reconverge, the one that best accounts for the cancelling, and then the shortest. */
export function clearestPair(history: History, { pairs, onward: [gate] }: Cancellation): Pair | undefined {
  const isAndOr = controllingValue(history.netlist.op[history.node(gate)]) >= 0;
  const obscurity = (pair: Pair): number => {
    const [one, other] = pair.map((path) => relationAlong(history, path.slice(0, -1)));
    const relation = joined(one, other);
    if (relation === 'mixed') return 1;
    // Two equal inputs do not cancel in an AND or an OR.
    return isAndOr && relation === 'same' && pair[0][0] === pair[1][0] ? 2 : 0;
  };
  return pairs.toSorted((a, b) => obscurity(a) - obscurity(b) || a.flat().length - b.flat().length)[0];
}
