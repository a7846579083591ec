// How far faults can spread from a good circuit whose constants are known exactly. Each lane is the circuit with one
// fault, in three values and with one more bit: whether a node may differ from the good circuit's. A node that cannot
// has the good value, even where that is a false X. src/logic/packed/spread.ts drives it.
//
// Most false X's cancel whatever X's the flip-flops hold, so a fault that only changes those X's leaves them alone.
// Such a constant is robust: it holds in a loose model of the frame, whose unknown flip-flops are free. A last bit says
// whether a node is tainted, which is that it may not follow that model. A robust node that is not keeps its value.

/** As `Op` in src/circuit/op.ts. */
const STATE: u32 = 1;
const ONE: u32 = 4;
const NOT: u32 = 6;
const NAND: u32 = 8;
const OR: u32 = 9;
const XOR: u32 = 11;
const XNOR: u32 = 12;
const INVERTING: u32 = (1 << NOT) | (1 << NAND) | (1 << OR) | (1 << XNOR);

/** Bits of the good circuit's byte for a node, besides its value. A BOUND flip-flop is not free in the loose model. */
const KNOWN: u32 = 3;
const ROBUST: u32 = 4;
const BOUND: u32 = 8;

/** A value is 64 bytes: the lanes where it is 0, where it is 1, where it may differ, and where it is tainted. */
const VALUE: usize = 64;
const DIFFERS: usize = 32;
const TAINTED: usize = 48;
/** Memory starts with the good values 0, 1 and X, which all nodes that differ in no lane share. Then comes a pin's. */
const PIN_VALUE: usize = 3 * VALUE;
/** For each lane, a fault of 16 bytes: its pin or -1, its value, and one more than the next lane with a fault there. */
const FAULTS: usize = 256;

let nodes: u32 = 0;
let ops: usize = 0;
let faninStart: usize = 0;
let fanin: usize = 0;
/** By node: a byte with one more than a lane whose fault sits there, the address of its value, and room for its own. */
let injected: usize = 0;
let addresses: usize = 0;
let values: usize = 0;
/** A trace has a plane for each 32 lanes, so that reading one lane touches little memory. */
let planeBytes: usize = 0;

export function firstFreeAddress(): usize {
  return FAULTS + 16 * 128;
}

export function configure(
  size: u32,
  opsAt: usize,
  faninStartAt: usize,
  faninAt: usize,
  injectedAt: usize,
  addressesAt: usize,
  valuesAt: usize,
  bytesOfPlane: usize,
): void {
  nodes = size;
  ops = opsAt;
  faninStart = faninStartAt;
  fanin = faninAt;
  injected = injectedAt;
  addresses = addressesAt;
  values = valuesAt;
  planeBytes = bytesOfPlane;
  v128.store(0, i32x4.splat(-1));
  v128.store(VALUE + 16, i32x4.splat(-1));
}

/** Before a test: no faults, and no differences. */
export function clear(): void {
  memory.fill(injected, 0, nodes);
  memory.fill(addresses, 0, 4 * nodes);
}

export function inject(lane: u32, node: u32, pin: i32, stuck: u32): void {
  v128.store(FAULTS + 16 * lane, i32x4(pin, stuck, load<u8>(injected + node), 0));
  store<u8>(injected + node, lane + 1);
}

function addressOf(node: u32): usize {
  return load<u32>(addresses + 4 * node);
}

function setValue(value: usize, zeros: v128, ones: v128, differs: v128, tainted: v128): void {
  v128.store(value, zeros);
  v128.store(value, ones, 16);
  v128.store(value, differs, DIFFERS);
  v128.store(value, tainted, TAINTED);
}

function copyValue(to: usize, from: usize): void {
  setValue(to, v128.load(from), v128.load(from, 16), v128.load(from, DIFFERS), v128.load(from, TAINTED));
}

/** Copies a value with the faults on one pin of `node` applied. `good` is the good circuit's byte there. */
function applyFaults(to: usize, from: usize, node: u32, pin: i32, good: u32): void {
  copyValue(to, from);
  for (let link: u32 = load<u8>(injected + node); link; link = load<u32>(FAULTS - 16 + 16 * link, 8)) {
    if (load<i32>(FAULTS - 16 + 16 * link) !== pin) continue;
    const stuck = load<u32>(FAULTS - 16 + 16 * link, 4);
    const word = to + (((link - 1) >> 5) << 2);
    const bit: u32 = 1 << (link - 1);
    store<u32>(word + 16 * stuck, load<u32>(word + 16 * stuck) | bit);
    store<u32>(word + 16 - 16 * stuck, load<u32>(word + 16 - 16 * stuck) & ~bit);
    store<u32>(word, (load<u32>(word, DIFFERS) & ~bit) | ((good & KNOWN) === stuck ? 0 : bit), DIFFERS);
    store<u32>(
      word,
      (load<u32>(word, TAINTED) & ~bit) | ((good & (KNOWN | ROBUST)) === (stuck | ROBUST) ? 0 : bit),
      TAINTED,
    );
  }
}

/** Valid until the next call. */
function pinValue(node: u32, first: usize, edge: usize, good: usize): usize {
  const read = load<u32>(edge);
  if (!load<u8>(injected + node)) return addressOf(read);
  applyFaults(PIN_VALUE, addressOf(read), node, i32(edge - first) >> 2, load<u8>(good + read));
  return PIN_VALUE;
}

