/**
 * Every value system packs a value into one 32-bit word, the same way: 0 and 1 are themselves, anything larger is
 * unknown, and the lowest bit negates. AIG literals and BDD edges are values as they stand. So constants and
 * inversions are handled once, in the evaluator, and a system only says what a mix of unknowns gives.
 */
export type Value = number;

export interface ValueSystem {
  /** The value of a test's unknown number `index`: the same each time that it is asked for. */
  unknown(index: number): Value;
  /** Of `operands[0 .. count]`: two or more values, none a constant. The array may be overwritten. */
  and(operands: Int32Array, count: number): Value;
  xor(operands: Int32Array, count: number): Value;
  /** `select` is no constant. `op` is `Op.Mux`, `Op.Hold` or `Op.Read`: one function, three kinds of pessimism. */
  mux(select: Value, low: Value, high: Value, op: number): Value;
}
