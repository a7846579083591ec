import { grown } from '../../base/int-list.ts';
import type { ClockMode } from '../../circuit/clocking.ts';
import { hasBranches } from '../../circuit/faults.ts';
import { invertEdges } from '../../circuit/graph.ts';
import { faninOf, fanoutOf, type Netlist, Role } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { TwinOp } from '../../circuit/twin.ts';
import { strongComponents } from '../order.ts';
import { type Handle, HIGH, LOW, Nodes } from './nodes.ts';

/** One way in which a bit captures, as written nodes. Without a clock, it does so once in every frame. */
export interface Write {
  readonly clock?: number;
  readonly enable?: number;
  readonly data: number;
}

/** What a written netlist says about time besides its nodes. Stored bits go by their `Op.State` node. */
export interface Timing {
  readonly mode: ClockMode;
  /** The `Op.Input` nodes that tick within a frame. One that is not among the netlist's inputs has no column. */
  readonly clocks: readonly number[];
  /** The node that shows a bit, where an open latch or an asynchronous set or reset can override it. */
  readonly shown: ReadonlyMap<number, number>;
  readonly latches: ReadonlySet<number>;
  /** For each bit with a clock pin. A later write wins. */
  readonly writes: ReadonlyMap<number, readonly Write[]>;
}

/** The written circuit as a graph to evaluate, cut at the flip-flops, and the nodes that are made from it. */
export class WrittenCircuit {
  readonly nodes = new Nodes();
  /** The strongly connected sets, each after all that it reads. A node on no loop stands alone. */
  readonly steps: (number | number[])[] = [];
  /** The clock inputs without a column, and their buffers and inverters. They have no faults. */
  readonly clockTree = new Set<number>();
  /** The nodes that show flip-flops under an asynchronous control. They change between rounds, never within one. */
  readonly forced = new Set<number>();
  /** By node, 1 for a net with a fault site, and 2 if its branches have sites too. */
  private readonly sites: Uint8Array;

  constructor(
    readonly netlist: Netlist,
    readonly timing: Timing,
    readonly file: string,
    private readonly isTwin = false,
  ) {
    for (const [state, shown] of timing.shown) if (!timing.latches.has(state)) this.forced.add(shown);
    this.sites = netlist.role.map((role, node) => (role !== Role.Net ? 0 : hasBranches(netlist, node) ? 2 : 1));
    this.findClockTree();
    for (const node of this.clockTree) this.sites[node] = 0;
    this.findSteps();
  }

  /** What `node` depends on within a round. What a latch stores follows what it shows, which makes it a loop. */
  reads(node: number): ArrayLike<number> & Iterable<number> {
    if (this.timing.latches.has(node)) return [this.timing.shown.get(node) as number];
    return this.forced.has(node) ? [] : faninOf(this.netlist, node);
  }

  /** The nodes that `roots` depend on within a round, themselves included. It does not look behind one that `stops`. */
  cone(roots: Iterable<number>, stops?: (node: number) => boolean): Set<number> {
    const found = new Set(roots);
    for (const node of found) if (!stops?.(node)) for (const read of this.reads(node)) found.add(read);
    return found;
  }

  /** What must all hold for a clock pin to have risen. To a simulator's process, 0 to X and X to 1 are rises too. */
  rise(clock: number, before: Handle, now: Handle): Handle[] {
    const { nodes, netlist } = this;
    const type = netlist.cells[netlist.cellOf[clock]]?.type;
    if (!this.isTwin || (type !== 'DFF' && type !== 'RAM')) return [nodes.not(before), now];
    nodes.maker = clock;
    const is = (level: Handle, value: Handle): Handle => nodes.mux(value, HIGH - level, level, TwinOp.Test);
    const leaves = nodes.and([is(LOW, before), nodes.not(is(LOW, now))]);
    return [nodes.or([leaves, nodes.and([nodes.not(is(HIGH, before)), is(HIGH, now)])])];
  }

  hasStemSite(node: number): boolean {
    return this.sites[node] > 0;
  }

  hasBranchSite(node: number, pin: number): boolean {
    const net = this.netlist.fanin[this.netlist.faninStart[node] + pin];
    return this.sites[net] === 2 && this.netlist.role[node] !== Role.Inner;
  }

  /** Stems are numbered as their nodes, and branches after them, as their edges. */
  branchSite(node: number, pin: number): number {
    return this.netlist.size + this.netlist.faninStart[node] + pin;
  }

  /** `value` as the readers of `node` see it. */
  atStem(node: number, value: Handle): Handle {
    this.nodes.maker = node;
    return this.hasStemSite(node) ? this.nodes.guard(node, value) : value;
  }

  /** `value` as a pin of `node` sees it. */
  atPin(node: number, pin: number, value: Handle): Handle {
    return this.hasBranchSite(node, pin) ? this.nodes.guard(this.branchSite(node, pin), value) : value;
  }

  /** A copy of the gate `node` over the values of its fan-in, up to its stem. */
  gate(node: number, valueAt: (read: number) => Handle): Handle {
    const { faninStart, fanin, op } = this.netlist;
    const values: Handle[] = [];
    for (let edge = faninStart[node]; edge < faninStart[node + 1]; edge++) values.push(valueAt(fanin[edge]));
    this.nodes.maker = node;
    for (let pin = 0; pin < values.length; pin++) values[pin] = this.atPin(node, pin, values[pin]);
    return this.nodes.gate(op[node], values);
  }

  /** A whole copy of `node`, whose faults act on it as on every other copy. */
  copy(node: number, valueAt: (read: number) => Handle): Handle {
    return this.atStem(node, this.gate(node, valueAt));
  }

  private findClockTree(): void {
    const { netlist, clockTree } = this;
    const columns = new Set(netlist.inputs);
    for (const clock of this.timing.clocks) if (!columns.has(clock)) clockTree.add(clock);
    for (const node of clockTree)
      for (const reader of fanoutOf(netlist, node))
        if (netlist.op[reader] === Op.Buf || netlist.op[reader] === Op.Not) clockTree.add(reader);
  }

  private findSteps(): void {
    const { size, faninStart, fanin } = this.netlist;
    const { latches, shown } = this.timing;
    // As `reads` has them. A latch's one edge comes after all others.
    const [start, count] = [faninStart.slice(0, size), new Int32Array(size)];
    for (let node = 0; node < size; node++) count[node] = faninStart[node + 1] - start[node];
    const edges = grown(fanin, fanin.length + latches.size);
    for (const node of this.forced) count[node] = 0;
    for (const [at, state] of [...latches].entries()) {
      [start[state], count[state]] = [fanin.length + at, 1];
      edges[start[state]] = shown.get(state) as number;
    }
    const component = strongComponents(size, start, count, edges);
    const order = invertEdges(
      new Int32Array(size + 1).map((_, node) => node),
      component,
    ).fanout;
    for (let from = 0, to = 1; from < size; from = to++) {
      const first = order[from];
      while (to < size && component[order[to]] === component[first]) to++;
      let loops = to - from > 1;
      for (let pin = 0; pin < count[first]; pin++) loops ||= edges[start[first] + pin] === first;
      this.steps.push(loops ? [...order.subarray(from, to)] : first);
    }
  }
}
