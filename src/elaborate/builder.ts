import { InputError, type Problem, quoted } from '../base/errors.ts';
import { IntList } from '../base/int-list.ts';
import { counted } from '../base/wording.ts';
import { bitOf, listedNames } from '../circuit/buses.ts';
import type { Clocking } from '../circuit/clocking.ts';
import { invertEdges } from '../circuit/graph.ts';
import { LIMITS, pastLimit } from '../circuit/limits.ts';
import { type Cell, type Netlist, Role, type XSource } from '../circuit/netlist.ts';
import { Op, type XSourceKind } from '../circuit/op.ts';
import { type Bus, renumbered, type Scope, TOP_SCOPE } from '../circuit/structure.ts';
import { NameTable } from './name-table.ts';
import { topologicalOrder } from './order.ts';
import type { Timing, Write } from './time/circuit.ts';
import { actsAfterTick, type Draft } from './time/draft.ts';

const UNDRIVEN = -1;

/** Past this many, undriven nets and buses share one warning. */
const UNDRIVEN_WARNINGS = 10;

export interface FlipFlopOptions {
  /** By default the name of the net that the state node is, or belongs to. */
  readonly name?: string;
  /** 0, 1, or 2 for unknown, the default. */
  readonly initial?: number;
  readonly scannable?: boolean;
  /** A bit that the user does not know of, such as the latch in a clock gate. Tests give it no value. */
  readonly hidden?: boolean;
}

/**
 * Collects a circuit in any order, then checks and levelises it. It deals in handles, which `draft` renumbers into
 * node ids. Set `line` before each statement, so that errors and nodes know where they come from.
 */
export class NetlistBuilder {
  line = 0;
  /** The index in `scopes` of the block that new gates go into. */
  scope = 0;
  scopes: Scope[] = [TOP_SCOPE];
  buses: Bus[] = [];
  readonly clocks: string[] = [];
  clocking?: Clocking;
  private readonly names: string[] = [];
  private readonly byName = new NameTable(this.names);
  private readonly op = new IntList();
  private readonly role = new IntList();
  private readonly owner = new IntList();
  private readonly cellOf = new IntList();
  private readonly lines = new IntList();
  private readonly scopeOf = new IntList();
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
  private readonly shown = new Map<number, number>();
  private readonly latches = new Set<number>();
  private readonly writes = new Map<number, readonly Write[]>();
  private readonly ticking: number[] = [];
  private readonly columnless: number[] = [];
  private openCell = -1;

  constructor(readonly file: string) {}

  /** The handle of the net called `name`, which need not be driven yet. */
  net(name: string): number {
    return this.netAt(name, 0, name.length);
  }

  /** As `net`, for the name `text[start .. end]`. */
  netAt(text: string, start: number, end: number): number {
    let net = this.byName.find(text, start, end);
    if (net < 0) {
      net = this.newNet(text.slice(start, end));
      this.byName.addMissed(net);
    }
    return net;
  }

  /** A net that `net` will not find, for callers that keep their own table of distinct names. */
  newNet(name: string): number {
    return this.add(name, Role.Net, this.names.length);
  }

  has(name: string): boolean {
    return this.byName.find(name, 0, name.length) >= 0;
  }

  nameOf(node: number): string {
    return this.names[node];
  }

  isDriven(node: number): boolean {
    return this.op.data[node] !== UNDRIVEN;
  }

  input(net: number): void {
    this.gate(net, Op.Input, []);
    this.inputs.push(net);
  }

  /** Naming an output again changes nothing. */
  output(net: number): void {
    if (!this.outputs.has(net)) this.outputs.set(net, this.buffer(net, Role.Output, net));
  }

