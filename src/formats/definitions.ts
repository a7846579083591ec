import { InputError } from '../base/errors.ts';
import { type Expression, not, type Operation, opOf } from '../circuit/cells/expression.ts';
import type { CellModel, LogicModel, MemoryModel, Storage } from '../circuit/cells/models.ts';
import { NEEDS_EVERY_BIT } from '../circuit/limits.ts';
import { flipFlopOfNode, namesOf } from '../circuit/lookup.ts';
import { type AnyNetlist, type Cell, faninOf, fanoutOf, type Netlist, Role } from '../circuit/netlist.ts';
import { Op, type XSourceKind } from '../circuit/op.ts';
import { asWritten, stateName } from '../circuit/written.ts';

/** One statement of a circuit, over nets by name. Writers print these. */
export type Definition =
  | { kind: 'gate'; output: string; op: Op; inputs: string[] }
  | { kind: 'unknown'; output: string; source: XSourceKind }
  | StorageDefinition
  | { kind: 'driver'; output: string; data: string; enable: string; pull?: number }
  | { kind: 'wire'; output: string; inputs: string[] }
  | { kind: 'black-box'; outputs: string[]; inputs: string[]; cell: Cell }
  | MemoryDefinition;

/** A clock pin. Without one, a flip-flop captures in every frame. */
export interface ClockPin {
  net: string;
  falls: boolean;
}

export interface StorageDefinition extends Pick<Storage, 'isLatch' | 'initial' | 'scannable'> {
  kind: 'storage';
  output: string;
  /** The flip-flop's name. */
  name: string;
  data: string;
  clock?: ClockPin;
  enable?: string;
  reset?: string;
  set?: string;
}

/** As in `MemoryModel`, lists of nets have the lowest bit first, and outputs the highest. */
export interface MemoryDefinition extends Pick<MemoryModel, 'words' | 'width' | 'first' | 'initial'> {
  kind: 'memory';
  name?: string;
  outputs: string[];
  reads: string[][];
  writes: { address: string[]; data: string[]; enable: string[]; clock?: ClockPin }[];
}

export interface DefinitionOptions {
  /** Cells that this refuses are taken down to gates, plain flip-flops and unknowns. */
  readonly keeps?: (model: CellModel) => boolean;
  /** Whether a wide XOR or XNOR becomes a chain of gates with two inputs. */
  readonly splitsParity?: boolean;
  /** Whether loops and clock edges are given as the gates that they were lowered to. */
  readonly unrolls?: boolean;
}

/** Whether a writer gets loops and clock pins as they were written. Otherwise it gets the gates that they were lowered to. */
function keepsTiming({ cells }: Netlist, { keeps }: DefinitionOptions): boolean {
  return cells.every(({ model }) => !model || !hasClockPin(model) || keeps?.(model) !== false);
}

export const hasClockPin = (model: CellModel): boolean =>
  ('storage' in model ? model.storage : 'writes' in model ? model.writes : []).some(({ clock }) => clock !== undefined);

/** Takes a netlist apart in file order. What lies inside a cell gets nets called `owner$1`, `owner$2`, …. */
export function definitionsOf(netlist: Netlist, options: DefinitionOptions = {}): Definition[] {
  if (netlist.memories) throw new InputError(NEEDS_EVERY_BIT);
  if (netlist.lowering && (options.unrolls || !keepsTiming(netlist, options)))
    return new Dismantler(netlist, { ...options, keeps: () => false }).parts;
  return new Dismantler(asWritten(netlist), options).parts;
}

class Dismantler {
  readonly parts: Definition[] = [];
  private taken?: Set<string>;
  private readonly suffixes = new Map<string, number>();
  private readonly innerNames = new Map<number, string>();
  private readonly kinds: Map<number, XSourceKind>;

  constructor(
    private readonly netlist: AnyNetlist,
    private readonly options: DefinitionOptions,
  ) {
    this.kinds = new Map(netlist.xSources.map(({ node, kind }) => [node, kind]));
    const { cells, cellOf, role } = netlist;
    if (netlist.lowering) {
      for (const node of netlist.flipFlops.state) this.node(node);
      for (let node = 0; node < netlist.size; node++)
        if ((role[node] === Role.Net || role[node] === Role.Inner) && netlist.op[node] !== Op.State) this.node(node);
      return;
    }
    const inner = cells.map((): number[] => []);
    // States first and in their own order, which a reader of the parts must find again.
    for (const node of netlist.flipFlops.state) if (role[node] === Role.Inner) inner[cellOf[node]].push(node);
    for (let node = 0; node < netlist.size; node++)
      if (role[node] === Role.Inner && netlist.op[node] !== Op.State && cellOf[node] >= 0)
        inner[cellOf[node]].push(node);
    const done = new Uint8Array(cells.length);
    for (const net of netlist.nets) {
      const cell = cellOf[net];
      const model = cell < 0 ? undefined : cells[cell].model;
      const nodes = cell < 0 || done[cell] ? [] : inner[cell];
      if (!model || options.keeps?.(model) === false) for (const node of [...nodes, net]) this.node(node);
      else if (!done[cell]) this.cell(cells[cell], model, nodes);
      if (cell >= 0) done[cell] = 1;
    }
  }

  private isTaken(name: string): boolean {
    this.taken ??= new Set([...namesOf(this.netlist, this.netlist.nets), ...this.netlist.clocks]);
    return this.taken.has(name);
  }

