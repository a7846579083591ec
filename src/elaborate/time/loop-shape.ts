import { LIMITS } from '../../circuit/limits.ts';
import { fanoutOf, Role } from '../../circuit/netlist.ts';
import { isInverting, Op } from '../../circuit/op.ts';
import { topologicalOrder } from '../order.ts';
import type { WrittenCircuit } from './circuit.ts';

/** A set of feedback nodes that cuts every cycle of a loop, and the loop's nodes in an order that then evaluates it. */
export interface Cut {
  readonly feedback: readonly number[];
  readonly order: readonly number[];
}

/** How to search a loop's stable states. Feedback nodes go by their position in `feedback`. */
export interface StateSearch extends Cut {
  /** By node, the feedback nodes that its gate depends on. */
  readonly supports: ReadonlyMap<number, readonly number[]>;
  /** The order in which to eliminate the feedback nodes. */
  readonly elimination: readonly number[];
}

/** The parities of the paths that lead to a node, as bits. */
const [EVEN, ODD] = [1, 2];

/** All about a loop that no value changes. A latch is a loop too, since it reads what it stores. */
export class LoopShape {
  readonly members: ReadonlySet<number>;
  readonly nets: readonly number[];
  /** The nodes outside that the loop reads. */
  readonly inputs: readonly number[];
  /** By the node that shows a latch, its `Op.State` node. */
  readonly latches = new Map<number, number>();
  /** Present where every cycle passes through a latch. */
  readonly cutAtLatches: Cut | undefined;
  /** Whether it settles only after all flip-flops have, and so sees none of their glitches. */
  readonly waits: boolean;
  private planned?: { readonly plan?: StateSearch };

  constructor(
    private readonly circuit: WrittenCircuit,
    private readonly nodes: readonly number[],
    isTrigger: boolean,
  ) {
    const { netlist, timing } = circuit;
    this.members = new Set(nodes);
    this.nets = nodes.filter((node) => netlist.role[node] === Role.Net);
    this.inputs = [...new Set(nodes.flatMap((node) => [...circuit.reads(node)]))].filter((n) => !this.members.has(n));
    for (const node of nodes) if (timing.latches.has(node)) this.latches.set(timing.shown.get(node) as number, node);
    const feedback = [...this.latches.keys()];
    const sorted = this.sorted(feedback);
    this.cutAtLatches = 'order' in sorted ? { feedback, order: sorted.order } : undefined;
    const hasValue = (node: number): boolean =>
      this.remembers(node) || fanoutOf(netlist, node).every((reader) => this.members.has(reader));
    this.waits = !isTrigger && this.latches.size === 0 && nodes.every(hasValue);
  }

  /** Whether a node keeps a value of its own from one change of the inputs to the next. */
  remembers(node: number): boolean {
    return this.latches.has(node) || (!this.cutAtLatches && this.circuit.netlist.role[node] === Role.Net);
  }

  /** A loop whose cycles all invert an even number of times is monotone, and so has a stable state to end in. */
  get canOscillate(): boolean {
    const parity = new Map([[this.nodes[0], EVEN]]);
    for (const [node, own] of parity)
      for (const [pin, read] of [...this.circuit.reads(node)].entries()) {
        if (!this.members.has(read)) continue;
        const wanted = this.through(node, pin, own);
        if (wanted === (EVEN | ODD) || (parity.get(read) ?? wanted) !== wanted) return true;
        parity.set(read, wanted);
      }
    return false;
  }

  /** One feedback net that only ever comes back inverted has at most one stable value. */
  canRace({ feedback, order }: Cut): boolean {
    if (feedback.length > 1) return true;
    const parities = new Map<number, number>();
    for (const node of order) {
      const paths = [...this.circuit.reads(node)].map((read, pin) => {
        const before = read === feedback[0] ? EVEN : parities.get(read);
        return before ? this.through(node, pin, before) : 0;
      });
      parities.set(
        node,
        paths.reduce((all, one) => all | one, 0),
      );
    }
    return parities.get(feedback[0]) !== ODD;
  }

