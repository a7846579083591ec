import { busName } from '../../../circuit/buses.ts';
import { flipFlopOfNode } from '../../../circuit/lookup.ts';
import { faninOf } from '../../../circuit/netlist.ts';
import { controllingValue, Op } from '../../../circuit/op.ts';
import { X } from '../../../circuit/test.ts';
import type { Follower } from '../follow/follower.ts';

/** Where a false X was made. */
interface Origin {
  /** The gate whose unknown inputs gave a constant. */
  readonly gate: number;
  readonly frame: number;
  /** The first flip-flop that took it in. */
  readonly keeper?: number;
}

/** False X's that were kept in one register, or made on one bus. */
export interface FalseCause {
  /** Gates, each with the first frame in which it made one that was seen. */
  readonly gates: Map<number, number>;
  readonly keepers: Set<number>;
  /** The watched nets that they reach, each with the first such frame. */
  readonly nets: Map<number, number>;
  /** Counted over watched nets and frames. */
  count: number;
}

/** Finds where false X's are made while a follower goes by. Each flip-flop carries the origin of the one that it holds. */
export class FalseCauses {
  private readonly causes = new Map<string, FalseCause>();
  private readonly kept: (Origin | undefined)[] = [];

  constructor(private readonly follower: Follower) {}

  ranked(): FalseCause[] {
    return [...this.causes.values()].sort((a, b) => b.count - a.count);
  }

  /** Call it for a watched net that has a new false X in the last frame. The caller counts it. */
  *note(net: number): Generator<undefined, FalseCause> {
    const { netlist, walker } = this.follower;
    const { frame } = walker;
    const { gate, frame: made, keeper } = yield* this.trace(walker.ternary.wiring.holder[net]);
    const key =
      keeper === undefined
        ? `gate ${busName(netlist.names[gate])}`
        : busName(netlist.names[netlist.flipFlops.state[keeper]]);
    const cause: FalseCause = this.causes.get(key) ?? {
      gates: new Map(),
      keepers: new Set(),
      nets: new Map(),
      count: 0,
    };
    this.causes.set(key, cause);
    if (!cause.gates.has(gate)) cause.gates.set(gate, made);
    if (!cause.nets.has(net)) cause.nets.set(net, frame);
    if (keeper !== undefined) cause.keepers.add(keeper);
    return cause;
  }

  /** Call it last in each frame. */
  *noteState(): Generator<undefined, void> {
    const { exact, walker } = this.follower;
    const captured = exact.circuit.captured();
    const { ternary } = walker;
    const origins: [number, Origin | undefined][] = [];
    for (const flipFlop of captured) {
      if (ternary.state[flipFlop] === X && exact.stateLiteralOf(flipFlop) < 2) {
        const origin = yield* this.trace(ternary.wiring.next[flipFlop]);
        origins.push([flipFlop, origin.keeper === undefined ? { ...origin, keeper: flipFlop } : origin]);
      } else if (this.kept[flipFlop]) origins.push([flipFlop, undefined]);
    }
    for (const [flipFlop, origin] of origins) this.kept[flipFlop] = origin;
  }

  /** Walks back from a false X, through false X's that account for it, to a gate at which none does. */
  private *trace(from: number): Generator<undefined, Origin> {
    const { netlist, exact, walker } = this.follower;
    const { ternary, frame } = walker;
    const constantOf = (node: number): number => exact.graph.verdict(exact.literalOf(node));
    for (let gate = from; ; ) {
      const op = netlist.op[gate];
      if (op === Op.State) {
        const flipFlop = flipFlopOfNode(netlist)[gate];
        return this.kept[flipFlop] ?? { gate, frame, keeper: flipFlop };
      }
      let needed = Array.from(faninOf(ternary.wiring.gates, gate));
      if (needed.some((node) => constantOf(node) > X)) yield* this.follower.settle(needed, false);
      if (op >= Op.Mux) {
        const select = constantOf(needed[0]);
        needed = select < X ? [needed[0], needed[1 + select]] : needed.slice(1);
      } else {
        const controlling = needed.find((node) => constantOf(node) === controllingValue(op));
        if (controlling !== undefined) needed = [controlling];
      }
      const earlier = needed.find((node) => ternary.values[node] === X);
      if (earlier === undefined || needed.some((node) => constantOf(node) >= X)) return { gate, frame };
      gate = earlier;
    }
  }
}
