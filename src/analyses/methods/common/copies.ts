// Two copies of a circuit as a netlist of their own, to be drawn. The engines build theirs on an AIG, which has no
// gates left that a student would recognise.
import { type Fault, STEM } from '../../../circuit/faults.ts';
import { flipFlopOfNode } from '../../../circuit/lookup.ts';
import { faninOf, type Netlist, Role } from '../../../circuit/netlist.ts';
import { isSource, Op } from '../../../circuit/op.ts';
import { NetlistBuilder } from '../../../elaborate/builder.ts';
import { shownName } from '../../../logic/values/names.ts';

export interface CopyOptions {
  /** The nodes to draw, with all that they read. A cell is drawn as the gates inside it. */
  readonly nodes: Iterable<number>;
  /** Whether the second copy has its own of this node. It shares the others with the first. */
  isDoubled(node: number): boolean;
  /** Whether a flip-flop is drawn as one, and not as an input. */
  keepsState?(flipFlop: number): boolean;
  /** Present in the second copy. */
  readonly fault?: Fault;
}

export class Copies {
  readonly builder = new NetlistBuilder('');
  /** By the name of a drawn net, what it is a copy of. */
  readonly origins = new Map<string, { node: number; copy: number }>();
  private readonly handles = new Map<number, number>();

  constructor(
    private readonly netlist: Netlist,
    private readonly options: CopyOptions,
  ) {
    const nodes = [...options.nodes].filter((node) => !this.onlyPasses(node));
    // The user's nets choose their names first.
    for (const node of nodes) if (netlist.role[node] === Role.Net) this.at(node, 0);
    for (const node of nodes) this.define(node, 0);
    for (const node of nodes) if (options.isDoubled(node)) this.define(node, 1);
  }

  /** The builder's handle for a node in one of the copies. */
  at(node: number, wanted: number): number {
    const copy = this.options.isDoubled(node) ? wanted : 0;
    if (this.onlyPasses(node)) return this.read(node, 0, copy);
    const known = this.handles.get(2 * node + copy);
    if (known !== undefined) return known;
    const handle = this.newNet(copy ? `${this.builder.nameOf(this.at(node, 0))}′` : shownName(this.netlist, node));
    this.handles.set(2 * node + copy, handle);
    this.origins.set(this.builder.nameOf(handle), { node, copy });
    return handle;
  }

  /** Under this name, or a numbered one if that is taken. */
  newNet(name: string): number {
    let free = name;
    for (let number = 2; this.builder.has(free); number++) free = `${name}#${number}`;
    return this.builder.net(free);
  }

  gate(name: string, op: Op, fanin: readonly number[]): number {
    return this.builder.gate(this.newNet(name), op, fanin);
  }

  finish(output: number): Netlist {
    this.builder.output(output);
    return this.builder.draft(this.netlist.name).written;
  }

  private onlyPasses(node: number): boolean {
    return this.netlist.role[node] !== Role.Net && this.netlist.role[node] !== Role.Inner;
  }

  private read(node: number, pin: number, copy: number): number {
    const { fault } = this.options;
    if (!copy || fault?.node !== node || fault.pin !== pin) return this.at(faninOf(this.netlist, node)[pin], copy);
    // No node has a negative id, so this key is free.
    if (!this.handles.has(-1)) {
      const stuck = this.gate('stuck', fault.value ? Op.One : Op.Zero, []);
      this.handles.set(-1, stuck);
      this.origins.set(this.builder.nameOf(stuck), { node, copy });
    }
    return this.handles.get(-1) as number;
  }

  private define(node: number, copy: number): void {
    const { netlist, builder } = this;
    const { fault, keepsState } = this.options;
    const [handle, op, flipFlop] = [this.at(node, copy), netlist.op[node] as Op, flipFlopOfNode(netlist)[node]];
    if (copy && fault?.node === node && fault.pin === STEM) builder.gate(handle, fault.value ? Op.One : Op.Zero, []);
    else if (op === Op.State && keepsState?.(flipFlop))
      builder.flipFlop(handle, this.at(netlist.flipFlops.next[flipFlop], copy));
    else if (isSource(op)) builder.input(handle);
    else
      builder.gate(
        handle,
        op,
        Array.from(faninOf(netlist, node), (_, pin) => this.read(node, pin, copy)),
      );
  }
}
