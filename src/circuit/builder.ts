import { InputError, type Problem, quoted } from '../base/errors.ts';
import { IntList } from '../base/int-list.ts';
import { listed } from '../base/words.ts';
import { invertEdges } from './graph.ts';
import { type Cell, type CellPin, type Netlist, Op, Role, type XSource, type XSourceKind } from './netlist.ts';
import { topologicalOrder } from './order.ts';

const UNDRIVEN = -1;

export interface FlipFlopOptions {
  /** By default the name of the net that the state node is, or belongs to. */
  readonly name?: string;
  /** 0, 1, or 2 for unknown, the default. */
  readonly initial?: number;
  readonly scannable?: boolean;
}

/**
 * Collects a circuit in any order, then checks and levelises it. It deals in handles, which `build` renumbers into
 * node ids. Set `line` before each statement, so that errors and nodes know where they come from.
 */
export class NetlistBuilder {
  line = 0;
  readonly clocks: string[] = [];
  private readonly byName = new Map<string, number>();
  private readonly names: string[] = [];
  private readonly op = new IntList();
  private readonly role = new IntList();
  private readonly owner = new IntList();
  private readonly cellOf = new IntList();
  private readonly lines = new IntList();
  private readonly edgeStart = new IntList();
  private readonly edgeCount = new IntList();
  private readonly edges = new IntList();
  /** Nets other than inputs, in the order of their definitions. */
  private readonly defined = new IntList();
  private readonly inputs: number[] = [];
  private readonly outputs = new Map<number, number>();
  private readonly flipFlops: (FlipFlopOptions & { state: number; next: number })[] = [];
  private readonly xSources: XSource[] = [];
  private readonly cells: Cell[] = [];
  private readonly warnings: Problem[] = [];
  private openCell = -1;

  constructor(readonly file: string) {}

  /** The handle of the net called `name`, which need not be driven yet. */
  net(name: string): number {
    let net = this.byName.get(name);
    if (net === undefined) {
      net = this.add(name, Role.Net, this.names.length);
      this.byName.set(name, net);
    }
    return net;
  }

  has(name: string): boolean {
    return this.byName.has(name);
  }

  input(net: number): void {
    this.gate(net, Op.Input, []);
    this.inputs.push(net);
  }

  /** Naming an output again changes nothing. */
  output(net: number): void {
    if (!this.outputs.has(net)) this.outputs.set(net, this.buffer(net, Role.Output, net));
  }

  /** Drives `node` with a primitive, and returns it. */
  gate(node: number, op: Op, fanin: ArrayLike<number>): number {
    if (this.op.data[node] !== UNDRIVEN) {
      const first = this.lines.data[node];
      const how = this.op.data[node] === Op.Input ? 'is an input' : 'is driven';
      this.fail(`Net ${quoted(this.names[node])} is driven twice${first ? `: it ${how} on line ${first} too` : ''}.`);
    }
    this.op.data[node] = op;
    this.lines.data[node] = this.line;
    this.cellOf.data[node] = this.openCell;
    this.edgeStart.data[node] = this.edges.length;
    this.edgeCount.data[node] = fanin.length;
    for (let i = 0; i < fanin.length; i++) this.edges.push(fanin[i]);
    if (this.role.data[node] === Role.Net && op !== Op.Input) this.defined.push(node);
    return node;
  }

  /** Makes `state` hold what `data` was in the frame before. */
  flipFlop(state: number, data: number, options: FlipFlopOptions = {}): void {
    this.gate(state, Op.State, []);
    this.flipFlops.push({ ...options, state, next: this.buffer(data, Role.Capture, this.owner.data[state]) });
  }

  xSource(node: number, kind: XSourceKind): number {
    this.xSources.push({ node, kind });
    return this.gate(node, Op.Unknown, []);
  }

  /**
   * Adds a cell. `define` gets one node for each input pin and must drive every output net, reading only those nodes
   * and nodes from `inner`.
   */
  cell(cell: Cell, define: (pins: number[]) => void): void {
    this.openCell = this.cells.push(cell) - 1;
    define(cell.inputs.map(({ net }) => this.buffer(net, Role.Pin, cell.outputs[0].net)));
    this.openCell = -1;
  }

