// The state diagram of a register: which state follows which, and on what condition.
import { faninCone } from '../../circuit/graph.ts';
import { flipFlopOfNode, isHiddenState } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { isSource, Op } from '../../circuit/op.ts';
import { Evaluator } from '../../logic/values/evaluator.ts';
import { functionSystem } from '../../logic/values/functions.ts';
import { Bdd, type BddEdge } from '../../solvers/bdd/bdd.ts';
import { exists, support } from '../../solvers/bdd/operations.ts';
import { attempt } from '../../solvers/cubes/budget.ts';
import { literalsOf } from '../../solvers/cubes/cube.ts';
import { coverOfBdd } from '../../solvers/cubes/from-bdd.ts';
import type { Analysis } from '../analysis.ts';
import { placesOf } from './image.ts';
import { registerOf } from './register.ts';
import { MOST_DRAWN } from './sets.ts';

/** An input, or a flip-flop outside the register, with a value. */
export interface Literal {
  readonly node: number;
  readonly name: string;
  readonly value: number;
}

export interface Arc {
  readonly from: string;
  readonly to: string;
  /** A sum of products. It is absent where that would be very long. */
  readonly when?: readonly (readonly Literal[])[];
  /** Something that no test controls has a say too: an X source, or what a loop or a clock remembers. */
  readonly isChancy: boolean;
}

export interface DrawnState {
  readonly bits: string;
  /** No path leads to it from the start or, in a machine without a start, from any other state. */
  readonly isUnreachable: boolean;
  /** It lies in a group of states that no arc leaves, and that cuts the machine off from its start or from other groups. */
  readonly isTrap: boolean;
}

export interface StateDiagram {
  /** From the start onwards, where there is one. */
  readonly states: readonly DrawnState[];
  readonly arcs: readonly Arc[];
  /** An input that takes every state to one. It is drawn once, and the arcs are those that are left while it is off. */
  readonly reset?: Literal & { readonly to: string };
}

export interface DiagramOptions {
  readonly bits: readonly number[];
  /** Where the register has too many values to draw: draw these, and all that follow from them. */
  readonly seeds: readonly string[];
}

const MOST_NODES = 300_000;
const MOST_PRODUCTS = 24;

