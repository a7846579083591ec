// Witnesses that were dear to find, kept as true runs of the netlist. The pool has room for few, because it holds their
// values at every node of the graph. Here only the last frame is held, so a witness and its near misses go on for hundreds
// of frames at a cost that does not grow. Where a counter is compared, one of them is mostly what a later frame needs.
//
// Each slot has a row with 128 runs for each witness. A row is valid only where the slot's function is no constant.
import { AND, firstOperand, kindOf, LITERAL_BITS, literalAt, values, XOR } from './gates';
import { addStatus, SEEN_BOTH, seenOf } from './nodes';
import { latestWitness, randomLanes, runsOf, seenIn } from './samples';
import { firstCapture, firstGate, flipFlops, gatesEnd } from './slots';

/** All are dropped when none has helped for so many frames. */
const MOST_IDLE_FRAMES: u32 = 256;

let rows: usize = 0;
let room: u32 = 0;
/** A witness is kept if its search took so many steps for each gate of the netlist. */
let worth: u32 = 0;
let adopted: u32 = 0;
let idleFrames: u32 = 0;

export function configureArchive(rowsAt: usize, witnesses: u32, stepsPerGate: u32): void {
  worth = stepsPerGate;
  rows = rowsAt;
  room = witnesses;
}

export function clearArchive(): void {
  adopted = 0;
}

function rowOf(slot: u32): usize {
  return rows + 16 * room * slot;
}

function literalIn(slot: u32): u32 {
  return load<u32>(values + 4 * slot) & LITERAL_BITS;
}

/** Takes the next state under the pool's latest witness, if the `steps` that found it make that worth while. */
export function offerWitness(steps: u64): void {
  if (!room || steps < u64(worth * (gatesEnd - firstGate))) return;
  const column = 16 * (adopted++ % room);
  for (let slot = firstCapture; slot < firstCapture + flipFlops; slot++)
    if (literalIn(slot) > 1) v128.store(rowOf(slot) + column, runsOf(latestWitness(), literalIn(slot)));
  idleFrames = 0;
}

/** An operand's values in one column. */
function lanesAt(edge: usize, column: usize): v128 {
  const literal = literalAt(edge);
  if (literal < 2) return i32x4.splat(-literal);
  return v128.xor(v128.load(rowOf(load<u32>(edge) >> 1) + column), i32x4.splat(-(load<u32>(edge) & 1)));
}

/** For an AND, an XOR or a capture. Constant operands cannot decide an AND, or it would be constant too. */
function combine(slot: u32, bytes: usize): void {
  const row = rowOf(slot);
  const isXor = kindOf(slot) === XOR;
  const end = firstOperand(slot + 1);
  let parity: u32 = 0;
  if (isXor)
    for (let edge = firstOperand(slot); edge < end; edge += 4) if (literalAt(edge) < 2) parity ^= literalAt(edge);
  let isFirst = true;
  for (let edge = firstOperand(slot); edge < end; edge += 4) {
    if (literalAt(edge) < 2) continue;
    const from = rowOf(load<u32>(edge) >> 1);
    const flip = i32x4.splat(-((load<u32>(edge) ^ (isFirst ? parity : 0)) & 1));
    if (isFirst)
      for (let at: usize = 0; at < bytes; at += 16) v128.store(row + at, v128.xor(v128.load(from + at), flip));
    else if (isXor)
      for (let at: usize = 0; at < bytes; at += 16)
        v128.store(row + at, v128.xor(v128.load(row + at), v128.xor(v128.load(from + at), flip)));
    else
      for (let at: usize = 0; at < bytes; at += 16)
        v128.store(row + at, v128.and(v128.load(row + at), v128.xor(v128.load(from + at), flip)));
    isFirst = false;
  }
}

function select(slot: u32, bytes: usize): void {
  const first = firstOperand(slot);
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(rowOf(slot) + at, v128.bitselect(lanesAt(first + 8, at), lanesAt(first + 4, at), lanesAt(first, at)));
}

/** Adds what a slot's row shows to the verdict of its function. */
function consult(slot: u32, bytes: usize): void {
  const literal = literalIn(slot);
  if (seenOf(literal) === SEEN_BOTH) return;
  let any = i32x4.splat(0);
  let all = i32x4.splat(-1);
  for (let at = rowOf(slot); at < rowOf(slot) + bytes; at += 16) {
    any = v128.or(any, v128.load(at));
    all = v128.and(all, v128.load(at));
  }
  if ((seenIn(any, all) | seenOf(literal)) !== SEEN_BOTH) return;
  addStatus(literal, SEEN_BOTH);
  idleFrames = 0;
}

/** Takes the runs through the frame that has just been captured. No unknown in it may have entered before by name. */
export function advanceArchive(): void {
  if (adopted && ++idleFrames > MOST_IDLE_FRAMES) adopted = 0;
  if (!adopted) return;
  const bytes: usize = 16 * min(adopted, room);
  for (let slot: u32 = 1; slot < gatesEnd; slot++) {
    if (literalIn(slot) < 2) continue;
    if (slot <= flipFlops) memory.copy(rowOf(slot), rowOf(firstCapture + slot - 1), bytes);
    else if (slot < firstGate)
      for (let at: usize = 0; at < bytes; at += 16) v128.store(rowOf(slot) + at, randomLanes());
    else if (kindOf(slot) === AND || kindOf(slot) === XOR) combine(slot, bytes);
    else select(slot, bytes);
    consult(slot, bytes);
  }
  for (let slot = firstCapture; slot < firstCapture + flipFlops; slot++) if (literalIn(slot) > 1) combine(slot, bytes);
}