  /** Drives `node` with a primitive over the first `count` of `fanin`, and returns it. */
  gate(node: number, op: Op, fanin: ArrayLike<number>, count = fanin.length): number {
    if (this.op.data[node] !== UNDRIVEN) {
      const first = this.lines.data[node];
      const how = this.op.data[node] === Op.Input ? 'is an input' : 'is driven';
      const reason = `Net ${quoted(this.names[node])} is driven twice${first ? `: it ${how} on line ${first} too` : ''}.`;
      const note = first ? { reason: 'Also driven here.', file: this.file, line: first } : undefined;
      throw new InputError(reason, this.file, this.line || undefined, note && { note });
    }
    this.op.data[node] = op;
    this.lines.data[node] = this.line;
    this.scopeOf.data[node] = this.scope;
    this.cellOf.data[node] = this.openCell;
    this.edgeStart.data[node] = this.edges.length;
    this.edgeCount.data[node] = count;
    for (let i = 0; i < count; i++) this.edges.push(fanin[i]);
    if (this.role.data[node] === Role.Net && op !== Op.Input) this.defined.push(node);
    return node;
  }

  /** Makes `state` hold what `data` was in the frame before. Returns the node that captures `data`. */
  flipFlop(state: number, data: number, options: FlipFlopOptions = {}): number {
    this.gate(state, Op.State, []);
    const next = this.buffer(data, Role.Capture, this.owner.data[state]);
    this.flipFlops.push({ ...options, state, next });
    return next;
  }

  /** Says that `node` shows the bit `state`, unless an open latch or an asynchronous set or reset overrides it. */
  shows(node: number, state: number, isLatch: boolean): void {
    this.shown.set(state, node);
    if (isLatch) this.latches.add(state);
  }

  /** Says that the bit `state` captures on the edges of clock pins, and not once in every frame. */
  clocked(state: number, writes: readonly Write[]): void {
    this.writes.set(state, writes);
  }

  /** An input that rises and falls within each frame. Without a column, it is none of the netlist's inputs. */
  clockInput(net: number, hasColumn: boolean): void {
    if (!hasColumn) {
      this.gate(net, Op.Input, []);
      this.columnless.push(net);
    }
    this.ticking.push(net);
  }

  xSource(node: number, kind: XSourceKind): number {
    this.xSources.push({ node, kind });
    return this.gate(node, Op.Unknown, []);
  }

  /**
   * Adds a cell. `define` gets one node for each input pin and must drive every output net, reading only those nodes
   * and nodes from `inner`. The builder takes the cell over, so its pins must be no other cell's.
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

  /** `lowerTime` makes the netlist of it. */
  draft(name: string): Draft {
    this.adoptUndriven();
    const size = this.names.length;
    const sorted = topologicalOrder(size, this.edgeStart.data, this.edgeCount.data, this.edges.data);
    const order = 'order' in sorted ? sorted.order : Int32Array.from(this.names.keys());
    const id = new Int32Array(size);
    for (let node = 0; node < size; node++) id[order[node]] = node;
    const [written, timing] = [this.inOrder(name, order, id), this.timing(id)];
    const hasEdges =
      [...this.writes.values()].flat().some(({ clock }) => clock !== undefined) || this.columnless.length > 0;
    const isTimed = 'loop' in sorted || hasEdges || actsAfterTick(written, timing);
    return { file: this.file, written, timing: isTimed ? timing : undefined };
  }

  private timing(id: Int32Array): Timing {
    const moved = (node?: number): number | undefined => (node === undefined ? undefined : id[node]);
    const movedWrite = ({ clock, enable, data }: Write): Write => ({
      clock: moved(clock),
      enable: moved(enable),
      data: id[data],
    });
    return {
      mode: this.clocking?.mode ?? 'cycle',
      clocks: this.ticking.map((net) => id[net]),
      shown: new Map([...this.shown].map(([state, node]) => [id[state], id[node]])),
      latches: new Set([...this.latches].map((state) => id[state])),
      writes: new Map([...this.writes].map(([state, writes]) => [id[state], writes.map(movedWrite)])),
    };
  }

