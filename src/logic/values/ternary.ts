import { Op } from '../../circuit/op.ts';
import { X } from '../../circuit/test.ts';
import type { ValueSystem } from './value.ts';

/** 0, 1 and X. X has two spellings, 2 and 3, so that flipping the lowest bit negates every value. */
export const ternary: ValueSystem = {
  unknown: () => X,
  and: () => X,
  xor: () => X,
  mux: (_select, low, high, op) => (op === Op.Mux && low === high ? low : X),
};

/** Plain two-valued simulation, with each unknown replaced by `valueOfUnknown(index)`. Where that gives X, ternary. */
export function assigned(valueOfUnknown: (index: number) => number): ValueSystem {
  return { ...ternary, unknown: valueOfUnknown };
}
