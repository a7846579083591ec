import { InputError, type Problem } from '../base/errors.ts';
import type { CellCover } from '../circuit/cells/cover.ts';
import { type Expression, not, type Operation, opOf, unknown, ZERO } from '../circuit/cells/expression.ts';
import { numbered, sumOfProducts } from '../circuit/cells/models.ts';
import { LIMITS, pastLimit } from '../circuit/limits.ts';
import { Op } from '../circuit/op.ts';
import { type Bus, type Scope, TOP_SCOPE } from '../circuit/structure.ts';
import { type CellType, type ClockedStorage, type Component, gateType, primitiveType, WIRE } from './cell-type.ts';
import { NameTable } from './name-table.ts';

/** Verilog's `tri0`, `tri1`, `wand` and `wor`; a pull-down or pull-up makes the first two as well. */
export type NetKind = 'pull0' | 'pull1' | 'and' | 'or';

type Signal = Expression<number>;

/** Verilog's levels of strength. A driver gives way to a stronger one, and one of strength 0 is off. */
export const STRENGTH = { supply: 7, strong: 6, pull: 5 } as const;

/** Those of a driver's 0 and of its 1. */
export type Strengths = readonly [number, number];

/** When a component that lets a Z through does drive, given when each net does. */
export type Passing = (isDriven: (net: number) => Signal) => Signal;

/** A flip-flop or latch outside any library. `clock` is the edge that rises, or the level that opens a latch. */
export interface Register {
  readonly isLatch: boolean;
  readonly data: Signal;
  readonly clock?: Signal;
  readonly enable?: Signal;
  readonly reset?: Signal;
  readonly set?: Signal;
  readonly initial?: number;
}

/**
 * A flat circuit as a hardware description has it: with clocks, and with nets that have several drivers.
 * `buildNetlist` turns it into the cycle-based netlist. Set `line` and `scope` before each statement.
 */
export class Design {
  line = 0;
  /** The index in `scopes` of the block that new components go into. */
  scope = 0;
  readonly scopes: Scope[] = [TOP_SCOPE];
  readonly buses: Bus[] = [];
  /** Whether large memories, or all, become stubs. */
  sparse?: boolean | 'all';
  components: Component[] = [];
  inputs: number[] = [];
  readonly outputs: number[] = [];
  readonly names: string[] = [];
  /** Nets that are pulled, or that combine their drivers by AND or OR. */
  readonly netKinds = new Map<number, NetKind>();
  readonly pulls = new Map<number, { value: number; strength: number }[]>();
  /** Of the components that are not simply strong. A resistive switch has `reduced`. */
  readonly strengths = new Map<Component, Strengths | 'reduced'>();
  readonly passing = new Map<Component, Passing>();
  /** Nets without a driver that are X and never Z, as a variable is. */
  readonly variables = new Set<number>();
  /** The clock inputs, where the file names them, and those of them that have a column in the patterns. */
  declaredClocks: { readonly clocks: readonly string[]; readonly columns?: readonly string[] } | undefined;
  readonly warnings: Problem[] = [];
  private readonly byName = new NameTable(this.names);
  private readonly suffixes = new Map<string, number>();
  private readonly inverses = new Map<number, number>();
  private readonly constants: number[] = [];
  private readonly made = new WeakMap<Operation<number>, number>();
  private readonly coverTypes = new WeakMap<CellCover, CellType>();
  private readonly registerTypes = new Map<string, CellType>();

  /** `twin` is given where the design is to become one (circuit/twin.ts), and collects the nets that the text declares. */
  constructor(
    readonly file: string,
    readonly twin?: { readonly declared: number[] },
  ) {}

  /** The handle of the net called `name`. */
  net(name: string): number {
    const net = this.byName.find(name, 0, name.length);
    if (net >= 0) return net;
    this.byName.addMissed(this.names.length);
    return this.names.push(name) - 1;
  }

  /** A new net called `name` or, where that is taken, `name$1`, `name$2`, …. */
  newNet(name: string): number {
    const next = this.names.length;
    if (next >= LIMITS.nodes) this.fail(pastLimit('The circuit is larger', LIMITS.nodes, 'nodes'));
    if (this.net(name) === next) return next;
    let suffix = this.suffixes.get(name) ?? 0;
    do suffix++;
    while (this.net(`${name}$${suffix}`) !== next);
    this.suffixes.set(name, suffix);
    return next;
  }

  input(net: number): void {
    this.inputs.push(net);
  }

  output(net: number): void {
    this.outputs.push(net);
  }

