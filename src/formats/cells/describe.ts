import { and, type Expression, leavesOf, not, or, substituted, unknown, ZERO } from '../../circuit/cells/expression.ts';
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
  /** What the two names give while clear and preset are both on: `L`, `H` or anything else for unknown. */
  readonly both?: readonly (string | undefined)[];
}

/** A cell in Liberty's terms, from a file or from our own tables. */
export interface CellText {
  /** By default, all that the functions read. */
  readonly inputs?: readonly string[];
  /** `off` is when a tri-state output floats. An output without a function is unknown. */
  readonly outputs: readonly { name: string; value?: string; off?: string }[];
  readonly states?: readonly StateText[];
  readonly scannable?: boolean;
  readonly gatedClock?: string;
}

const optional = (text?: string): Expression | undefined =>
  text === undefined ? undefined : withoutPessimism(parseFunction(text));

export function cellType(type: string, cell: CellText): CellType {
  const meanings = new Map<string, Expression>();
  const resolved = (text: string): Expression =>
    substituted(withoutPessimism(parseFunction(text)), (name) => meanings.get(name) ?? name);
  const controls = (cell.states ?? []).map(
    ({ names: [name, inverse], clear, preset, both: [first = 'L', second] = [] }) => {
      let [reset, set] = [optional(clear), optional(preset)];
      meanings.set(inverse, not(name));
      if (reset === undefined || set === undefined) return { reset, set };
      const conflict = and([reset, set]);
      if (second === 'L' && first !== 'H') meanings.set(inverse, and([not(name), not(conflict)]));
      else if (second === 'H' && first !== 'L') meanings.set(inverse, or([not(name), conflict]));
      if (first !== 'L') reset = and([reset, or([not(set), first === 'H' ? ZERO : unknown('contention')])]);
      return { reset, set };
    },
  );
  const storage = (cell.states ?? []).map(({ isLatch, names: [name], data, clock }, i): ClockedStorage => {
    const bit = {
      name,
      isLatch,
      data: data === undefined ? ZERO : resolved(data),
      ...controls[i],
      scannable: cell.scannable,
    };
    return isLatch || data === undefined
      ? { ...bit, enable: optional(clock) ?? ZERO }
      : { ...bit, clock: optional(clock) };
  });
  const outputs = cell.outputs.map(({ name, value, off }): CellOutput => {
    const output = value === undefined ? unknown('black-box') : resolved(value);
    // A later output may read an earlier one.
    if (!storage.some((bit) => bit.name === name)) meanings.set(name, output);
    return { name, value: output, enable: off === undefined ? undefined : not(resolved(off)) };
  });
  const read = leavesOf([
    ...outputs.flatMap(({ value, enable }) => [value, enable]),
    ...storage.flatMap(({ data, clock, enable, reset, set }) => [data, clock, enable, reset, set]),
  ]).filter((leaf) => !storage.some((bit) => bit.name === leaf));
  const isBlackBox = outputs.length > 0 && cell.outputs.every(({ value }) => value === undefined);
  const inputs = cell.inputs ?? read.sort();
  return {
    type,
    inputs: [...new Set([...inputs, ...read])],
    outputs,
    storage: isBlackBox ? [] : storage,
    isBlackBox,
    gatedClock: cell.gatedClock,
  };
}
