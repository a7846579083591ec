// The gates of a netlist as src/logic/reduced/wiring.ts lays them out. Each source, gate and capture has a slot, and an
// operand is twice a slot, plus 1 for its negation. A value is 0 or 1, or `X` plus the literal of the X's function.
import { and, mux, xor } from './graph';

/** As in src/logic/reduced/circuit.ts. `BLANK` marks an X whose function nobody wants. */
export const X: u32 = 1 << 30;
export const BLANK: u32 = 1 << 29;
export const LITERAL_BITS: u32 = BLANK - 1;

/** As `Kind` in wiring.ts. Above MUX is a multiplexer whose data inputs do not win over an unknown select. */
export const AND: u8 = 0;
export const XOR: u8 = 1;
const MUX: u8 = 2;

const DEEPEST: u32 = 1 << 30;

let kinds: usize = 0;
let operandStart: usize = 0;
let operands: usize = 0;
/** By slot, a word. */
export let values: usize = 0;
/** By slot, two words: the source whose unknown has come the longest way to it, and the gates that mixed it. May be 0. */
export let blames: usize = 0;

export function configureGates(
  kindsAt: usize,
  operandStartAt: usize,
  operandsAt: usize,
  valuesAt: usize,
  blamesAt: usize,
): void {
  kinds = kindsAt;
  operandStart = operandStartAt;
  operands = operandsAt;
  values = valuesAt;
  blames = blamesAt;
}

export function kindOf(slot: u32): u8 {
  return load<u8>(kinds + slot);
}

/** The address of a slot's first operand, which is also the end of those of the slot before. */
export function firstOperand(slot: u32): usize {
  return operands + 4 * load<u32>(operandStart + 4 * slot);
}

export function valueAt(edge: usize): u32 {
  const operand = load<u32>(edge);
  return load<u32>(values + ((operand >> 1) << 2)) ^ (operand & 1);
}

export function blameAt(edge: usize): u64 {
  return load<u64>(blames + ((load<u32>(edge) >> 1) << 3));
}

export function literalAt(edge: usize): u32 {
  return inline.always(valueAt(edge)) & LITERAL_BITS;
}

function andGate(first: usize, end: usize): u32 {
  let any: u32 = 0;
  let all: u32 = 1;
  for (let edge = first; edge < end; edge += 4) {
    const value = inline.always(valueAt(edge));
    if (!value) return 0;
    any |= value;
    // A false X that controls the gate would make the ANDs before it a waste.
    all &= u32(value !== X);
  }
  if (any < X) return 1;
  if (any & BLANK) return X | BLANK;
  for (let edge = first; edge < end; edge += 4) all = inline.always(and(all, inline.always(literalAt(edge))));
  return X | all;
}

function xorGate(first: usize, end: usize): u32 {
  let any: u32 = 0;
  let parity: u32 = 0;
  for (let edge = first; edge < end; edge += 4) {
    const value = inline.always(valueAt(edge));
    const literal = value & LITERAL_BITS;
    any |= value;
    parity = min(parity, literal) < 2 ? parity ^ literal : xor(parity, literal);
  }
  return any & BLANK ? X | BLANK : (any & X) | parity;
}

function muxGate(kind: u8, first: usize): u32 {
  const select = inline.always(valueAt(first));
  if (select < X) return inline.always(valueAt(first + 4 + 4 * select));
  const low = inline.always(valueAt(first + 4));
  const high = inline.always(valueAt(first + 8));
  if (kind === MUX && low === high && low < X) return low;
  if ((select | low | high) & BLANK) return X | BLANK;
  return X | inline.always(mux(select & LITERAL_BITS, low & LITERAL_BITS, high & LITERAL_BITS));
}

export function evaluate(slot: u32): u32 {
  const kind = kindOf(slot);
  const first = inline.always(firstOperand(slot));
  if (kind >= MUX) return inline.always(muxGate(kind, first));
  const end = inline.always(firstOperand(slot + 1));
  return kind === AND ? inline.always(andGate(first, end)) : inline.always(xorGate(first, end));
}

/** For a gate that has become the function `literal`: blames the operand that it passes on, or else the deepest. */
export function blameGate(slot: u32, literal: u32): void {
  const first = firstOperand(slot);
  let from: usize = 0;
  if (kindOf(slot) > XOR && literalAt(first) < 2) from = first + 4 + 4 * literalAt(first);
  else
    for (let edge = first, end = firstOperand(slot + 1); edge < end; edge += 4)
      if (literalAt(edge) > 1 && (!from || blameAt(edge) >> 32 > blameAt(from) >> 32)) from = edge;
  const blame = blameAt(from);
  const mixes = (literal ^ literalAt(from)) > 1 && u32(blame >> 32) < DEEPEST;
  store<u64>(blames + 8 * slot, blame + (u64(mixes) << 32));
}
