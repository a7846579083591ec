import { IntList } from '../../base/int-list.ts';
import { type Netlist, perNetlist } from '../../circuit/netlist.ts';
import { controllingValue, isSource, Op } from '../../circuit/op.ts';
import type { BoundTest } from '../../circuit/test.ts';
import { Evaluator } from '../../logic/values/evaluator.ts';
import type { Value, ValueSystem } from '../../logic/values/value.ts';

/** Flip-flops that all keep their values in a frame in which every one of `enables` is 0: a word of a RAM, say. */
interface Group {
  readonly enables?: readonly number[];
  readonly members: number[];
}

const groupsOf = perNetlist(({ op, fanin, faninStart, flipFlops }: Netlist): Group[] => {
  const groups = new Map<string | undefined, Group>();
  for (let flipFlop = 0; flipFlop < flipFlops.next.length; flipFlop++) {
    const found: number[] = [];
    let kept = fanin[faninStart[flipFlops.next[flipFlop]]];
    for (; op[kept] === Op.Hold; kept = fanin[faninStart[kept] + 1]) found.push(fanin[faninStart[kept]]);
    const enables = kept === flipFlops.state[flipFlop] && op[kept] === Op.State ? found : undefined;
    const key = enables?.join();
    if (!groups.has(key)) groups.set(key, { enables, members: [] });
    groups.get(key)?.members.push(flipFlop);
  }
  return [...groups.values()];
});

/**
 * Plays a test frame by frame, and evaluates only what is asked for. A frame of a large RAM then costs one look at
 * each word's enable and one path through its read multiplexers, where the whole netlist has three nodes for each bit.
 */
export class LazySimulator {
  /** By flip-flop, what it holds now. */
  readonly state: Int32Array;
  private readonly evaluator: Evaluator;
  private readonly values: Int32Array;
  /** By node, the last frame in which its value holds. Sources are always up to date. */
  private readonly validUntil: Int32Array;
  private readonly stack = new IntList();
  private frame = -1;

  constructor(
    readonly netlist: Netlist,
    system: ValueSystem,
    private readonly test: BoundTest,
  ) {
    this.evaluator = new Evaluator(netlist, system);
    this.values = new Int32Array(netlist.size);
    this.validUntil = new Int32Array(netlist.size).fill(-1);
    for (let node = 0; node < netlist.size; node++) if (isSource(netlist.op[node])) this.validUntil[node] = 2 ** 30;
    this.state = this.evaluator.initialState(test);
    for (let flipFlop = 0; flipFlop < this.state.length; flipFlop++) this.store(flipFlop, this.state[flipFlop]);
  }

  /** Applies the inputs of the next frame. */
  apply(): void {
    this.evaluator.load(this.values, this.state.subarray(0, 0), this.test.frames[++this.frame]);
  }

  /** The value of `root` in the frame that was applied last. Ask before `capture`. */
  evaluate(root: number): Value {
    const { stack, validUntil, values, frame } = this;
    const { op, fanin, faninStart } = this.netlist;
    for (stack.push(root); stack.length > 0; ) {
      const depth = stack.length;
      const node = stack.data[depth - 1];
      if (validUntil[node] < frame) {
        let [first, end] = [faninStart[node], faninStart[node + 1]];
        if (op[node] >= Op.Mux) {
          const select = fanin[first];
          if (validUntil[select] < frame) end = first + 1;
          else if (values[select] < 2) [first, end] = [first + 1 + values[select], first + 2 + values[select]];
        }
        const controlling = controllingValue(op[node]);
        for (let edge = first; edge < end; edge++) {
          if (validUntil[fanin[edge]] < frame) stack.push(fanin[edge]);
          else if (values[fanin[edge]] === controlling) {
            // This input decides the gate, whatever stale values the others have.
            stack.length = depth;
            break;
          }
        }
        if (stack.length > depth) continue;
        values[node] = this.evaluator.gate(node, values);
        validUntil[node] = frame;
      }
      stack.length--;
    }
    return values[root];
  }

  /** Ends the frame, and gives the flip-flops whose values it changed. */
  capture(): number[] {
    const { next } = this.netlist.flipFlops;
    const changed: number[] = [];
    for (const { enables, members } of groupsOf(this.netlist)) {
      if (enables && this.areZero(enables)) continue;
      for (const flipFlop of members)
        if (this.evaluate(next[flipFlop]) !== this.state[flipFlop]) changed.push(flipFlop);
    }
    for (const flipFlop of changed) this.store(flipFlop, this.values[next[flipFlop]]);
    return changed;
  }

  private areZero(nodes: readonly number[]): boolean {
    for (let i = 0; i < nodes.length; i++) if (this.evaluate(nodes[i]) !== 0) return false;
    return true;
  }

  store(flipFlop: number, value: Value): void {
    this.state[flipFlop] = this.values[this.netlist.flipFlops.state[flipFlop]] = value;
  }
}
