import type { Contents } from '../memories.ts';
import { type CellSymbol, Op, type XSourceKind } from '../op.ts';
import type { CellCover } from './cover.ts';
import { and, type Expression, not, opOf, or, unknown } from './expression.ts';
import { fromTruthTable } from './truth-table.ts';

/** What a type of cell does, as plain data that its instances share. Expressions read input pins by name. */
export type CellModel = LogicModel | BusModel | MemoryModel;

interface Pins {
  readonly type: string;
  readonly symbol: CellSymbol;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

/** Gates, flip-flops, latches and black boxes. */
export interface LogicModel extends Pins {
  /** For each output. These, and a flip-flop's `data`, may read stored bits by name too. */
  readonly functions: readonly Expression[];
  readonly storage: readonly Storage[];
  /** The cubes that the one function was made from. */
  readonly cover?: CellCover;
}

/** One stored bit. `reset` and `set` are asynchronous, and `reset` wins. */
export interface Storage {
  readonly name: string;
  /** A latch shows its data in the frame in which it is enabled, a flip-flop in the next. */
  readonly isLatch: boolean;
  readonly data: Expression;
  /** A flip-flop captures when this rises. Without it, it captures in every frame. */
  readonly clock?: Expression;
  readonly enable?: Expression;
  readonly reset?: Expression;
  readonly set?: Expression;
  /** 0, 1, or 2 for unknown, the default. */
  readonly initial?: number;
  readonly scannable?: boolean;
  /** A bit that is none of the user's flip-flops, such as the latch in a clock gate. */
  readonly hidden?: boolean;
}

export interface Driver<Leaf extends string | number = string> {
  readonly data: Expression<Leaf>;
  readonly enable: Expression<Leaf>;
}

/** All the drivers of one net: tri-state, or always on and wired together. */
export interface BusModel extends Pins {
  readonly drivers: readonly Driver[];
  /** The value while no driver is on. Without it, the net floats. */
  readonly pull?: number;
}

/** A port that writes at the end of the frame. All lists have the lowest bit first. */
export interface WritePort {
  readonly address: readonly Expression[];
  readonly data: readonly Expression[];
  /** For each bit. */
  readonly enable: readonly Expression[];
  /** With it, the port writes when this rises. */
  readonly clock?: Expression;
}

/** A RAM or, without write ports, a ROM. Its outputs are the words read, port by port, each with its highest bit first. */
export interface MemoryModel extends Pins {
  readonly words: number;
  readonly width: number;
  /** The address of the first word. */
  readonly first: number;
  /** 0, 1 or 2 for each bit, at `word * width + bit`. */
  readonly initial: Uint8Array;
  /** Stands in for `initial` in a large memory that has only its touched words. */
  readonly contents?: Contents;
  /** Such a memory may have an asynchronous clear. */
  readonly clear?: Expression;
  /** The address of each read port, lowest bit first. */
  readonly reads: readonly (readonly Expression[])[];
  /** A later port wins over an earlier one. */
  readonly writes: readonly WritePort[];
}

export const numbered = (prefix: string, count: number): string[] =>
  Array.from({ length: count }, (_, index) => `${prefix}${index}`);

/** A cell without state. It is drawn as a gate where it is one primitive over all its pins. */
export function logicModel(
  type: string,
  inputs: readonly string[],
  outputs: readonly string[],
  functions: readonly Expression[],
): LogicModel {
  const [only] = functions;
  const operands = typeof only === 'object' ? only.of : [only];
  const isGate =
    functions.length === 1 &&
    operands.length === inputs.length &&
    new Set(operands).size === inputs.length &&
    operands.every((operand) => typeof operand === 'string') &&
    (typeof only !== 'object' || only.op !== Op.Unknown);
  // A gate's symbol takes its pins in the order of the primitive's fan-in, which matters for a multiplexer.
  const ordered = isGate && typeof only === 'object' && only.op === Op.Mux ? (operands as string[]) : inputs;
  return { type, symbol: isGate ? 'gate' : 'box', inputs: ordered, outputs, functions, storage: [] };
}

/** A cover over `pins`, cube by cube, so that three-valued simulation is as pessimistic as the two levels of gates. */
export function sumOfProducts({ cubes, value }: CellCover, pins: readonly string[]): Expression {
  // A cube of zeros is one NOR, and a sum of single zeros one NAND.
  const joined = (of: Expression[], join: typeof and, dual: typeof and): Expression =>
    of.length > 1 && of.every((part) => opOf(part) === Op.Not) ? not(dual(of.map(not))) : join(of);
  const inverses = pins.map(not);
  const literals = (cube: string): Expression[] =>
    pins.flatMap((pin, i) => (cube[i] === '-' ? [] : [cube[i] === '1' ? pin : inverses[i]]));
  const sum = joined(
    cubes.map((cube) => joined(literals(cube), and, or)),
    or,
    and,
  );
  return value ? sum : not(sum);
}

/** A look-up table: `table[r]` is the value in row `r`, and the first input is the lowest bit of `r`. */
export function tableModel(table: string): LogicModel {
  const inputs = numbered('A', Math.log2(table.length));
  return logicModel('LUT', inputs, ['Y'], [fromTruthTable(table, inputs)]);
}

/** A cell whose outputs give a new unknown in every frame, whatever its inputs are. */
export function blackBoxModel(
  type: string,
  inputs: readonly string[],
  outputs: readonly string[],
  kind: XSourceKind = 'black-box',
): LogicModel {
  const symbol = kind === 'tie-x' ? 'flip-flop' : 'black-box';
  return { type, symbol, inputs, outputs, functions: outputs.map(() => unknown(kind)), storage: [] };
}

/** `count` tri-state drivers on one net, with the pins D0, EN0, D1, EN1, …; or D and EN for a single one. */
export function busModel(count: number, pull?: number): BusModel {
  const suffixes = count === 1 ? [''] : numbered('', count);
  return {
    type: count === 1 ? 'TRI' : 'BUS',
    symbol: count === 1 ? 'tristate' : 'bus',
    inputs: suffixes.flatMap((suffix) => [`D${suffix}`, `EN${suffix}`]),
    outputs: ['Y'],
    drivers: suffixes.map((suffix) => ({ data: `D${suffix}`, enable: `EN${suffix}` })),
    pull,
  };
}

/** `count` ordinary outputs wired together. */
export function wireModel(count: number): BusModel {
  const inputs = numbered('D', count);
  const drivers = inputs.map((data) => ({ data, enable: { op: Op.One, of: [] } }));
  return { type: 'WIRE', symbol: 'bus', inputs, outputs: ['Y'], drivers };
}
