// A value is two rails of 128 lanes: "is 1" at its address and "is 0" 16 bytes on. X sets neither. Flipping bit 4 of
// an address swaps the rails, so inversion costs nothing and AND, OR, NAND, NOR, BUF and NOT are one kind of gate.
//
// A node is a cache line of 64 bytes: its value, then these fields. Nodes are known by their address.

/** The first two operands. A gate with one input has it twice. */
const FIRST: usize = 32;
const SECOND: usize = 36;
export const KIND: usize = 40;
/** 16 if the gate inverts its result. */
export const INVERT: usize = 41;
export const OBSERVED: usize = 42;
/** While a group of faults is simulated, one more than a lane whose fault sits here. */
export const INJECTED: usize = 43;
/** The list of all operands, and the list of readers. */
export const OPERANDS: usize = 44;
export const OPERANDS_END: usize = 48;
export const READERS: usize = 52;
export const READERS_END: usize = 56;
/** For a node that a flip-flop captures, that flip-flop's node; else -1. */
export const STATE: usize = 60;

const AND2: u8 = 0;
const AND: u8 = 1;
export const XOR: u8 = 2;
export const MUX: u8 = 3;
/** Kind 4 is a multiplexer that gives X for any X select. */
export const SOURCE: u8 = 5;

let nodesEnd: usize = 0;
/** The nodes from here on are the inverters and buffers that nothing reads; see src/logic/packed/shortcuts.ts. */
export let neededEnd: usize = 0;
/** Room for a value and an operand for each pin of the widest gate. */
let pinValues: usize = 0;
let pinOperands: usize = 0;
/** A bit for each node that awaits evaluation, then a bit for each nonzero word of those. */
export let queue: usize = 0;
export let summary: usize = 0;
export let summaryEnd: usize = 0;
export let log: usize = 0;

export function configure(
  nodesEndAt: usize,
  neededEndAt: usize,
  pinValuesAt: usize,
  pinOperandsAt: usize,
  queueAt: usize,
  summaryAt: usize,
  summaryEndAt: usize,
  logAt: usize,
): void {
  nodesEnd = nodesEndAt;
  neededEnd = neededEndAt;
  pinValues = pinValuesAt;
  pinOperands = pinOperandsAt;
  queue = queueAt;
  summary = summaryAt;
  summaryEnd = summaryEndAt;
  log = logAt;
}

export function ones(value: usize): v128 {
  return v128.load(value);
}

export function zeros(value: usize): v128 {
  return v128.load(value ^ 16);
}

export function setValue(value: usize, one: v128, zero: v128): void {
  v128.store(value, one);
  v128.store(value ^ 16, zero);
}

/** a and b, or c and d. */
export function either(a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.or(v128.and(a, b), v128.and(c, d));
}

function combine(node: usize, operands: usize, end: usize): void {
  const kind = load<u8>(node, KIND);
  let one = ones(load<u32>(operands));
  let zero = zeros(load<u32>(operands));
  if (kind <= AND) {
    for (let at = operands + 4; at < end; at += 4) {
      one = v128.and(one, ones(load<u32>(at)));
      zero = v128.or(zero, zeros(load<u32>(at)));
    }
  } else if (kind === XOR) {
    for (let at = operands + 4; at < end; at += 4) {
      const other: usize = load<u32>(at);
      const odd = either(one, zeros(other), zero, ones(other));
      zero = either(one, ones(other), zero, zeros(other));
      one = odd;
    }
  } else {
    const low: usize = load<u32>(operands, 4);
    const high: usize = load<u32>(operands, 8);
    const chosenOne = either(zero, ones(low), one, ones(high));
    zero = either(zero, zeros(low), one, zeros(high));
    one = chosenOne;
    if (kind === MUX) {
      one = v128.or(one, v128.and(ones(low), ones(high)));
      zero = v128.or(zero, v128.and(zeros(low), zeros(high)));
    }
  }
  setValue(node | load<u8>(node, INVERT), one, zero);
}

export function evaluate(node: usize): void {
  const kind = load<u8>(node, KIND);
  if (kind === AND2) {
    const first: usize = load<u32>(node, FIRST);
    const second: usize = load<u32>(node, SECOND);
    const one = v128.and(ones(first), ones(second));
    setValue(node | load<u8>(node, INVERT), one, v128.or(zeros(first), zeros(second)));
  } else if (kind !== SOURCE) combine(node, load<u32>(node, OPERANDS), load<u32>(node, OPERANDS_END));
}

export function operand(node: usize, pin: i32): usize {
  return load<u32>(load<u32>(node, OPERANDS) + pin * 4);
}

/** Copies a gate's inputs aside, where `pinValue` finds them to be changed and `evaluatePins` to be used. */
export function copyPins(node: usize): void {
  const operands: usize = load<u32>(node, OPERANDS);
  const length: usize = load<u32>(node, OPERANDS_END) - operands;
  for (let at: usize = 0; at < length; at += 4) {
    const read: usize = load<u32>(operands + at);
    const copy = (pinValues + at * 8) | (read & 16);
    setValue(copy, ones(read), zeros(read));
    store<u32>(pinOperands + at, copy);
  }
}

export function pinValue(pin: i32): usize {
  return pinValues + pin * 32;
}

export function evaluatePins(node: usize): void {
  combine(node, pinOperands, pinOperands + load<u32>(node, OPERANDS_END) - load<u32>(node, OPERANDS));
}

/** Sets `lanes` of a value to `stuck`. */
export function force(value: usize, stuck: i32, lanes: v128): void {
  const rail = stuck ? value : value ^ 16;
  setValue(rail, v128.or(ones(rail), lanes), v128.andnot(zeros(rail), lanes));
}

export function settle(): void {
  const end = nodesEnd;
  for (let node: usize = 0; node < end; node += 64) inline.always(evaluate(node));
}

export function settleNeeded(): void {
  const end = neededEnd;
  for (let node: usize = 0; node < end; node += 64) inline.always(evaluate(node));
}

/**
 * Gives each flip-flop the value that it captures. The list has their D pins, which are nodes of their own, so this
 * overwrites nothing that it has yet to read.
 */
export function clock(list: usize, end: usize): void {
  for (let at = list; at < end; at += 4) {
    const node: usize = load<u32>(at);
    const state = load<i32>(node, STATE);
    if (state >= 0) setValue(state, ones(node), zeros(node));
  }
}

/** Adds to a byte for each needed node: 1 if it is 0 in one of the lanes at `lanesAt`, 2 if it is 1, 4 if it is X. */
export function noteValues(seen: usize, lanesAt: usize): void {
  const lanes = v128.load(lanesAt);
  const end = neededEnd;
  for (let node: usize = 0; node < end; node += 64) {
    if (load<u8>(seen + (node >> 6)) === 7) continue;
    const zero = i32(v128.any_true(v128.and(zeros(node), lanes)));
    const one = i32(v128.any_true(v128.and(ones(node), lanes)));
    const unknown = i32(v128.any_true(v128.andnot(lanes, v128.or(ones(node), zeros(node)))));
    store<u8>(seen + (node >> 6), load<u8>(seen + (node >> 6)) | zero | (one << 1) | (unknown << 2));
  }
}