  private gate(output: string, op: Op, inputs: string[]): void {
    if (op === Op.Buf && inputs[0] === output) return;
    if (!this.options.splitsParity || (op !== Op.Xor && op !== Op.Xnor) || inputs.length < 3) {
      this.parts.push({ kind: 'gate', output, op, inputs });
      return;
    }
    const sum = inputs.slice(0, -1).reduce((before, input) => {
      const net = this.fresh(output);
      this.gate(net, Op.Xor, [before, input]);
      return net;
    });
    this.gate(output, op, [sum, ...inputs.slice(-1)]);
  }

  private fresh(owner: string): string {
    let suffix = this.suffixes.get(owner) ?? 0;
    do suffix++;
    while (this.isTaken(`${owner}$${suffix}`));
    this.suffixes.set(owner, suffix);
    return `${owner}$${suffix}`;
  }

  private nameOf(node: number): string {
    const { role, names, fanin, faninStart, op } = this.netlist;
    if (role[node] === Role.Net) return names[node];
    if (role[node] !== Role.Inner) return this.nameOf(fanin[faninStart[node]]);
    if (!this.innerNames.has(node)) {
      const stored = op[node] === Op.State ? stateName(this.netlist, flipFlopOfNode(this.netlist)[node]) : names[node];
      const copies = (reader: number): boolean =>
        role[reader] === Role.Net && op[reader] === Op.Buf && names[reader] === stored;
      // A state keeps its name where that is no net's, as in a memory, or where the net only copies the state.
      const keepsName = op[node] === Op.State && (!this.isTaken(stored) || fanoutOf(this.netlist, node).some(copies));
      const name = keepsName ? stored : this.fresh(names[node]);
      this.taken?.add(name);
      this.innerNames.set(node, name);
    }
    return this.innerNames.get(node) as string;
  }

  private node(node: number): void {
    const { netlist, parts } = this;
    const op = netlist.op[node] as Op;
    if (op === Op.Input) return;
    const output = this.nameOf(node);
    if (op === Op.Unknown) parts.push({ kind: 'unknown', output, source: this.kinds.get(node) ?? 'constant' });
    else if (op === Op.State) {
      const { names, next, initial, scannable } = netlist.flipFlops;
      const i = flipFlopOfNode(netlist)[node];
      const bit = { isLatch: false, initial: initial[i], scannable: scannable[i] === 1 };
      parts.push({ kind: 'storage', output, name: names[i] ?? output, data: this.nameOf(next[i]), ...bit });
    } else
      this.gate(
        output,
        op,
        Array.from(faninOf(netlist, node), (x) => this.nameOf(x)),
      );
  }

  private cell(cell: Cell, model: CellModel, inner: readonly number[]): void {
    const { parts, netlist } = this;
    const [inputs, outputs] = [cell.inputs, cell.outputs].map((pins) => pins.map(({ net }) => netlist.names[net]));
    const [output] = outputs;
    const nets = new Map<string | Operation, string>(model.inputs.map((pin, i) => [pin, inputs[i]]));
    const netOf = (expression: Expression, target?: string): string => {
      const known = nets.get(expression);
      if (known !== undefined) {
        if (target !== undefined) this.gate(target, Op.Buf, [known]);
        return target ?? known;
      }
      const { op, of, kind = 'constant' } = expression as Operation;
      const operands = of.map((operand) => netOf(operand));
      const net = target ?? this.fresh(output);
      nets.set(expression, net);
      if (op === Op.Unknown) parts.push({ kind: 'unknown', output: net, source: kind });
      else this.gate(net, op, operands);
      return net;
    };
    const netsOf = (expressions: readonly Expression[]): string[] => expressions.map((one) => netOf(one));
    const clockOf = (clock?: Expression): ClockPin | undefined => {
      if (clock === undefined) return undefined;
      const falls = opOf(clock) === Op.Not;
      return { net: netOf(falls ? not(clock) : clock), falls };
    };
    if ('reads' in model) {
      const { words, width, first, initial } = model;
      const writes = model.writes.map((port) => ({
        address: netsOf(port.address),
        data: netsOf(port.data),
        enable: netsOf(port.enable),
        clock: clockOf(port.clock),
      }));
      const name = writes.length > 0 ? (cell.name ?? output) : cell.name;
      parts.push({
        kind: 'memory',
        name,
        outputs,
        words,
        width,
        first,
        initial,
        reads: model.reads.map(netsOf),
        writes,
      });
    } else if ('drivers' in model) {
      if (model.type === 'WIRE') parts.push({ kind: 'wire', output, inputs });
      else
        for (const { data, enable } of model.drivers)
          parts.push({ kind: 'driver', output, data: netOf(data), enable: netOf(enable), pull: model.pull });
    } else if (isBlackBox(model)) parts.push({ kind: 'black-box', outputs, inputs, cell });
    else {
      for (const { name } of model.storage)
        nets.set(name, outputs[model.functions.indexOf(name)] ?? this.fresh(output));
      for (const [i, { name, data, clock, enable, reset, set, ...bit }] of model.storage.entries()) {
        const [en, r, s] = [enable, reset, set].map((control) => (control === undefined ? undefined : netOf(control)));
        const own = netlist.flipFlops.names[flipFlopOfNode(netlist)[inner[i]]];
        parts.push({
          ...bit,
          kind: 'storage',
          output: netOf(name),
          name: own ?? netOf(name),
          data: netOf(data),
          clock: clockOf(clock),
          enable: en,
          reset: r,
          set: s,
        });
      }
      for (const [i, expression] of model.functions.entries()) netOf(expression, outputs[i]);
    }
  }
}

const isBlackBox = ({ symbol, storage }: LogicModel): boolean =>
  symbol === 'black-box' || (symbol === 'flip-flop' && storage.length === 0);
