import type { Netlist } from '../../circuit/netlist.ts';
import { X } from '../../circuit/test.ts';
import type { AigLiteral } from '../../solvers/aig/aig.ts';
import type { ReducedGraph } from './graph.ts';

const GATES_PER_PAUSE = 20_000;

/**
 * A netlist in the memory of a reduced graph. A frame is `setSource` for each source, `settleTernary`, and then `build`
 * and `classify`, which concern only the nodes that are X.
 */
export class ReducedCircuit {
  private readonly classesAt: number;
  private readonly literalsAt: number;
  /** The addresses of the list of nodes that are X, of its end, and of the list of open literals. */
  private readonly list: number;
  private listEnd = 0;
  private readonly open: number;
  private bytes = new Uint8Array(0);
  private words = new Int32Array(0);

  constructor(
    private readonly netlist: Netlist,
    private readonly graph: ReducedGraph,
  ) {
    const { size, op, faninStart, fanin } = netlist;
    const stored = [op, faninStart, fanin].map((array) => graph.arena.store(array));
    [this.classesAt, this.literalsAt, this.list, this.open] = [1, 4, 4, 4].map((bytes) =>
      graph.arena.allocate(bytes * (size + 1)),
    );
    graph.kernel.configure(size, ...stored, this.classesAt, this.literalsAt);
  }

  /** By node: its three-valued value, and after `classify` its `NetClass`. The next new node may void this view. */
  get classes(): Uint8Array {
    this.refreshViews();
    return this.bytes.subarray(this.classesAt, this.classesAt + this.netlist.size);
  }

  /** By node, after `build`. The next new node may void this view. */
  get literals(): Int32Array {
    this.refreshViews();
    return this.words.subarray(this.literalsAt >> 2, (this.literalsAt >> 2) + this.netlist.size);
  }

  /** A literal that is constant may yet be X in three values. */
  setSource(node: number, literal: AigLiteral, ternary = Math.min(literal, X)): void {
    this.refreshViews();
    this.bytes[this.classesAt + node] = ternary;
    this.words[(this.literalsAt >> 2) + node] = literal;
  }

  /** With `focus`, only those nodes are built and classified. They must be X, ascending, and with all that they read. */
  settleTernary(focus?: Int32Array): void {
    const count = this.graph.kernel.settleTernary(this.list);
    this.listEnd = this.list + 4 * (focus?.length ?? count);
    this.refreshViews();
    if (focus) this.words.set(focus, this.list >> 2);
  }

  *build(): Generator<undefined, void> {
    for (let first = this.list; first < this.listEnd; first += 4 * GATES_PER_PAUSE) {
      if (first > this.list) yield;
      this.graph.kernel.build(first, Math.min(first + 4 * GATES_PER_PAUSE, this.listEnd));
    }
  }

  /** Brings `classes` up to date with what is known, and gives the literals that are still worth settling. */
  classify(): Int32Array {
    const count = this.graph.kernel.classify(this.list, this.listEnd, this.open);
    this.refreshViews();
    return this.words.slice(this.open >> 2, (this.open >> 2) + count);
  }

  /** Memory that grows leaves its views empty. */
  private refreshViews(): void {
    if (this.bytes.length > 0) return;
    this.bytes = new Uint8Array(this.graph.kernel.memory.buffer);
    this.words = new Int32Array(this.graph.kernel.memory.buffer);
  }
}
