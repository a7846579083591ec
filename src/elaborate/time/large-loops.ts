/**
 * A loop that is too large for a search of its stable states, such as registers of gates around a bus. Its controls break
 * most of its cycles in any one frame, so a few sweeps settle it, at a cost that follows its size. Whatever those leave open
 * is an X.
 */
import { Op } from '../../circuit/op.ts';
import type { WrittenCircuit } from './circuit.ts';
import { type Bounds, type Sweeps, within } from './eichelberger.ts';
import type { Cut, LoopShape } from './loop-shape.ts';
import type { Handle } from './nodes.ts';

/** A change needs about two sweeps for each open latch of gates that it passes. */
const SWEEPS: Sweeps = { widening: 6, narrowing: 6 };
/** Past this many nodes, all that is worked out is what the inputs force. */
const MOST_SWEPT = 40_000;
const FORCED_ONLY: Sweeps = { widening: 0, narrowing: 2 };
/** These let the open latches follow the values that were picked for the closed ones. */
const FOLLOWING_SWEEPS = 2;

export const sweepsFor = ({ members }: LoopShape): Sweeps => (members.size > MOST_SWEPT ? FORCED_ONLY : SWEEPS);

const cuts = new WeakMap<LoopShape, Cut>();

/** Each net comes after all that it reads, except where it closes a cycle. The nets that do so are the feedback. */
export function depthFirstCut(circuit: WrittenCircuit, shape: LoopShape): Cut {
  const known = cuts.get(shape);
  if (known) return known;
  /** The nodes inside a cell that lead to `net`, each after those that it reads, and the nets that they read. */
  const insideOf = (net: number): { inner: number[]; nets: number[] } => {
    const [inner, nets, seen] = [[] as number[], [] as number[], new Set<number>()];
    const visit = (node: number): void => {
      for (const read of circuit.reads(node)) {
        if (!shape.members.has(read) || seen.has(read)) continue;
        seen.add(read);
        if (shape.remembers(read)) nets.push(read);
        else {
          visit(read);
          inner.push(read);
        }
      }
    };
    visit(net);
    return { inner, nets };
  };
  const [feedback, order] = [new Set<number>(), [] as number[]];
  const isOpen = new Map<number, boolean>();
  const enter = (net: number): ReturnType<typeof insideOf> & { net: number } => {
    isOpen.set(net, true);
    return { net, ...insideOf(net) };
  };
  const path = [enter([...shape.members].find((node) => shape.remembers(node)) as number)];
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const next = top.nets.pop();
    if (next === undefined) {
      for (const node of [...top.inner, top.net]) order.push(node);
      isOpen.set(top.net, false);
      path.pop();
    } else if (!isOpen.has(next)) path.push(enter(next));
    else if (isOpen.get(next)) feedback.add(next);
  }
  const cut = { feedback: [...feedback], order };
  cuts.set(shape, cut);
  return cut;
}

/** Values of the feedback nets that start from their wishes, and whether they are a stable state. */
export function sweptState(
  circuit: WrittenCircuit,
  { feedback, order }: Cut,
  bounds: ReadonlyMap<number, Bounds>,
  wishes: readonly Handle[],
): { exists: Handle; values: Handle[] } {
  const { nodes, netlist } = circuit;
  const allowed = (node: number, value: Handle): Handle => within(nodes, bounds.get(node) as Bounds, value);
  const now = new Map(feedback.map((node, index) => [node, allowed(node, wishes[index])]));
  const isFeedback = new Set(feedback);
  const valueAt = (read: number): Handle => now.get(read) ?? (bounds.get(read) as Bounds).least;
  const moves: Handle[] = [];
  for (let sweep = 0; sweep <= FOLLOWING_SWEEPS; sweep++)
    for (const node of order) {
      const value = netlist.op[node] === Op.State ? valueAt(circuit.reads(node)[0]) : circuit.copy(node, valueAt);
      if (!isFeedback.has(node)) now.set(node, value);
      else if (sweep < FOLLOWING_SWEEPS) now.set(node, allowed(node, value));
      else moves.push(nodes.differ(value, valueAt(node)));
    }
  return { exists: nodes.not(nodes.or(moves)), values: feedback.map(valueAt) };
}
