// The good circuit's states in a window of up to 128 frames, a frame in each lane. Each frame needs the one before it, so
// lanes are of no use here. The circuit is lowered to two-input ANDs of single bytes, which stay in the nearest cache.
//
// A byte is 0 for 0, 3 for 1, and 1 for X, so that AND is that of the bits. A literal is the offset of a byte in
// `values`, and its negation lies beside it.
import { INVERT, KIND, MUX, neededEnd, OPERANDS, OPERANDS_END, SOURCE, STATE, XOR } from './nodes';

/** By byte, 16 bits: that byte and its negation. */
const WITH_NEGATION: u64 = 0x0003000001010300;
/** A flip-flop's bytes in all frames of a window, and in the one after. */
const HISTORY: usize = 129;

/** By node, a word for its literal. */
let literals: usize = 0;
/** The sources' nodes, in the order of their literals. The flip-flops are first. */
let sources: usize = 0;
let sourceCount: u32 = 0;
let flipFlops: u32 = 0;
/** By flip-flop, the literal that it captures, and its history. */
let nexts: usize = 0;
let histories: usize = 0;
/** Two literals for each AND. */
let program: usize = 0;
let programEnd: usize = 0;
let values: usize = 0;

function literalOf(value: usize): u32 {
  return load<u32>(literals + ((value >> 6) << 2)) ^ (u32(value >> 4) & 1);
}

function setLiteral(node: usize, literal: u32): void {
  store<u32>(literals + (node >> 4), literal);
}

function addSource(node: usize): void {
  setLiteral(node, 2 * sourceCount);
  store<u32>(sources + 4 * sourceCount++, node);
}

function and(first: u32, second: u32): u32 {
  store<u32>(programEnd, first);
  store<u32>(programEnd, second, 4);
  programEnd += 8;
  return 2 * (sourceCount + u32((programEnd - program) >> 3) - 1);
}

function or(first: u32, second: u32): u32 {
  return and(first ^ 1, second ^ 1) ^ 1;
}

function lowerGate(node: usize): u32 {
  const kind = load<u8>(node, KIND);
  const operands: usize = load<u32>(node, OPERANDS);
  let result = literalOf(load<u32>(operands));
  if (kind >= MUX) {
    const low = literalOf(load<u32>(operands, 4));
    const high = literalOf(load<u32>(operands, 8));
    const unselected = kind === MUX ? and(low, high) : and(result, result ^ 1);
    return or(or(and(result ^ 1, low), and(result, high)), unselected);
  }
  for (let at = operands + 4; at < load<u32>(node, OPERANDS_END); at += 4) {
    const other = literalOf(load<u32>(at));
    result = kind === XOR ? or(and(result, other ^ 1), and(result ^ 1, other)) : and(result, other);
  }
  return result;
}

/**
 * `order` lists the nodes level by level, so that no AND waits for the one just before it. `captured` lists the D pins.
 * There must be room for all ANDs at `programAt`, and for all literals at `valuesAt`.
 */
export function lower(
  order: usize,
  orderEnd: usize,
  captured: usize,
  capturedEnd: usize,
  literalsAt: usize,
  sourcesAt: usize,
  nextsAt: usize,
  historiesAt: usize,
  programAt: usize,
  valuesAt: usize,
): void {
  literals = literalsAt;
  sources = sourcesAt;
  nexts = nextsAt;
  histories = historiesAt;
  program = programEnd = programAt;
  values = valuesAt;
  for (let node: usize = 0; node < neededEnd; node += 64) setLiteral(node, u32.MAX_VALUE);
  for (let at = captured; at < capturedEnd; at += 4) {
    const state = load<i32>(load<u32>(at), STATE);
    if (state < 0) continue;
    store<u32>(nexts + 4 * flipFlops++, load<u32>(at));
    addSource(state);
  }
  for (let node: usize = 0; node < neededEnd; node += 64) {
    if (load<u8>(node, KIND) === SOURCE && literalOf(node) === u32.MAX_VALUE) addSource(node);
  }
  for (let at = order; at < orderEnd; at += 4) {
    const node: usize = load<u32>(at);
    if (node < neededEnd && load<u8>(node, KIND) !== SOURCE)
      setLiteral(node, lowerGate(node) ^ (load<u8>(node, INVERT) >> 4));
  }
  for (let at = nexts; at < nexts + 4 * flipFlops; at += 4) store<u32>(at, literalOf(load<u32>(at)));
}

function byteInLane(source: u32, lane: u32): u32 {
  const at = load<u32>(sources + 4 * source) + (lane >> 3);
  return 1 + 2 * ((u32(load<u8>(at)) >> (lane & 7)) & 1) - ((u32(load<u8>(at, 16)) >> (lane & 7)) & 1);
}

function setByte(at: usize, byte: u32): void {
  store<u16>(at, u16(WITH_NEGATION >> u64(byte << 4)));
}

function runFrame(lane: u32): void {
  const bytes = values;
  const history = histories + lane;
  const count = flipFlops;
  for (let i: u32 = 0; i < count; i++) setByte(bytes + 2 * i, load<u8>(history + HISTORY * i));
  for (let i = count; i < sourceCount; i++) setByte(bytes + 2 * i, byteInLane(i, lane));
  const end = programEnd;
  for (let at = program, to = bytes + 2 * sourceCount; at < end; at += 8, to += 2)
    setByte(to, u32(load<u8>(bytes + load<u32>(at))) & load<u8>(bytes + load<u32>(at, 4)));
  for (let i: u32 = 0; i < count; i++) store<u8>(history + HISTORY * i, load<u8>(bytes + load<u32>(nexts + 4 * i)), 1);
}

/** Gives the flip-flops their values in `frames` lanes, from those in the first and from the other sources' lanes. */
export function followStates(frames: u32): void {
  for (let i: u32 = 0; i < flipFlops; i++) store<u8>(histories + HISTORY * i, byteInLane(i, 0));
  for (let lane: u32 = 0; lane + 1 < frames; lane++) runFrame(lane);
  for (let i: u32 = 0; i < flipFlops; i++) {
    const node: usize = load<u32>(sources + 4 * i);
    for (let lane: u32 = 0; lane < frames; lane += 16) {
      const bytes = v128.load(histories + HISTORY * i + lane);
      store<u16>(node + (lane >> 3), i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(3))));
      store<u16>(node + (lane >> 3), i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(0))), 16);
    }
  }
}
