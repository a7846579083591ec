import { flipFlopOfNode } from '../../../circuit/lookup.ts';
import { faninOf, type Netlist, Role } from '../../../circuit/netlist.ts';
import { controllingValue, Op } from '../../../circuit/op.ts';
import type { BoundTest } from '../../../circuit/test.ts';
import { asWritten, loopOf } from '../../../circuit/written.ts';
import { NetClass } from '../../../logic/values/classes.ts';
import type { NetInFrame } from './explanation.ts';
import { reasonsOnLoop } from './loops.ts';

/** A node in a frame, as `frame * size + node`, so that the order of points is an order of evaluation. */
export type TimedNode = number;

/** A test's frames seen as one unrolled circuit, with the true class of each point. */
export class History {
  /** By source node, its column in a frame's entries. */
  private readonly columns: Map<number, number>;
  /** By the first net of a loop in a frame. */
  private readonly loopReasons = new Map<TimedNode, Map<TimedNode, TimedNode[]>>();

  constructor(
    readonly netlist: Netlist,
    readonly test: BoundTest,
    private readonly classes: readonly Uint8Array[],
  ) {
    const sources = [...netlist.inputs, ...netlist.xSources.map(({ node }) => node)];
    this.columns = new Map(sources.map((node, column) => [node, column]));
  }

  point(node: number, frame: number): TimedNode {
    return frame * this.netlist.size + node;
  }

  node(point: TimedNode): number {
    return point % this.netlist.size;
  }

  frame(point: TimedNode): number {
    return Math.floor(point / this.netlist.size);
  }

  classOf(point: TimedNode): NetClass {
    return this.classes[this.frame(point)][this.node(point)] as NetClass;
  }

  /** 0 or 1 for a known value or a false X, and -1 otherwise. */
  constant(point: TimedNode): number {
    const netClass = this.classOf(point);
    return netClass === NetClass.Pex || netClass === NetClass.Rex ? -1 : netClass & 1;
  }

  isNet(point: TimedNode): boolean {
    return this.netlist.role[this.node(point)] === Role.Net;
  }

  /** The name of the memory bit that a point is, if it is one. */
  memoryBit(point: TimedNode): string | undefined {
    const { op, cells, cellOf, flipFlops } = this.netlist;
    const node = this.node(point);
    const stored = op[node] === Op.State && cells[cellOf[node]]?.symbol === 'memory';
    return stored ? flipFlops.names[flipFlopOfNode(this.netlist)[node]] : undefined;
  }

  /** The test's entry that sets a point, or `undefined` for a point that is computed. */
  entry(point: TimedNode): number | undefined {
    const node = this.node(point);
    const frame = this.frame(point);
    if (this.netlist.op[node] === Op.State)
      return frame === 0 ? this.test.init[flipFlopOfNode(this.netlist)[node]] : undefined;
    const column = this.columns.get(node);
    return column === undefined ? undefined : this.test.frames[frame][column];
  }

  /** What a point reads; for a flip-flop, that lies in the frame before. */
  operands(point: TimedNode): TimedNode[] {
    const { netlist } = this;
    const node = this.node(point);
    const frame = this.frame(point);
    if (netlist.op[node] !== Op.State) return Array.from(faninOf(netlist, node), (read) => point - node + read);
    return frame === 0 ? [] : [this.point(netlist.flipFlops.next[flipFlopOfNode(netlist)[node]], frame - 1)];
  }

  /** The operands that are not constant, less a data input that a constant select shuts out. */
  liveOperands(point: TimedNode): TimedNode[] {
    const operands = this.operands(point);
    const select = this.netlist.op[this.node(point)] >= Op.Mux ? this.constant(operands[0]) : -1;
    return (select < 0 ? operands : [operands[1 + select]]).filter((operand) => this.constant(operand) < 0);
  }

  /** Constant operands that suffice to give a constant point its value; none where unknown operands cancel. */
  reasons(point: TimedNode): TimedNode[] {
    const onLoop = this.reasonsOnLoopOf(point);
    if (onLoop) return onLoop;
    const op = this.netlist.op[this.node(point)];
    const operands = this.operands(point);
    let needed = operands;
    if (op >= Op.Mux) {
      const select = this.constant(operands[0]);
      needed = select < 0 ? operands.slice(1) : [operands[0], operands[1 + select]];
    } else if (controllingValue(op) >= 0) {
      const controlling = operands.filter((operand) => this.constant(operand) === controllingValue(op));
      const known = controlling.find((operand) => this.classOf(operand) <= NetClass.One);
      if (controlling.length > 0) needed = [known ?? controlling[0]];
    }
    return needed.every((operand) => this.constant(operand) >= 0) ? needed : [];
  }

  /** The operation of a point's gate as the user wrote it, which lowering a loop or a clock may have replaced. */
  writtenOp(point: TimedNode): number {
    return asWritten(this.netlist).op[this.node(point)];
  }

  private reasonsOnLoopOf(point: TimedNode): TimedNode[] | undefined {
    const { netlist, loopReasons } = this;
    const loop = netlist.lowering && loopOf(netlist, netlist.owner[this.node(point)]);
    if (!loop) return undefined;
    const key = this.point(loop.nets[0], this.frame(point));
    if (!loopReasons.has(key)) loopReasons.set(key, reasonsOnLoop(this, loop, this.frame(point)));
    return loopReasons.get(key)?.get(point);
  }

  /** `root` and the points behind it that reach it through points that are not constant, ascending. */
  openCone(root: TimedNode): TimedNode[] {
    const cone = new Set([root]);
    for (const point of cone)
      for (const operand of this.operands(point)) if (this.constant(operand) < 0) cone.add(operand);
    return [...cone].sort((a, b) => a - b);
  }

  place(point: TimedNode): NetInFrame {
    return { net: this.netlist.owner[this.node(point)], frame: this.frame(point) };
  }

  /** The nets along a path. Its ends stand for their cells where they lie inside one. */
  places(path: readonly TimedNode[]): NetInFrame[] {
    return path
      .filter((point, i) => this.isNet(point) || i === 0 || i === path.length - 1)
      .map((point) => this.place(point))
      .filter(({ net, frame }, i, all) => i === 0 || net !== all[i - 1].net || frame !== all[i - 1].frame);
  }
}
