// Parallel patterns with fan-out-free regions: each lane is a test. A fault's effect has one path to the stem of its
// region, and what a changed stem does is simulated once for all the faults behind it.
//
// Three-valued simulation is monotone, so a stem that is X in the good circuit changes no known observation. A known
// stem can turn to its opposite or to X, and those are the two simulations that it may need.
import { changed, LINK, PIN, propagate, restore, STUCK } from './events';
import {
  copyPins,
  either,
  evaluate,
  evaluatePins,
  force,
  ones,
  pinValue,
  READERS,
  READERS_END,
  setValue,
  zeros,
} from './nodes';

/** A stem's record, 64 bytes like a node: the lanes to flip and to blur, each replaced by its result. */
const BLURRED: usize = 32;

/**
 * Follows a fault to its stem, and writes at `effect` the lanes where that is flipped, then blurred. -1 for none.
 * In the lanes `gains`, an X that becomes known counts as blurred.
 */
export function reachStem(fault: usize, lanes: v128, gains: v128, effect: usize): i32 {
  let node: usize = load<u32>(fault);
  let one = ones(node);
  let zero = zeros(node);
  const pin = load<i32>(fault, PIN);
  if (pin < 0) force(node, load<i32>(fault, STUCK), lanes);
  else {
    copyPins(node);
    force(pinValue(pin), load<i32>(fault, STUCK), lanes);
    evaluatePins(node);
  }
  while (true) {
    const differs = v128.or(v128.xor(one, ones(node)), v128.xor(zero, zeros(node)));
    const lost = v128.and(differs, v128.or(v128.or(one, zero), gains));
    const readers: usize = load<u32>(node, READERS);
    if (!v128.any_true(lost) || load<u32>(node, READERS_END) - readers !== 4) {
      const flipped = either(one, zeros(node), zero, ones(node));
      setValue(effect, flipped, v128.andnot(lost, flipped));
      setValue(node, one, zero);
      return v128.any_true(lost) ? i32(node) : -1;
    }
    const reader: usize = load<u32>(readers);
    const readerOne = ones(reader);
    const readerZero = zeros(reader);
    evaluate(reader);
    setValue(node, one, zero);
    node = reader;
    one = readerOne;
    zero = readerZero;
  }
}

function observeStem(stem: usize, flip: v128, blur: v128, observed: u8, result: usize): void {
  const one = ones(stem);
  const zero = zeros(stem);
  setValue(stem, v128.andnot(v128.xor(one, flip), blur), v128.andnot(v128.xor(zero, flip), blur));
  changed(stem, one, zero);
  propagate(0);
  restore(observed, result, 0);
}

/**
 * Simulates `count` faults on the settled lanes given at `lanesAt`. A fault's LINK says on entry whether possible
 * detection matters for it. Its 32 bytes of `results` get the lanes that detect it, then those that possibly do.
 * `stems` is zeroed room for 64 bytes a node, and `pending` room for 4 bytes a node.
 */
export function simulatePatterns(
  faults: usize,
  count: i32,
  lanesAt: usize,
  observed: u8,
  results: usize,
  stems: usize,
  pending: usize,
): void {
  const lanes = v128.load(lanesAt);
  const none = i64x2.splat(0);
  let pendingEnd = pending;
  for (let i = 0; i < count; i++) {
    const fault = faults + i * 16;
    const effect = results + i * 32;
    const stem = reachStem(fault, lanes, none, effect);
    if (!load<i32>(fault, LINK)) v128.store(effect, none, 16);
    const matters = v128.any_true(v128.or(ones(effect), zeros(effect)));
    store<i32>(fault, matters ? stem : -1, LINK);
    if (!matters) continue;
    const record = stems + stem;
    if (!v128.any_true(v128.or(ones(record), ones(record + BLURRED)))) {
      store<u32>(pendingEnd, stem);
      pendingEnd += 4;
    }
    v128.store(record, v128.or(ones(record), ones(effect)));
    v128.store(record, v128.or(ones(record + BLURRED), zeros(effect)), BLURRED);
  }
  for (let at = pending; at < pendingEnd; at += 4) {
    const stem: usize = load<u32>(at);
    const record = stems + stem;
    if (v128.any_true(ones(record))) observeStem(stem, ones(record), none, observed, record);
    if (v128.any_true(ones(record + BLURRED)))
      observeStem(stem, none, ones(record + BLURRED), observed, record + BLURRED);
  }
  for (let i = 0; i < count; i++) {
    const stem = load<i32>(faults + i * 16, LINK);
    if (stem < 0) continue;
    const record = stems + stem;
    const effect = results + i * 32;
    const possible = either(ones(effect), zeros(record), zeros(effect), zeros(record + BLURRED));
    setValue(effect, v128.and(ones(effect), ones(record)), possible);
  }
  for (let at = pending; at < pendingEnd; at += 4) memory.fill(stems + load<u32>(at), 0, 64);
}