function evaluate(node: u32, op: u32, first: usize, end: usize, good: usize, result: usize): void {
  const swap: usize = op >= OR && op < XOR ? 16 : 0;
  let pin = inline.always(pinValue(node, first, first, good));
  let zeros = v128.load(pin + swap);
  let ones = v128.load(pin + 16 - swap);
  let differs = v128.load(pin, DIFFERS);
  let tainted = v128.load(pin, TAINTED);
  if (op > XNOR) {
    pin = pinValue(node, first, first + 4, good);
    const lowZeros = v128.load(pin);
    const lowOnes = v128.load(pin, 16);
    differs = v128.or(differs, v128.andnot(v128.load(pin, DIFFERS), ones));
    tainted = v128.or(tainted, v128.andnot(v128.load(pin, TAINTED), ones));
    pin = pinValue(node, first, first + 8, good);
    differs = v128.or(differs, v128.andnot(v128.load(pin, DIFFERS), zeros));
    tainted = v128.or(tainted, v128.andnot(v128.load(pin, TAINTED), zeros));
    const chosenZeros = v128.and(v128.or(lowZeros, ones), v128.or(v128.load(pin), zeros));
    ones = v128.and(v128.or(lowOnes, ones), v128.or(v128.load(pin, 16), zeros));
    zeros = chosenZeros;
  } else
    for (let edge = first + 4; edge < end; edge += 4) {
      pin = inline.always(pinValue(node, first, edge, good));
      const pinZeros = v128.load(pin + swap);
      const pinOnes = v128.load(pin + 16 - swap);
      differs = v128.or(differs, v128.load(pin, DIFFERS));
      tainted = v128.or(tainted, v128.load(pin, TAINTED));
      if (op < XOR) {
        zeros = v128.or(zeros, pinZeros);
        ones = v128.and(ones, pinOnes);
      } else {
        const odd = v128.or(v128.and(ones, pinZeros), v128.and(zeros, pinOnes));
        zeros = v128.or(v128.and(ones, pinOnes), v128.and(zeros, pinZeros));
        ones = odd;
      }
    }
  if ((INVERTING >> op) & 1) setValue(result, ones, zeros, differs, tainted);
  else setValue(result, zeros, ones, differs, tainted);
}

/** Writes two words in each plane: the lanes that differ and may be 0, and those that may be 1. */
function record(at: usize, planes: u32, value: usize): void {
  const differs = v128.load(value, DIFFERS);
  const zeros = v128.andnot(differs, v128.load(value, 16));
  const ones = v128.andnot(differs, v128.load(value));
  const low = v128.shuffle<u32>(zeros, ones, 0, 4, 1, 5);
  const high = v128.shuffle<u32>(zeros, ones, 2, 6, 3, 7);
  v128.store64_lane(at, low, 0);
  if (planes > 1) v128.store64_lane(at + planeBytes, low, 1);
  if (planes > 2) v128.store64_lane(at + 2 * planeBytes, high, 0);
  if (planes > 3) v128.store64_lane(at + 3 * planeBytes, high, 1);
}

/** Records the latest frame's values from `trace` on. */
export function traceFrame(trace: usize, planes: u32): void {
  for (let node: u32 = 0; node < nodes; node++) inline.always(record(trace + 8 * node, planes, addressOf(node)));
}

/** Simulates a frame, in which the good circuit has a byte for each node at `good`. */
export function step(good: usize): void {
  for (let node: u32 = 0; node < nodes; node++) {
    const op: u32 = load<u8>(ops + node);
    const first = fanin + 4 * load<u32>(faninStart + 4 * node);
    const end = fanin + 4 * load<u32>(faninStart + 4 * node, 4);
    const flags: u32 = load<u8>(good + node);
    const known = flags & KNOWN;
    const own = values + VALUE * node;
    let read = op === STATE ? addressOf(node) : 0;
    for (let edge = first; edge < end; edge += 4) read = max(read, addressOf(load<u32>(edge)));
    store<u32>(addresses + 4 * node, VALUE * known);
    if (read < values && !load<u8>(injected + node)) continue;
    if (op > ONE) inline.always(evaluate(node, op, first, end, good, own));
    else if (!(flags & BOUND)) v128.store(own, i32x4.splat(0), TAINTED);
    if (load<u8>(injected + node)) applyFaults(own, op > ONE || read >= values ? own : VALUE * known, node, -1, flags);
    let differs = v128.load(own, DIFFERS);
    if (known < 2) {
      if (flags & ROBUST) differs = v128.and(differs, v128.load(own, TAINTED));
      differs = v128.andnot(differs, v128.load(own + 16 * known));
      v128.store(own + 16 * known, v128.not(differs));
      v128.store(own, differs, DIFFERS);
      if (flags & ROBUST) v128.store(own, differs, TAINTED);
    }
    if (v128.any_true(v128.or(differs, v128.load(own, TAINTED)))) store<u32>(addresses + 4 * node, own);
  }
}

/** Moves on to the next frame's state. The `count` flip-flops have their nodes at `states` and their D pins at `nexts`. */
export function clock(states: usize, nexts: usize, count: u32): void {
  for (let at: usize = 0; at < 4 * count; at += 4) {
    const state = load<u32>(states + at);
    const from = addressOf(load<u32>(nexts + at));
    const to = from < values ? from : values + VALUE * state;
    if (to !== from) copyValue(to, from);
    store<u32>(addresses + 4 * state, to);
  }
}