/** Nothing, where there are too many states to draw. */
export function* stateDiagram(netlist: Netlist, options: DiagramOptions): Analysis<never, StateDiagram | undefined> {
  const { op, flipFlops } = netlist;
  const { bits } = registerOf(netlist, options.bits);
  const cone = faninCone(
    netlist,
    bits.map((bit) => flipFlops.next[bit]),
  );
  const places = placesOf(
    netlist,
    [...cone].filter((node) => isSource(op[node])),
  );
  const nodes = [...places.keys()];
  const nameOf = (node: number): string => flipFlops.names[flipFlopOfNode(netlist)[node]] ?? netlist.names[node];
  const bdd = new Bdd(MOST_NODES);
  const evaluator = new Evaluator(
    netlist,
    functionSystem(bdd, () => 0),
  );
  const values = new Int32Array(netlist.size);

  /** Each successor with its condition. It stops early where they are too many. */
  function successorsOf(state: string): [string, BddEdge][] {
    for (const [node, place] of places) values[node] = bdd.variable(place);
    for (const [i, bit] of bits.entries()) values[flipFlops.state[bit]] = Number(state[i]);
    evaluator.settleNodes(values, cone);
    let found: [string, BddEdge][] = [['', 1]];
    for (const bit of bits)
      found = found
        .flatMap(([head, when]) =>
          [0, 1].map((value): [string, BddEdge] => [
            head + value,
            bdd.and(when, values[flipFlops.next[bit]] ^ value ^ 1),
          ]),
        )
        .filter(([, when]) => when !== 0)
        .slice(0, MOST_DRAWN + 1);
    return found;
  }

  const count = 2 ** bits.length;
  const every = (): string[] => Array.from({ length: count }, (_, i) => i.toString(2).padStart(bits.length, '0'));
  const states = new Set(count <= MOST_DRAWN ? every() : options.seeds);
  const steps = new Map<string, Map<string, BddEdge>>();
  for (const state of states) {
    const found = states.size <= MOST_DRAWN ? bdd.attempt(() => successorsOf(state)) : undefined;
    if (!found) return undefined;
    steps.set(state, new Map(found));
    for (const [to] of found) states.add(to);
    yield;
  }
  if (states.size === 0) return undefined;

  return bdd.attempt(() => {
    const literal = ({ node, value }: Omit<Literal, 'name'>): BddEdge =>
      bdd.variable(places.get(node) as number) ^ value ^ 1;
    const forcedBy = (given: Omit<Literal, 'name'>): string | undefined =>
      [...states].find((to) =>
        [...steps.values()].every((own) => bdd.and(literal(given), (own.get(to) ?? 0) ^ 1) === 0),
      );
    // An input that forces a state with either of its values is data, and no reset.
    const [reset] = nodes.flatMap((node) => {
      const ends = op[node] === Op.Input && states.size > 2 ? [0, 1].map((value) => forcedBy({ node, value })) : [];
      const value = ends.findIndex((to) => to !== undefined);
      return value >= 0 && ends[1 - value] === undefined
        ? { node, name: nameOf(node), value, to: ends[value] as string }
        : [];
    });
    const isUncontrolled = (place: number): boolean =>
      op[nodes[place]] === Op.Unknown || isHiddenState(netlist, nodes[place]);
    const arcs = [...steps].flatMap(([from, own]) =>
      [...own].flatMap(([to, whole]): Arc | [] => {
        const off = reset ? bdd.and(whole, literal(reset) ^ 1) : whole;
        const rest = exists(bdd, off, (place) => nodes[place] === reset?.node);
        const sure = exists(bdd, rest, isUncontrolled);
        if (sure === 0) return [];
        const cover = attempt(MOST_PRODUCTS, (budget) => coverOfBdd(bdd, sure, [...nodes.keys()], budget));
        const when = cover?.map((cube) =>
          literalsOf(cube)
            .map((one) => ({ node: nodes[one >> 1], name: nameOf(nodes[one >> 1]), value: one & 1 }))
            .sort((a, b) => a.node - b.node),
        );
        return { from, to, when, isChancy: support(bdd, rest).some(isUncontrolled) };
      }),
    );
    const initial = bits.map((bit) => flipFlops.initial[bit]).join('');
    const starts = [reset?.to, initial].flatMap((start) => (start !== undefined && states.has(start) ? start : []));
    return { states: marked([...states], arcs, starts, states.size === count), arcs, reset };
  });
}

function marked(states: readonly string[], arcs: readonly Arc[], starts: string[], isWhole: boolean): DrawnState[] {
  const reachedFrom = (roots: readonly string[]): Set<string> => {
    const reached = new Set(roots);
    for (const state of reached) for (const { from, to } of arcs) if (from === state) reached.add(to);
    return reached;
  };
  const reach = new Map(states.map((state) => [state, reachedFrom([state])]));
  const isClosed = (state: string): boolean => [...reachedFrom([state])].every((to) => reach.get(to)?.has(state));
  const closed = states.filter(isClosed);
  const live = reachedFrom(starts);
  const isTrap = (state: string, group = reach.get(state) as Set<string>): boolean =>
    closed.includes(state) &&
    (starts.length > 0 ? !starts.some((start) => group.has(start)) : group.size === 1 || group.size < closed.length);
  const isEntered = (state: string): boolean => arcs.some(({ from, to }) => to === state && from !== state);
  const order = new Set([...live, ...states.flatMap((state) => [...(reach.get(state) as Set<string>)])]);
  return [...order].map((bits) => ({
    bits,
    isUnreachable: starts.length > 0 ? !live.has(bits) : isWhole && !isEntered(bits),
    isTrap: isTrap(bits),
  }));
}
