import { isInverting, isSource, Op } from '../../circuit/op.ts';
import type { WrittenCircuit } from './circuit.ts';
import type { LoopShape } from './loop-shape.ts';
import { settleLoop } from './loops.ts';
import { type Handle, LOW } from './nodes.ts';

/** The ways in which a node may just have changed, as bits. They follow from the structure, so no fault adds one. */
export const [RISES, FALLS, EITHER] = [1, 2, 3];

const reversed = (ways: number): number => (ways === RISES ? FALLS : ways === FALLS ? RISES : ways);

/** The written circuit at one moment of a frame: by written node, the lowered node that holds its value then. */
export class Moment {
  readonly values: Int32Array;
  /** By node, how it may differ from the moment before. */
  readonly ways: Uint8Array;
  /** The loops that wait for the flip-flops to come to rest, though what feeds them has changed. */
  private readonly waiting: Set<LoopShape>;
  /** By gate, its value before the guard of its stem. */
  private readonly unguarded: Int32Array;

  constructor(
    private readonly circuit: WrittenCircuit,
    private readonly shapes: ReadonlyMap<number[], LoopShape>,
    /** For the loops that have yet to settle for the first time, the node that is 1 in the first frame. */
    private readonly powerUp: Map<LoopShape, Handle>,
    before?: Moment,
  ) {
    const { size } = circuit.netlist;
    this.values = before?.values.slice() ?? new Int32Array(size);
    this.unguarded = before?.unguarded.slice() ?? new Int32Array(size).fill(-1);
    this.waiting = new Set(before?.waiting);
    this.ways = new Uint8Array(size);
  }

  /** The next moment, in which nothing has changed yet. */
  next(): Moment {
    return new Moment(this.circuit, this.shapes, this.powerUp, this);
  }

  /** Gives a source, or the node that shows a flip-flop, a new value. */
  set(node: number, value: Handle, ways: number): void {
    this.values[node] = this.circuit.atStem(node, value);
    this.ways[node] = ways;
  }

  /** Lets the loops that have waited settle. */
  atRest(): Moment {
    return this.waiting.size > 0 ? this.next().settle({ last: true }) : this;
  }

  /** Evaluates the gates and loops that a change reaches. In a frame's `first` moment, that is all of them. */
  settle({ first = false, last = false, holdsLatches = false } = {}): this {
    const { circuit, values, unguarded } = this;
    const { steps, netlist } = circuit;
    const valueAt = (read: number): Handle => values[read];
    for (let at = 0; at < steps.length; at++) {
      const step = steps[at];
      if (typeof step !== 'number') {
        const shape = this.shapes.get(step) as LoopShape;
        if (!holdsLatches || !shape.cutAtLatches) this.settleLoop(shape, first, last);
        continue;
      }
      const own = this.waysOf(step);
      if ((!own && !first) || isSource(netlist.op[step]) || circuit.forced.has(step)) continue;
      const value = circuit.gate(step, valueAt);
      if (value === unguarded[step]) continue;
      unguarded[step] = value;
      this.set(step, value, first && circuit.nodes.isSteady(value) ? 0 : own);
    }
    return this;
  }

  private waysOf(node: number): number {
    const { faninStart, fanin } = this.circuit.netlist;
    const op = this.circuit.netlist.op[node];
    let ways = 0;
    for (let edge = faninStart[node]; edge < faninStart[node + 1]; edge++) ways |= this.ways[fanin[edge]];
    if (ways && (op === Op.Xor || op === Op.Xnor || (op >= Op.Mux && this.ways[fanin[faninStart[node]]])))
      return EITHER;
    return isInverting(op) ? reversed(ways) : ways;
  }

  private settleLoop(shape: LoopShape, first: boolean, last: boolean): void {
    const { values, ways } = this;
    const isStirred = shape.inputs.some((node) => ways[node] !== 0);
    if (!isStirred && !first && !this.waiting.has(shape)) return;
    if (shape.waits && !last) {
      this.waiting.add(shape);
      return;
    }
    this.waiting.delete(shape);
    const stirred = first && !isStirred && !shape.canOscillate ? 0 : EITHER;
    const members = [...shape.members];
    const before = members.map((node) => values[node]);
    settleLoop(this.circuit, shape, values, this.powerUp.get(shape) ?? LOW);
    this.powerUp.delete(shape);
    for (const [i, node] of members.entries()) ways[node] = first || values[node] !== before[i] ? stirred : 0;
  }
}
