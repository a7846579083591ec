import { and, type Expression, mux, not, or, unknown, xor } from '../../../circuit/cells/expression.ts';
import { fromTruthTable } from '../../../circuit/cells/truth-table.ts';
import { has, type Level, matches, type Row, X } from './table.ts';

/** A value for each point, whose bits are the inputs; `undefined` where any will do. */
type Values<T> = readonly (T | undefined)[];

/** A function with these values, which reads no input that the free ones let it do without. */
export function simplest(given: Values<boolean>, inputs: readonly string[]): Expression {
  let values = given;
  for (let flip = 1 << (inputs.length - 1); flip > 0; flip >>= 1) {
    const before = values;
    const merged = before.map((value, point) => value ?? before[point ^ flip]);
    if (merged.every((value, point) => value === merged[point ^ flip])) values = merged;
  }
  return fromTruthTable(values.map((value) => (value ? 1 : 0)).join(''), inputs);
}

/** The same for levels, with an unknown of its own where they are x. */
export function withUnknowns(levels: Values<Level>, inputs: readonly string[]): Expression {
  const isUnknown = levels.map((level) => (level === undefined ? undefined : level === X));
  const isHigh = levels.map((level) => (level === undefined || level === X ? undefined : level === 1));
  return mux(simplest(isUnknown, inputs), simplest(isHigh, inputs), unknown('constant'));
}

/** The inputs that a row needs at one level, as a mask and their values. */
function cubeOf({ inputs }: Row): { fixed: number; values: number } {
  let [fixed, values] = [0, 0];
  for (const [input, levels] of inputs.entries()) {
    if (has(levels, 0) === has(levels, 1)) continue;
    fixed |= 1 << input;
    if (has(levels, 1)) values |= 1 << input;
  }
  return { fixed, values };
}

/** The function of a combinational table. With x on its inputs, it is as pessimistic as the rows are. */
export function tableFunction(rows: readonly Row[], inputs: readonly string[]): Expression {
  const points = Array.from({ length: 1 << inputs.length }, (_, point) => point);
  const levels = points.map((point) => rows.find((row) => matches(row, point))?.gives ?? X);
  // A row for an x that claims more than its fillings give is optimistic, and the hardware's answer holds.
  const sound = rows.flatMap((row) => {
    const { fixed, values } = cubeOf(row);
    const holds = row.gives !== X && points.every((point) => (point & fixed) !== values || levels[point] === row.gives);
    return holds ? { ...row, fixed, values } : [];
  });
  const needsKnown = (row: Row, input: number): boolean => !has(row.inputs[input], X);
  /** The value on which all fillings of the inputs in `free` agree, or else X. */
  const known = new Map<number, Level>();
  const valueOn = (free: number, point: number): Level => {
    if (free === 0) return levels[point];
    const key = free * points.length + point;
    if (!known.has(key)) {
      const lowest = free & -free;
      const [low, high] = [point, point | lowest].map((half) => valueOn(free ^ lowest, half));
      known.set(key, low === high ? low : X);
    }
    return known.get(key) as Level;
  };
  const isCovered = (free: number, point: number): boolean =>
    sound.some(
      (row) =>
        (row.fixed & free) === 0 &&
        (point & row.fixed) === row.values &&
        inputs.every((_, input) => !((free >> input) & 1 && needsKnown(row, input))),
    );
  const isExact = points.every((free) =>
    points.every((point) => (point & free) !== 0 || valueOn(free, point) === X || isCovered(free, point)),
  );
  const exact = withUnknowns(levels, inputs);
  if (isExact) return exact;
  const literal = (row: (typeof sound)[number], name: string, input: number): Expression[] => {
    if ((row.fixed >> input) & 1) return [(row.values >> input) & 1 ? name : not(name)];
    return needsKnown(row, input) ? [or([name, not(name)])] : [];
  };
  const covered = or(sound.map((row) => and(inputs.flatMap((name, input) => literal(row, name, input)))));
  // `covered` is 1 wherever the value is known, but three-valued simulation sees that only where a row matches.
  return xor([exact, not(covered)]);
}
