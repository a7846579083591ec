// Carter, Rosen, Smith and Pitchumani, "Restricted Symbolic Evaluation Is Fast and Useful", sections 2 and 5, and the
// restricted symbolic simulation (RSS) of Kochte et al., "Efficient BDD-based Fault Simulation in Presence of Unknown
// Values", section IV-B.
//
// A symbol is one word: 0, 1, 4 + 4k for the name of unknown k, and 2 + 4m for mix m. Mix 0 is the nameless X, which
// equals nothing, not even itself. The lowest bit negates.
import { Op } from '../../circuit/op.ts';
import { X } from '../../circuit/test.ts';
import type { Value, ValueSystem } from './value.ts';

export const sourceSymbol = (unknown: number): Value => 4 + 4 * unknown;
export const mixSymbol = (mix: number): Value => 2 + 4 * mix;

/** The unknown that a symbol names, or -1. */
export const unknownOfSymbol = (symbol: Value): number => (symbol & 2 ? -1 : (symbol >> 2) - 1);
/** The number of the mix that a symbol names, or -1. */
export const mixOfSymbol = (symbol: Value): number => (symbol & 2 ? symbol >> 2 : -1);

const LAST_MIX = 2 ** 29 - 1;

export const isNameless = (value: Value): boolean => value >> 1 === 1;

function mixingTo(mix: () => Value): ValueSystem {
  return { unknown: sourceSymbol, and: mix, xor: mix, mux: mix };
}

/** A name passes a gate only when the other inputs are known. */
export const simple: ValueSystem = {
  ...mixingTo(() => X),
  mux: (select, low, high, op) => (op !== Op.Mux || low > 1 || high > 1 ? X : low === high ? low : select ^ low),
};

export const refined: ValueSystem = withRefinedRules(mixingTo(() => X));

/** Each system numbers its own mixes, counting in `made`: values of two systems do not compare. */
export function rss(made = { mixes: 0 }): ValueSystem {
  return withRefinedRules(mixingTo(() => (made.mixes < LAST_MIX ? mixSymbol(++made.mixes) : X)));
}

/** Settles what equal and opposite operands settle, seeing all of a gate's at once, and leaves real mixes to `mix`. */
export function withRefinedRules(mix: ValueSystem): ValueSystem {
  return {
    unknown: mix.unknown,
    and(operands, count) {
      sort(operands, count);
      let kept = 1;
      for (let i = 1; i < count; i++) {
        const difference = operands[i] ^ operands[kept - 1];
        if (difference > 1 || isNameless(operands[i])) operands[kept++] = operands[i];
        else if (difference === 1) return 0;
      }
      return kept === 1 ? operands[0] : mix.and(operands, kept);
    },
    xor(operands, count) {
      sort(operands, count);
      let parity = 0;
      let kept = 0;
      for (let i = 0; i < count; i++) {
        const plain = operands[i] & ~1;
        parity ^= operands[i] & 1;
        if (kept > 0 && operands[kept - 1] === plain && !isNameless(plain)) kept--;
        else operands[kept++] = plain;
      }
      return (kept === 0 ? 0 : kept === 1 ? operands[0] : mix.xor(operands, kept)) ^ parity;
    },
    mux(select, low, high, op) {
      if (op !== Op.Read && low === high && !isNameless(low)) return low;
      if (op !== Op.Mux) return mix.mux(select, low, high, op);
      // A data input that is the select itself is known whenever it is chosen.
      const whenLow = (low ^ select) < 2 && !isNameless(select) ? low ^ select : low;
      const whenHigh = (high ^ select) < 2 && !isNameless(select) ? high ^ select ^ 1 : high;
      if (whenLow > 1 || whenHigh > 1) return mix.mux(select, low, high, op);
      return whenLow === whenHigh ? whenLow : select ^ whenLow;
    },
  };
}

function sort(operands: Int32Array, count: number): void {
  if (count > 12) operands.subarray(0, count).sort();
  else
    for (let i = 1; i < count; i++) {
      const value = operands[i];
      let at = i;
      for (; at > 0 && operands[at - 1] > value; at--) operands[at] = operands[at - 1];
      operands[at] = value;
    }
}
