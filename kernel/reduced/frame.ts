// A netlist from frame to frame. A gate is evaluated only when an operand has changed, in three values and as a
// function at once.
import { keep, moved } from './collect';
import { BLANK, blameAt, blameGate, blames, evaluate, firstOperand, LITERAL_BITS, valueAt, values, X } from './gates';
import { replacementOf } from './nodes';
import { firstCapture, firstGate, flipFlops, gatesEnd } from './slots';
import { countUses, dropUses, hasUses, release, retain, usesOf } from './uses';
import { nextGoal, UNDECIDED, verdict } from './verdicts';

/** By verdict, a byte with its `NetClass`, as in src/logic/values/classes.ts; and with that of its negation. */
const CLASS_OF_VERDICT: u32 = 0x02030504;
const CLASS_OF_NEGATION: u32 = 0x02030405;

let readerStart: usize = 0;
let readers: usize = 0;
/** By operand, a `NetClass`. */
let classes: usize = 0;
/** Sets of slots: those to evaluate, those whose verdict was open when last seen, and the captures in `captured`. */
let stirred: usize = 0;
let open: usize = 0;
let listed: usize = 0;
/** The flip-flops whose next state has changed in this frame. */
let captured: usize = 0;
let capturedEnd: usize = 0;
/** Every gate is stirred and every value is stale, so nothing needs to hear of a change. */
let fresh = true;
let evaluations: u64 = 0;

export function configureFrame(
  readerStartAt: usize,
  readersAt: usize,
  classesAt: usize,
  stirredAt: usize,
  openAt: usize,
  listedAt: usize,
  capturedAt: usize,
): void {
  readerStart = readerStartAt;
  readers = readersAt;
  classes = classesAt;
  stirred = stirredAt;
  open = openAt;
  listed = listedAt;
  captured = capturedAt;
  capturedEnd = capturedAt;
}

function add(set: usize, slot: u32): void {
  const word = set + ((slot >> 6) << 3);
  store<u64>(word, load<u64>(word) | (u64(1) << u64(slot)));
}

function wordOf(set: usize, firstSlot: u32): usize {
  return set + (firstSlot >> 3);
}

/** Says whether the verdict is open. */
function setClass(slot: u32, value: u32): bool {
  if (value < X) {
    store<u16>(classes + 2 * slot, value ? 0x0001 : 0x0100);
    return false;
  }
  const found = value & BLANK ? UNDECIDED : inline.always(verdict(value & LITERAL_BITS));
  store<u8>(classes + 2 * slot, CLASS_OF_VERDICT >> (8 * found));
  store<u8>(classes + 2 * slot, CLASS_OF_NEGATION >> (8 * found), 1);
  return found === UNDECIDED && !(value & BLANK);
}

function assign(slot: u32, value: u32): void {
  store<u32>(values + 4 * slot, value);
  if (inline.always(setClass(slot, value))) inline.always(add(open, slot));
  if (fresh) return;
  const end = readers + 4 * load<u32>(readerStart + 4 * slot, 4);
  for (let at = readers + 4 * load<u32>(readerStart + 4 * slot); at < end; at += 4)
    inline.always(add(stirred, load<u32>(at)));
}

function valueIn(slot: u32): u32 {
  return load<u32>(values + 4 * slot);
}

/** Forgets every value. Each flip-flop then needs `setState`, and each other source `setSource`. */
export function restart(): void {
  fresh = true;
  dropUses();
  memory.fill(open, 0, firstCapture >> 3);
  memory.fill(wordOf(stirred, firstGate), 0xff, (gatesEnd - firstGate) >> 3);
  for (let slot = gatesEnd & ~7; slot < gatesEnd; slot++) add(stirred, slot);
  setClass(0, 0);
}

export function setSource(slot: u32, value: u32): void {
  if (fresh || value !== valueIn(slot)) assign(slot, value);
}

function hold(flipFlop: u32, value: u32): void {
  const slot = firstCapture + flipFlop;
  if (hasUses()) {
    retain(value & LITERAL_BITS);
    release(valueIn(slot) & LITERAL_BITS);
  }
  store<u32>(values + 4 * slot, value);
  if (load<u8>(listed + (flipFlop >> 3)) & (1 << u8(flipFlop & 7))) return;
  add(listed, flipFlop);
  store<u32>(capturedEnd, flipFlop);
  capturedEnd += 4;
}

/** Overrides what a flip-flop holds in the next frame. `latch` must follow before `capture`. */
export function setState(flipFlop: u32, value: u32): void {
  hold(flipFlop, value);
  add(stirred, firstCapture + flipFlop);
}

