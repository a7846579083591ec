import type { CellCover } from '../circuit/cells/cover.ts';
import { type Expression, leavesOf } from '../circuit/cells/expression.ts';
import { type BusModel, type MemoryModel, numbered, type Storage } from '../circuit/cells/models.ts';
import { isInverting, type Op } from '../circuit/op.ts';

/** A cell as a library describes it, clock pins and tri-state outputs included. `Design` makes a `CellModel` of it. */
export interface CellType {
  readonly type: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly CellOutput[];
  readonly storage: readonly ClockedStorage[];
  /** Set where an instance is no cell but a plain gate or flip-flop. A `wire` is a buffer that lets Z through. */
  readonly plain?: 'gate' | 'wire' | 'storage';
  /** The clock pin of a clock-gating cell. */
  readonly gatedClock?: string;
  /** Nothing is known of the function. */
  readonly isBlackBox?: boolean;
  /** The cubes that the one output's value was made from. */
  readonly cover?: CellCover;
  /** For a bus or a memory, this stands in for the outputs' values. */
  readonly model?: BusModel | MemoryModel;
  /** For each write port of a memory, its clock, over pins that follow the model's own. */
  readonly portClocks?: readonly (Expression | undefined)[];
}

export interface CellOutput {
  readonly name: string;
  readonly value?: Expression;
  /** For a tri-state output: when it drives. It reads input pins only. */
  readonly enable?: Expression;
}

export interface ClockedStorage extends Storage {
  /** `clock` is a data signal whose changes this bit records, so it does not make an input a clock. */
  readonly watchesData?: true;
}

/** An instance: a net for each of the type's pins, or `OPEN` for an output that is not connected. */
export interface Component {
  type: CellType;
  inputs: number[];
  readonly outputs: number[];
  readonly name?: string;
  readonly line: number;
  readonly scope: number;
}

export const OPEN: number = -1;

/** A cell with one output and no state, whose inputs are those that `value` reads. */
export function gateType(type: string, output: string, value: Expression, enable?: Expression): CellType {
  return { type, inputs: leavesOf([value, enable]), outputs: [{ name: output, value, enable }], storage: [] };
}

const primitives = new Map<number, CellType>();

export function primitiveType(op: Op, arity: number): CellType {
  let type = primitives.get(arity * 16 + op);
  if (!type) {
    type = { ...gateType('', 'Y', { op, of: numbered('A', arity) }), plain: 'gate' };
    if (arity < 64) primitives.set(arity * 16 + op, type);
  }
  return type;
}

export const WIRE: CellType = { ...gateType('', 'Y', 'A'), plain: 'wire' };

export const TRI_STATE: CellType = gateType('TRI', 'Y', 'D', 'EN');

/** A transistor: unlike a tri-state driver, it lets Z through. */
export const SWITCH: CellType = { ...TRI_STATE, plain: 'wire' };

/** The pin that an expression copies or inverts, if that is all that it does. */
export function passedPin(value: Expression | undefined): { pin: string; inverts: boolean } | undefined {
  if (typeof value !== 'object') return value === undefined ? undefined : { pin: value, inverts: false };
  const [pin] = value.of;
  if (value.of.length !== 1 || typeof pin !== 'string') return undefined;
  return { pin, inverts: isInverting(value.op) };
}
