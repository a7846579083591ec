import { BitQueue } from '../../../base/bit-queue.ts';
import { IntList } from '../../../base/int-list.ts';
import { Op } from '../../../circuit/op.ts';
import { namedEntry, X } from '../../../circuit/test.ts';
import { startingState } from '../../../circuit/written.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { functionSystem } from '../../../logic/values/functions.ts';
import type { AigLiteral } from '../../../solvers/aig/aig.ts';
import { CUT, Functions } from './functions.ts';
import type { TernaryRun } from './ternary.ts';
import { isGate } from './wiring.ts';

/** The function of each X of a three-valued run. An unknown that lies still in a register costs nothing. */
export class SymbolicRun {
  readonly functions: Functions;
  /** By holder, an AIG literal. */
  readonly values: Int32Array;
  /** By flip-flop, what it holds in the next frame. */
  readonly state: Int32Array;
  /**
   * By holder, the source node whose unknown has come the longest way to it, and the gates that mixed it on that way.
   * Where many X's have met, this is the one that set the others going. It is a measure for ranking, and no proof.
   */
  readonly blame: Int32Array;
  readonly depth: Int32Array;
  readonly stateBlame: Int32Array;
  readonly stateDepth: Int32Array;
  /** The flip-flops whose `state` was set in the last frame. */
  readonly captured = new IntList();
  /** By named entry without its sign. */
  readonly named = new Map<number, AigLiteral>();
  work = 0;
  private readonly evaluator: Evaluator;
  private readonly queue: BitQueue;
  private readonly captors: BitQueue;
  private fresh = true;

  constructor(
    private readonly ternary: TernaryRun,
    conflicts: number,
  ) {
    const { size, flipFlops } = ternary.netlist;
    const ints = (length: number): Int32Array => new Int32Array(length);
    this.functions = new Functions(conflicts);
    this.evaluator = new Evaluator(
      ternary.wiring.gates,
      functionSystem(this.functions.aig, () => 0),
    );
    [this.values, this.blame, this.depth] = [size, size, size].map(ints);
    [this.state, this.stateBlame, this.stateDepth] = Array(3).fill(flipFlops.state.length).map(ints);
    this.queue = new BitQueue(size);
    this.captors = new BitQueue(flipFlops.state.length);
  }

  literalOf(node: number): AigLiteral {
    return this.values[this.ternary.wiring.holder[node]];
  }

  start(frame: number, given?: Int32Array): void {
    const init = startingState(this.ternary.netlist, given);
    const nodes = this.ternary.netlist.flipFlops.state;
    this.functions.reset();
    this.named.clear();
    for (let i = 0; i < nodes.length; i++) this.state[i] = this.entry(init[i], nodes[i], frame);
    this.stateBlame.set(nodes);
    this.stateDepth.fill(0);
    this.fresh = true;
  }

  /** Follows the frame that the three-valued run has just made. */
  step(row: Int32Array, frame: number): void {
    const { ternary, values, queue, captors, captured, state, evaluator } = this;
    const { op, inputs, xSources, flipFlops } = ternary.netlist;
    const { changed, stirred, wiring } = ternary;
    const known = ternary.values;
    if (this.fresh) {
      values.set(known);
      captured.length = 0;
      for (let node = 0; node < op.length; node++) if (known[node] === X && isGate(op[node])) queue.add(node);
      for (let flipFlop = 0; flipFlop < state.length; flipFlop++) {
        captured.push(flipFlop);
        captors.add(flipFlop);
      }
    }
    for (let i = 0; i < changed.length; i++) values[changed.data[i]] = known[changed.data[i]] & 1;
    for (let i = 0; i < stirred.length; i++) queue.add(stirred.data[i]);
    for (let i = 0; i < ternary.captured.length; i++) captors.add(ternary.captured.data[i]);
    for (let i = 0; i < captured.length; i++) {
      const flipFlop = captured.data[i];
      const node = flipFlops.state[flipFlop];
      if (known[node] === X && op[node] !== Op.Unknown)
        this.set(node, state[flipFlop], this.stateBlame[flipFlop], this.stateDepth[flipFlop]);
    }
    for (let i = 0; i < inputs.length; i++)
      if (row[i] >= X && op[inputs[i]] !== Op.Unknown)
        this.set(inputs[i], this.entry(row[i], inputs[i], frame), inputs[i], 0);
    for (const { node } of xSources) this.set(node, this.entry(X, node, frame), node, 0);
    for (let node = queue.take(); node >= 0; node = queue.take(), this.work++)
      this.mix(node, evaluator.gate(node, values));
    captured.length = 0;
    for (let flipFlop = captors.take(); flipFlop >= 0; flipFlop = captors.take()) {
      const node = wiring.next[flipFlop];
      state[flipFlop] = values[node];
      this.stateBlame[flipFlop] = this.blame[node];
      this.stateDepth[flipFlop] = this.depth[node];
      captured.push(flipFlop);
    }
    this.fresh = false;
  }