  /** The circuit as it was given, where handle `order[n]` is node `n`. */
  private inOrder(name: string, order: Int32Array, id: Int32Array): Netlist {
    const size = order.length;
    const faninStart = new Int32Array(size + 1);
    const fanin = new Int32Array(this.edges.length);
    const names = this.names.slice();
    for (let node = 0, edge = 0; node < size; node++) {
      const first = this.edgeStart.data[order[node]];
      for (let i = 0; i < this.edgeCount.data[order[node]]; i++) fanin[edge++] = id[this.edges.data[first + i]];
      faninStart[node + 1] = edge;
      names[node] = this.names[order[node]];
    }
    const byNode = (list: IntList): Int32Array => gathered(list.data, order);
    const ids = (handles: ArrayLike<number>): Int32Array => gathered(id, new Int32Array(handles));
    const ports = [...this.inputs, ...this.columnless];
    const nets = new Int32Array(ports.length + this.defined.length);
    nets.set(ports);
    nets.set(this.defined.toArray(), ports.length);
    const visible = this.flipFlops.filter((one) => !one.hidden);
    const bits = [...visible, ...this.flipFlops.filter((one) => one.hidden)];
    // In place, for a second copy of millions of cells would not fit.
    const { cells } = this;
    for (const cell of cells)
      for (const pin of [...cell.inputs, ...cell.outputs] as { net: number }[]) pin.net = id[pin.net];
    return {
      name,
      size,
      op: new Uint8Array(byNode(this.op)),
      role: new Uint8Array(byNode(this.role)),
      faninStart,
      fanin,
      ...invertEdges(faninStart, fanin),
      owner: ids(byNode(this.owner)),
      names,
      lines: byNode(this.lines),
      nets: ids(nets),
      inputs: ids(this.inputs),
      outputs: ids([...this.outputs.keys()]),
      outputPins: ids([...this.outputs.values()]),
      flipFlops: {
        names: visible.map((one) => one.name ?? this.names[one.state]),
        state: ids(bits.map((one) => one.state)),
        next: ids(bits.map((one) => one.next)),
        initial: Uint8Array.from(bits, (one) => one.initial ?? 2),
        scannable: Uint8Array.from(bits, (one) => (one.scannable ? 1 : 0)),
      },
      xSources: this.xSources.map(({ node, kind }) => ({ node: id[node], kind })),
      cells,
      cellOf: byNode(this.cellOf),
      ...renumbered(this, id),
      scopeOf: byNode(this.scopeOf),
      clocks: this.clocks,
      ...(this.clocking && { clocking: this.clocking }),
      warnings: this.warnings,
    };
  }

  private add(name: string, role: Role, owner: number): number {
    if (this.names.length >= LIMITS.nodes) this.fail(pastLimit('The circuit is larger', LIMITS.nodes, 'nodes'));
    this.op.push(UNDRIVEN);
    this.role.push(role);
    this.owner.push(owner);
    this.cellOf.push(-1);
    this.lines.push(this.line);
    this.scopeOf.push(this.scope);
    this.edgeStart.push(0);
    this.edgeCount.push(0);
    return this.names.push(name) - 1;
  }

  private buffer(source: number, role: Role, owner: number): number {
    return this.gate(this.add(this.names[owner], role, owner), Op.Buf, [source]);
  }

  private adoptUndriven(): void {
    const groups = new Map<string, { line: number; names: string[] }>();
    let more = 0;
    for (let net = 0; net < this.names.length; net++) {
      if (this.op.data[net] !== UNDRIVEN) continue;
      this.line = this.lines.data[net];
      this.scope = this.scopeOf.data[net];
      const name = this.names[net];
      const whole = bitOf(name)?.bus ?? name;
      if (groups.has(whole)) groups.get(whole)?.names.push(name);
      else if (groups.size < UNDRIVEN_WARNINGS) groups.set(whole, { line: this.line, names: [name] });
      else more++;
      this.xSource(net, 'undriven');
    }
    for (const { line, names } of groups.values())
      this.warn(
        names.length > 1
          ? `Nothing drives ${listedNames(names)}, so each bit is an X source.`
          : `Nothing drives net ${quoted(names[0])}, so it is an X source.`,
        line,
      );
    if (more > 0) this.warn(`Nothing drives ${counted(more, 'more net')}.`, 0);
  }
}

function gathered(values: Int32Array, positions: Int32Array): Int32Array {
  const result = new Int32Array(positions.length);
  for (let i = 0; i < positions.length; i++) result[i] = values[positions[i]];
  return result;
}