  /** A new, undriven node inside the cell being defined. */
  inner(): number {
    const owner = this.cells[this.openCell].outputs[0].net;
    return this.add(this.names[owner], Role.Inner, owner);
  }

  warn(reason: string, line = this.line): void {
    this.warnings.push({ reason, file: this.file, line: line || undefined });
  }

  fail(reason: string, line = this.line): never {
    throw new InputError(reason, this.file, line || undefined);
  }

  build(name: string): Netlist {
    const size = this.names.length;
    for (let node = 0; node < size; node++) if (this.op.data[node] === UNDRIVEN) this.adoptUndriven(node);
    const sorted = topologicalOrder(size, this.edgeStart.data, this.edgeCount.data, this.edges.data);
    if ('loop' in sorted) this.failOnLoop(sorted.loop);
    const { order } = sorted;
    const id = new Int32Array(size);
    for (let node = 0; node < size; node++) id[order[node]] = node;

    const faninStart = new Int32Array(size + 1);
    const fanin = new Int32Array(this.edges.length);
    for (let node = 0, edge = 0; node < size; node++) {
      const first = this.edgeStart.data[order[node]];
      for (let i = 0; i < this.edgeCount.data[order[node]]; i++) fanin[edge++] = id[this.edges.data[first + i]];
      faninStart[node + 1] = edge;
    }
    const byNode = (list: IntList): Int32Array => order.map((handle) => list.data[handle]);
    const ids = (handles: ArrayLike<number>): Int32Array => new Int32Array(handles).map((handle) => id[handle]);
    const pins = (list: readonly CellPin[]): CellPin[] => list.map((pin) => ({ name: pin.name, net: id[pin.net] }));
    const nets = new Int32Array(this.inputs.length + this.defined.length);
    nets.set(this.inputs);
    nets.set(this.defined.toArray(), this.inputs.length);
    return {
      name,
      size,
      op: new Uint8Array(byNode(this.op)),
      role: new Uint8Array(byNode(this.role)),
      faninStart,
      fanin,
      ...invertEdges(faninStart, fanin),
      owner: ids(byNode(this.owner)),
      names: Array.from(order, (handle) => this.names[handle]),
      lines: byNode(this.lines),
      nets: ids(nets),
      inputs: ids(this.inputs),
      outputs: ids([...this.outputs.keys()]),
      outputPins: ids([...this.outputs.values()]),
      flipFlops: {
        names: this.flipFlops.map((one) => one.name ?? this.names[one.state]),
        state: ids(this.flipFlops.map((one) => one.state)),
        next: ids(this.flipFlops.map((one) => one.next)),
        initial: Uint8Array.from(this.flipFlops, (one) => one.initial ?? 2),
        scannable: Uint8Array.from(this.flipFlops, (one) => (one.scannable ? 1 : 0)),
      },
      xSources: this.xSources.map(({ node, kind }) => ({ node: id[node], kind })),
      cells: this.cells.map((cell) => ({ ...cell, inputs: pins(cell.inputs), outputs: pins(cell.outputs) })),
      cellOf: byNode(this.cellOf),
      clocks: this.clocks,
      warnings: this.warnings,
    };
  }

  private add(name: string, role: Role, owner: number): number {
    this.op.push(UNDRIVEN);
    this.role.push(role);
    this.owner.push(owner);
    this.cellOf.push(-1);
    this.lines.push(this.line);
    this.edgeStart.push(0);
    this.edgeCount.push(0);
    return this.names.push(name) - 1;
  }

  private buffer(source: number, role: Role, owner: number): number {
    return this.gate(this.add(this.names[owner], role, owner), Op.Buf, [source]);
  }

  private adoptUndriven(net: number): void {
    this.line = this.lines.data[net];
    this.warn(`Nothing drives net ${quoted(this.names[net])}, so it is an X source.`);
    this.xSource(net, 'undriven');
  }

  private failOnLoop(loop: number[]): never {
    const nets = loop.filter((node) => this.role.data[node] === Role.Net);
    const names = nets.map((net) => this.names[net]);
    const path = names.length > 20 ? listed(names, 20) : [...names, names[0]].join(' → ');
    this.fail(`Combinational loop: ${path}. A loop needs a flip-flop in it.`, this.lines.data[nets[0]]);
  }
}