  /** Replaces the next state. The frame that was made last can no longer be asked about. */
  restate(literals: readonly AigLiteral[]): void {
    this.state.set(literals);
    this.fresh = true;
  }

  /** Drops all that no later frame can read. */
  *compact(): Generator<undefined, void> {
    const { state, named } = this;
    const live = yield* this.functions.keepOnly([...state, ...named.values()]);
    this.restate(live.slice(0, state.length));
    for (const [i, entry] of [...named.keys()].entries()) named.set(entry, live[state.length + i]);
  }

  /** Puts a free input in place of each function of the state that is mixed more deeply than `depth`. */
  cut(depth: number, frame: number): void {
    const { functions, state, stateDepth } = this;
    const cuts = new Map<number, AigLiteral>();
    const replaced = Array.from(state, (literal, flipFlop) => {
      const node = literal >> 1;
      if (!functions.aig.isAnd(node) || stateDepth[flipFlop] <= depth) return literal;
      if (!cuts.has(node)) cuts.set(node, functions.unknown(CUT, frame));
      return (cuts.get(node) as AigLiteral) ^ (literal & 1);
    });
    this.restate(replaced);
  }

  private entry(entry: number, node: number, frame: number): AigLiteral {
    if (entry < X) return entry;
    if (entry < namedEntry(0)) return this.functions.unknown(node, frame);
    if (!this.named.has(entry & ~1)) this.named.set(entry & ~1, this.functions.unknown(node, frame));
    return (this.named.get(entry & ~1) as AigLiteral) ^ (entry & 1);
  }

  /** Sets a gate, blaming the operand that it passes on or else the deepest. */
  private mix(node: number, value: AigLiteral): void {
    const { values, depth } = this;
    if (value === values[node] && !this.fresh) return;
    const { faninStart, fanin, op } = this.ternary.wiring.gates;
    const first = faninStart[node];
    let from = -1;
    if (op[node] >= Op.Mux && values[fanin[first]] < 2) from = fanin[first + 1 + values[fanin[first]]];
    else
      for (let edge = first; edge < faninStart[node + 1]; edge++)
        if (values[fanin[edge]] > 1 && (from < 0 || depth[fanin[edge]] > depth[from])) from = fanin[edge];
    if (value < 2) this.set(node, value, node, 0);
    else this.set(node, value, this.blame[from], Math.min(DEEPEST, depth[from] + ((value ^ values[from]) > 1 ? 1 : 0)));
  }

  private set(node: number, value: AigLiteral, blame: number, depth: number): void {
    const { wiring, values: known } = this.ternary;
    const { fanoutStart, fanout } = wiring.gates;
    this.values[node] = value;
    this.blame[node] = blame;
    this.depth[node] = depth;
    for (let edge = fanoutStart[node]; edge < fanoutStart[node + 1]; edge++)
      if (known[fanout[edge]] === X) this.queue.add(fanout[edge]);
    for (let at = wiring.captorStart[node]; at < wiring.captorStart[node + 1]; at++)
      this.captors.add(wiring.captors[at]);
  }
}

const DEEPEST = 2 ** 30;
