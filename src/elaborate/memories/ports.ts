// While clock edges are lowered, a large memory is one bit of state that stands for all its words, and its ports are
// nodes that nothing folds. So the lowering copies and orders them as it does gates, and `sealMemories` reads off the result.
import { InputError } from '../../base/errors.ts';
import type { Op } from '../../circuit/op.ts';

/** Reads (the words, when, the address, the data, an enable for each bit), and gives the words after the write. */
export const STORE = 17 as Op;
/** Reads (the words, unless they are a ROM's; whether the address is in range; and the address). */
export const FETCH = 18 as Op;
/** The next bit of a word. The lowest reads the `FETCH`, and each other the bit below it. */
export const PICK = 19 as Op;

export const isPort = (op: number): boolean => op >= STORE && op <= PICK;

/** Says that a large memory is wired in a way that only flip-flops can model. The circuit is then read with every bit. */
export function needsEveryBit(): never {
  throw Object.assign(new InputError('A large memory lies on a loop.'), { needsEveryBit: true });
}
