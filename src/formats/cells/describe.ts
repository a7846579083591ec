import {
  and,
  constant,
  type Expression,
  leavesOf,
  mux,
  not,
  or,
  substituted,
  unknown,
  ZERO,
} from '../../circuit/cells/expression.ts';
import { withoutPessimism } from '../../circuit/cells/truth-table.ts';
import type { CellOutput, CellType, ClockedStorage } from '../../elaborate/cell-type.ts';
import { parseFunction } from './function.ts';

/** Liberty's `ff` or `latch` group. All fields but the names are functions. */
export interface StateText {
  readonly isLatch: boolean;
  /** The stored bit and its inverse. */
  readonly names: readonly string[];
  readonly data?: string;
  /** For a latch, its enable. */
  readonly clock?: string;
  readonly clear?: string;
  readonly preset?: string;
  /** What the two names give while clear and preset are both on: `L`, `H`, `N` for no change, or else unknown. */
  readonly both?: readonly string[];
}

export interface OutputText {
  readonly name: string;
  /** Without it, the output is unknown. */
  readonly value?: string;
  /** When a tri-state output floats. */
  readonly off?: string;
  /** When the output is unknown, whatever `value` gives. */
  readonly invalid?: string;
}

/** A cell in Liberty's terms, from a file or from our own tables. */
export interface CellText {
  /** By default, all that the functions read. */
  readonly inputs?: readonly string[];
  readonly outputs: readonly OutputText[];
  readonly states?: readonly StateText[];
  readonly scannable?: boolean;
  readonly gatedClock?: string;
}

type Resolve = (text: string) => Expression;

/** The stored bit of a group, and what its second name shows. */
function storedBit(state: StateText, control: Resolve): { bit: Omit<ClockedStorage, 'data'>; inverse: Expression } {
  const { isLatch, names, data, both: [first, second] = ['L', 'H'] } = state;
  const [name] = names;
  const [clock, reset, set] = [state.clock, state.clear, state.preset].map((text) =>
    text === undefined ? undefined : control(text),
  );
  const timing = isLatch || data === undefined ? { enable: clock ?? ZERO } : { clock };
  const bit = { name, isLatch, reset, set, ...timing };
  if (reset === undefined || set === undefined) return { bit, inverse: not(name) };
  const conflict = and([reset, set]);
  const isComplement = ['LH', 'HL', 'NN'].includes(first + second);
  const forced = second === 'L' || second === 'H' ? constant(second === 'H') : unknown('contention');
  const inverse = isComplement ? not(name) : mux(conflict, not(name), forced);
  if (first === 'L') return { bit, inverse };
  if (first !== 'N') {
    const resetWins = first === 'H' ? ZERO : unknown('contention');
    return { bit: { ...bit, reset: and([reset, or([not(set), resetWins])]) }, inverse };
  }
  const enable = timing.enable === undefined ? not(conflict) : and([timing.enable, not(conflict)]);
  return { bit: { ...bit, enable, reset: and([reset, not(set)]), set: and([set, not(reset)]) }, inverse };
}

/** The type's `inputs` also list those of its output pins that a function reads, as a pad's receiver does. */
export function cellType(type: string, cell: CellText): CellType {
  const { states = [] } = cell;
  const meanings = new Map<string, Expression>(states.map(({ names }) => [names[1], not(names[0])]));
  const resolved: Resolve = (text) =>
    substituted(withoutPessimism(parseFunction(text)), (name) => meanings.get(name) ?? name);
  const bits = states.map((state) => storedBit(state, resolved));
  for (const [i, { names }] of states.entries()) meanings.set(names[1], bits[i].inverse);
  const storage = states.map(
    ({ data }, i): ClockedStorage => ({
      ...bits[i].bit,
      data: data === undefined ? ZERO : resolved(data),
      scannable: cell.scannable,
    }),
  );
  const isStored = (name: string): boolean => storage.some((bit) => bit.name === name);
  const outputs = cell.outputs.map(({ name, value, off, invalid }): CellOutput => {
    const valid = value === undefined ? unknown('black-box') : resolved(value);
    const output = invalid === undefined ? valid : mux(resolved(invalid), valid, unknown('constant'));
    // A later output may read an earlier one. What a tri-state pin carries, only its net can say.
    if (!isStored(name) && off === undefined) meanings.set(name, output);
    return { name, value: output, enable: off === undefined ? undefined : not(resolved(off)) };
  });
  const read = leavesOf([
    ...outputs.flatMap(({ value, enable }) => [value, enable]),
    ...storage.flatMap(({ data, clock, enable, reset, set }) => [data, clock, enable, reset, set]),
  ]).filter((leaf) => !isStored(leaf));
  const isBlackBox = outputs.length > 0 && cell.outputs.every(({ value }) => value === undefined);
  const inputs = cell.inputs ?? read.sort();
  return {
    type,
    inputs: [...new Set([...inputs, ...(isBlackBox ? [] : read)])],
    outputs,
    storage: isBlackBox ? [] : storage,
    isBlackBox,
    gatedClock: cell.gatedClock,
  };
}