  instance(type: CellType, inputs: number[], outputs: number[], name?: string): void {
    if (this.components.length >= LIMITS.gates) this.fail(pastLimit('The circuit is larger', LIMITS.gates, 'gates'));
    this.components.push({ type, inputs, outputs, name, line: this.line, scope: this.scope });
  }

  gate(output: number, op: Op, fanin: number[]): void {
    this.instance(primitiveType(op, fanin.length), fanin, [output]);
  }

  cover(output: number, inputs: number[], cover: CellCover, type: string): void {
    let known = this.coverTypes.get(cover);
    if (known?.type !== type || known.inputs.length !== inputs.length) {
      const pins = numbered('A', inputs.length);
      known = { type, inputs: pins, outputs: [{ name: 'Y', value: sumOfProducts(cover, pins) }], storage: [], cover };
      this.coverTypes.set(cover, known);
    }
    this.instance(known, inputs, [output]);
  }

  storage(output: number, { isLatch, data, clock, enable, reset, set, initial }: Register): void {
    const falls = !isLatch && clock !== undefined && opOf(clock) === Op.Not;
    const pins = {
      D: data,
      EN: isLatch ? clock : enable,
      R: reset,
      S: set,
      CK: isLatch ? undefined : falls ? not(clock) : clock,
    };
    const used = (Object.keys(pins) as (keyof typeof pins)[]).filter((pin) => pins[pin] !== undefined);
    const key = `${isLatch} ${falls} ${initial} ${used}`;
    let type = this.registerTypes.get(key);
    if (!type) {
      const [en, r, s, ck] = (['EN', 'R', 'S', 'CK'] as const).map((pin) => (used.includes(pin) ? pin : undefined));
      const bit: ClockedStorage = { name: 'IQ', isLatch, data: 'D', enable: en, reset: r, set: s, initial };
      const storage = [{ ...bit, clock: falls ? not('CK') : ck }];
      type = {
        type: isLatch ? 'LATCH' : 'DFF',
        inputs: used,
        outputs: [{ name: 'Q', value: 'IQ' }],
        storage,
        plain: 'storage',
      };
      this.registerTypes.set(key, type);
    }
    this.instance(
      type,
      used.map((pin) => this.netOf(pins[pin] as Signal, this.names[output])),
      [output],
    );
  }

  /** Drives `output` with `value`, a gate for each operator. */
  assign(output: number, value: Signal, near = this.names[output]): void {
    const known = typeof value === 'object' ? this.made.get(value) : value;
    if (known !== undefined) this.instance(WIRE, [known], [output]);
    else {
      const { op, of, kind = 'constant' } = value as Operation<number>;
      if (op === Op.Unknown) this.instance({ ...gateType('', 'Y', unknown(kind)), plain: 'gate' }, [], [output]);
      else
        this.gate(
          output,
          op,
          of.map((operand) => this.netOf(operand, near)),
        );
    }
  }

  /** Sets the strengths of the component that was added last. */
  drivesWith(strengths: Strengths | 'reduced'): void {
    this.strengths.set(this.components[this.components.length - 1], strengths);
  }

  pull(net: number, value: number, strength: number): void {
    this.pulls.set(net, [...(this.pulls.get(net) ?? []), { value, strength }]);
  }

  /** Gives `output` a driver that is never on, as Verilog's Z does. */
  float(output: number): void {
    this.instance(gateType('TRI', 'Y', ZERO, ZERO), [], [output]);
  }

  /** A net that carries `value`. New ones are named after `near`, but an inverse is `~a` and a constant `1'b0`. */
  netOf(value: Signal, near: string): number {
    if (typeof value === 'number') return value;
    const { op, of } = value;
    const inverted = op === Op.Not && typeof of[0] === 'number' ? of[0] : undefined;
    const isConstant = op === Op.Zero || op === Op.One;
    let net = isConstant
      ? this.constants[op]
      : inverted === undefined
        ? this.made.get(value)
        : this.inverses.get(inverted);
    if (net !== undefined) return net;
    net = this.newNet(isConstant ? `1'b${op - Op.Zero}` : inverted === undefined ? near : `~${this.names[inverted]}`);
    this.assign(net, value, near);
    if (isConstant) this.constants[op] = net;
    else if (inverted === undefined) this.made.set(value, net);
    else this.inverses.set(inverted, net);
    return net;
  }

  warn(reason: string, line = this.line): void {
    this.warnings.push({ reason, file: this.file, line: line || undefined });
  }

  fail(reason: string, line = this.line): never {
    throw new InputError(reason, this.file, line || undefined);
  }
}