  /** Absent where the loop is too large for one. */
  get plan(): StateSearch | undefined {
    this.planned ??= { plan: this.makePlan() };
    return this.planned.plan;
  }

  private through(node: number, pin: number, parities: number): number {
    const op = this.circuit.netlist.op[node];
    if (op === Op.Xor || op === Op.Xnor || (op >= Op.Mux && pin === 0)) return EVEN | ODD;
    return isInverting(op) && parities !== (EVEN | ODD) ? EVEN + ODD - parities : parities;
  }

  private sorted(feedback: readonly number[]): { order: number[] } | { loop: number[] } {
    const { nodes } = this;
    const position = new Map(nodes.map((node, index) => [node, index]));
    for (const node of feedback) position.delete(node);
    const reads = nodes.map((node) => [...this.circuit.reads(node)].flatMap((read) => position.get(read) ?? []));
    const count = Int32Array.from(reads, (list) => list.length);
    const start = new Int32Array(nodes.length);
    for (let i = 1; i < nodes.length; i++) start[i] = start[i - 1] + count[i - 1];
    const sorted = topologicalOrder(nodes.length, start, count, Int32Array.from(reads.flat()));
    return 'order' in sorted
      ? { order: Array.from(sorted.order, (index) => nodes[index]) }
      : { loop: sorted.loop.map((index) => nodes[index]) };
  }

  /** Cuts each cycle that is left at its busiest net, and then takes back the cuts that later ones made needless. */
  private findCut(): Cut | undefined {
    if (this.cutAtLatches) return this.cutAtLatches;
    const readers = new Map<number, number>();
    for (const node of this.nodes)
      for (const read of this.circuit.reads(node)) readers.set(read, (readers.get(read) ?? 0) + 1);
    const busier = (a: number, b: number): number => (readers.get(b) ?? 0) - (readers.get(a) ?? 0) || a - b;
    let feedback = [...this.latches.keys()];
    for (let sorted = this.sorted(feedback); 'loop' in sorted; sorted = this.sorted(feedback)) {
      if (feedback.length > 2 * LIMITS.loopFeedback) return undefined;
      feedback.push(sorted.loop.filter((node) => this.remembers(node)).sort(busier)[0]);
    }
    for (const node of feedback.toReversed()) {
      const others = feedback.filter((other) => other !== node);
      if ('order' in this.sorted(others)) feedback = others;
    }
    return { feedback, order: (this.sorted(feedback) as { order: number[] }).order };
  }

  private makePlan(): StateSearch | undefined {
    const cut = this.nets.length > LIMITS.loopGates ? undefined : this.findCut();
    if (!cut || cut.feedback.length > LIMITS.loopFeedback) return undefined;
    const position = new Map(cut.feedback.map((node, index) => [node, [index]]));
    const supports = new Map<number, number[]>();
    for (const node of cut.order) {
      const all = [...this.circuit.reads(node)].flatMap((read) => position.get(read) ?? supports.get(read) ?? []);
      supports.set(node, [...new Set(all)]);
    }
    let groups = cut.feedback.map((node, index) => [index, ...(supports.get(node) as number[])]);
    const tiedTo = (index: number): number[] => [...new Set(groups.filter((group) => group.includes(index)).flat())];
    const left = new Set(cut.feedback.keys());
    const elimination: number[] = [];
    while (left.size > 0) {
      const [next] = [...left].sort((a, b) => tiedTo(a).length - tiedTo(b).length);
      const tied = tiedTo(next);
      if (tied.length > LIMITS.loopTangle) return undefined;
      groups = [...groups.filter((group) => !group.includes(next)), tied.filter((index) => index !== next)];
      left.delete(next);
      elimination.push(next);
    }
    return { ...cut, supports, elimination };
  }
}
