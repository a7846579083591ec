// Event-driven propagation of a difference through the good circuit's values. Nodes are changed in place, and a log
// of 48-byte entries (the old value, then the node) lets `restore` read off the differences and undo them.
import {
  copyPins,
  either,
  evaluate,
  evaluatePins,
  force,
  INJECTED,
  log,
  neededEnd,
  OBSERVED,
  ones,
  pinValue,
  queue,
  READERS,
  READERS_END,
  STATE,
  setValue,
  summary,
  summaryEnd,
  zeros,
} from './nodes';

/** A fault is 16 bytes: its node, its pin or -1 for the stem, its value, and a word for the simulation's own use. */
export const PIN: usize = 4;
export const STUCK: usize = 8;
export const LINK: usize = 12;

export const ENTRY: usize = 48;
export const ENTRY_NODE: usize = 32;

let logged: usize = 0;

/** `wanted` spares the caller a branch that no processor could predict. */
export function schedule(node: usize, wanted: bool): void {
  const word = queue + ((node >> 12) << 3);
  store<u64>(word, load<u64>(word) | (u64(wanted) << u64(node >> 6)));
  const top = summary + ((node >> 18) << 3);
  store<u64>(top, load<u64>(top) | (u64(wanted) << u64(node >> 12)));
}

/** Logs the value to which `node` must return. */
export function remember(node: usize, one: v128, zero: v128): void {
  const entry = log + logged;
  logged += ENTRY;
  v128.store(entry, one);
  v128.store(entry, zero, 16);
  store<u32>(entry, node, ENTRY_NODE);
}

/** Records that `node` has just changed from the given value. */
export function changed(node: usize, one: v128, zero: v128): void {
  inline.always(remember(node, one, zero));
  const end: usize = load<u32>(node, READERS_END);
  for (let at: usize = load<u32>(node, READERS); at < end; at += 4) inline.always(schedule(load<u32>(at), true));
}

function laneMask(lane: i32): v128 {
  const bit = u64(1) << u64(lane);
  return i64x2(lane < 64 ? bit : 0, lane < 64 ? 0 : bit);
}

/** Evaluates a node with its chain of faults from `group`, each in its own lane. */
function evaluateFaulty(node: usize, group: usize): void {
  let copied = false;
  for (let link: i32 = load<u8>(node, INJECTED); link; link = load<i32>(group + (link - 1) * 16, LINK)) {
    const fault = group + (link - 1) * 16;
    if (load<i32>(fault, PIN) < 0) continue;
    if (!copied) copyPins(node);
    copied = true;
    force(pinValue(load<i32>(fault, PIN)), load<i32>(fault, STUCK), laneMask(link - 1));
  }
  if (copied) evaluatePins(node);
  else evaluate(node);
  for (let link: i32 = load<u8>(node, INJECTED); link; link = load<i32>(group + (link - 1) * 16, LINK)) {
    const fault = group + (link - 1) * 16;
    if (load<i32>(fault, PIN) < 0) force(node, load<i32>(fault, STUCK), laneMask(link - 1));
  }
}

/** Evaluates what is scheduled, in order. A reader always follows what it reads, so the scan never turns back. */
export function propagate(group: usize): void {
  for (let top = summary; top < summaryEnd; top += 8)
    while (load<u64>(top)) {
      const index = ((top - summary) << 3) + usize(ctz(load<u64>(top)));
      const word = queue + (index << 3);
      for (let bits = load<u64>(word); bits; bits = load<u64>(word)) {
        store<u64>(word, bits & (bits - 1));
        const node = (index << 12) + (usize(ctz(bits)) << 6);
        const one = ones(node);
        const zero = zeros(node);
        if (load<u8>(node, INJECTED)) evaluateFaulty(node, group);
        else inline.always(evaluate(node));
        if (v128.any_true(v128.or(v128.xor(one, ones(node)), v128.xor(zero, zeros(node)))))
          inline.always(changed(node, one, zero));
      }
      store<u64>(top, load<u64>(top) & ~(u64(1) << u64(index)));
    }
}

/** Evaluates every needed node, and logs only those that are observed, captured or faulty. */
export function sweep(group: usize): void {
  const end = neededEnd;
  for (let node: usize = 0; node < end; node += 64) {
    const injected = load<u8>(node, INJECTED);
    if (i32(injected) | load<u8>(node, OBSERVED) | (~load<i32>(node, STATE) >>> 31))
      inline.always(remember(node, ones(node), zeros(node)));
    if (injected) evaluateFaulty(node, group);
    else inline.always(evaluate(node));
  }
}

/**
 * Undoes all changes. At `result` go the lanes in which a node whose OBSERVED byte meets `observed` was the opposite
 * of its good value, then those in which it was X against a known good value. Unless `next` is 0, an entry for each
 * flip-flop that captures a difference goes there (the rails that differ, then its node); returns the end of those.
 */
export function restore(observed: u8, result: usize, next: usize): usize {
  let opposite = i64x2.splat(0);
  let unknown = opposite;
  for (let entry = log + logged; entry > log; ) {
    entry -= ENTRY;
    const node: usize = load<u32>(entry, ENTRY_NODE);
    const one = v128.load(entry);
    const zero = v128.load(entry, 16);
    if (load<u8>(node, OBSERVED) & observed) {
      opposite = v128.or(opposite, either(one, zeros(node), zero, ones(node)));
      unknown = v128.or(unknown, v128.andnot(v128.or(one, zero), v128.or(ones(node), zeros(node))));
    }
    if (next && load<i32>(node, STATE) >= 0) {
      const flipOne = v128.xor(one, ones(node));
      const flipZero = v128.xor(zero, zeros(node));
      if (v128.any_true(v128.or(flipOne, flipZero))) {
        v128.store(next, flipOne);
        v128.store(next, flipZero, 16);
        store<u32>(next, load<u32>(node, STATE), ENTRY_NODE);
        next += ENTRY;
      }
    }
    setValue(node, one, zero);
  }
  logged = 0;
  v128.store(result, opposite);
  v128.store(result, unknown, 16);
  return next;
}

/** Undoes all changes, and gives the lanes in which one reached a node without readers, as outputs and D pins are. */
export function restoreReaching(): v128 {
  let reaching = i64x2.splat(0);
  for (; logged > 0; logged -= ENTRY) {
    const entry = log + logged - ENTRY;
    const node: usize = load<u32>(entry, ENTRY_NODE);
    const one = v128.load(entry);
    const zero = v128.load(entry, 16);
    if (load<u32>(node, READERS) === load<u32>(node, READERS_END))
      reaching = v128.or(reaching, v128.or(v128.xor(one, ones(node)), v128.xor(zero, zeros(node))));
    setValue(node, one, zero);
  }
  return reaching;
}