/** Begins a frame: the flip-flops take their next state. */
export function latch(): void {
  for (let at = captured; at < capturedEnd; at += 4) {
    const flipFlop = load<u32>(at);
    store<u8>(listed + (flipFlop >> 3), 0);
    setSource(1 + flipFlop, valueIn(firstCapture + flipFlop));
    if (blames) store<u64>(blames + 8 * (1 + flipFlop), load<u64>(blames + 8 * (firstCapture + flipFlop)));
  }
  capturedEnd = captured;
}

/** Evaluates stirred gates, and says whether it came to the end before it had evaluated about `most`. */
export function propagateFrame(most: u32): bool {
  let count: u32 = 0;
  let first = firstGate;
  for (; first < gatesEnd && count < most; first += 64) {
    const word = wordOf(stirred, first);
    for (let bits = load<u64>(word); bits; bits = load<u64>(word), count++) {
      store<u64>(word, bits & (bits - 1));
      const slot = first + u32(ctz(bits));
      const value = inline.always(evaluate(slot));
      if (value === valueIn(slot) && !fresh) continue;
      inline.always(assign(slot, value));
      if (blames && (value & LITERAL_BITS) > 1) blameGate(slot, value & LITERAL_BITS);
    }
  }
  evaluations += count;
  if (first >= gatesEnd) fresh = false;
  return first >= gatesEnd;
}

function simplified(value: u32): u32 {
  return (value & ~LITERAL_BITS) | replacementOf(value & LITERAL_BITS);
}

/** Brings the next state up to date, and gives the number of flip-flops in `captured`. */
export function capture(): u32 {
  for (let first: u32 = 0; first < flipFlops; first += 64) {
    const word = wordOf(stirred, firstCapture + first);
    for (let bits = load<u64>(word); bits; bits &= bits - 1) {
      const flipFlop = first + u32(ctz(bits));
      const edge = firstOperand(firstCapture + flipFlop);
      const value = simplified(valueAt(edge));
      if (value !== valueIn(firstCapture + flipFlop)) hold(flipFlop, value);
      if (blames) store<u64>(blames + 8 * (firstCapture + flipFlop), blameAt(edge));
    }
    store<u64>(word, 0);
  }
  return u32(capturedEnd - captured) >> 2;
}

/** After `resample`, no verdict but a constant can be relied on. */
export function reopen(): void {
  for (let slot: u32 = 1; slot < gatesEnd; slot++) {
    const value = valueIn(slot);
    if ((value & LITERAL_BITS) > 1 && inline.always(setClass(slot, value))) inline.always(add(open, slot));
  }
}

/** Puts each constant that has been proved in place of its function, and so stirs the gates behind it. */
export function simplify(): void {
  for (let first: u32 = 0; first < gatesEnd; first += 64)
    for (let bits = load<u64>(wordOf(open, first)); bits; bits &= bits - 1) {
      const slot = first + u32(ctz(bits));
      setSource(slot, simplified(valueIn(slot)));
    }
}

/** Brings the classes up to date. Writes at `list` the literals that need a search, and gives their number. */
export function classify(list: usize): u32 {
  let count: u32 = 0;
  for (let first: u32 = 0; first < gatesEnd; first += 64) {
    let stillOpen: u64 = 0;
    for (let bits = load<u64>(wordOf(open, first)); bits; bits &= bits - 1) {
      const slot = first + u32(ctz(bits));
      const value = valueIn(slot);
      if (nextGoal(value & LITERAL_BITS)) store<u32>(list + 4 * count++, value & LITERAL_BITS & ~1);
      // A new constant stays in the set for `simplify` to find.
      if (setClass(slot, value) || simplified(value) !== value) stillOpen |= bits & -bits;
    }
    store<u64>(wordOf(open, first), stillOpen);
  }
  return count;
}

/** Writes at `target` the class of each of the `count` operands at `operands`. */
export function gatherClasses(operands: usize, count: u32, target: usize): void {
  for (let i: u32 = 0; i < count; i++) store<u8>(target + i, load<u8>(classes + load<u32>(operands + 4 * i)));
}

/** Whether the next state reads this input of the graph. */
export function isRemembered(input: u32): bool {
  if (!hasUses()) {
    countUses();
    for (let flipFlop: u32 = 0; flipFlop < flipFlops; flipFlop++)
      retain(valueIn(firstCapture + flipFlop) & LITERAL_BITS);
  }
  return usesOf(input) > 0;
}

/** Has the next `collect` keep every slot's function. `moveValues` must follow it. */
export function keepValues(): void {
  for (let slot: u32 = 0; slot < firstCapture + flipFlops; slot++) keep(valueIn(slot) & LITERAL_BITS);
}

export function moveValues(): void {
  for (let slot: u32 = 0; slot < firstCapture + flipFlops; slot++)
    store<u32>(values + 4 * slot, (valueIn(slot) & ~LITERAL_BITS) | moved(valueIn(slot) & LITERAL_BITS));
}

export function gatesEvaluated(): f64 {
  return f64(evaluations);
}
