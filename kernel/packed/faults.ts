// Parallel faults: each lane is the circuit with one fault, and the good circuit's value fills all lanes.
import { changed, ENTRY, ENTRY_NODE, LINK, PIN, propagate, remember, restore, STUCK, schedule, sweep } from './events';
import { INJECTED, ones, operand, setValue, zeros } from './nodes';

/** A group is 128 faults, then the lanes that are still live, then the result of its last frame. */
export const LIVE: usize = 2048;
const RESULT: usize = 2064;
/** The lanes that the current frame simulates. */
const AWAKE: usize = 2112;
/** For each eight frames of the window, a byte for each lane, with a bit for each frame in which its fault is active. */
export const ACTIVE: usize = 2176;
export const GROUP: usize = 4224;

/** Finds the live lanes whose fault is active in this frame of the window or whose state differs, and says if there are any. */
function wake(group: usize, frame: u32, state: usize, stateEnd: usize): bool {
  const active = group + ACTIVE + 128 * (frame >> 3);
  for (let part: usize = 0; part < 8; part++)
    store<u16>(group + 2 * part, i8x16.bitmask(i16x8.shl(v128.load(active + 16 * part), ~frame & 7)), AWAKE);
  let awake = v128.load(group, AWAKE);
  for (let entry = state; entry < stateEnd; entry += ENTRY)
    awake = v128.or(awake, v128.or(v128.load(entry), v128.load(entry, 16)));
  awake = v128.and(awake, v128.load(group, LIVE));
  v128.store(group, awake, AWAKE);
  return v128.any_true(awake);
}

function inject(group: usize, lane: usize, dense: bool): void {
  const fault = group + lane * 16;
  const node: usize = load<u32>(fault);
  store<i32>(fault, load<u8>(node, INJECTED), LINK);
  store<u8>(node, lane + 1, INJECTED);
  if (dense) return;
  const pin = load<i32>(fault, PIN);
  const net: usize = pin < 0 ? node : operand(node, pin) & ~16;
  inline.always(schedule(node, !load<u8>(net + 16 - 16 * load<i32>(fault, STUCK))));
}

/**
 * Simulates one frame of the window for a group, whose state differs from the good one by the entries from `state` to `stateEnd`.
 * Writes the next such entries at `next` and returns their end. A dropped fault's node is -1.
 * A `dense` step evaluates every gate and follows no events. It spoils the good values of the inner gates, which only
 * another dense step can do without.
 */
export function stepGroup(
  group: usize,
  frame: u32,
  state: usize,
  stateEnd: usize,
  next: usize,
  observed: u8,
  dense: bool,
): usize {
  if (!wake(group, frame, state, stateEnd)) return restore(observed, group + RESULT, next);
  for (let half: usize = 0; half < 2; half++)
    for (let bits = load<u64>(group + 8 * half, AWAKE); bits; bits &= bits - 1)
      inline.always(inject(group, 64 * half + usize(ctz(bits)), dense));
  const live = v128.load(group, LIVE);
  for (let entry = state; entry < stateEnd; entry += ENTRY) {
    const flipOne = v128.and(v128.load(entry), live);
    const flipZero = v128.and(v128.load(entry, 16), live);
    if (!v128.any_true(v128.or(flipOne, flipZero))) continue;
    const node: usize = load<u32>(entry, ENTRY_NODE);
    const one = ones(node);
    const zero = zeros(node);
    setValue(node, v128.xor(one, flipOne), v128.xor(zero, flipZero));
    if (dense) inline.always(remember(node, one, zero));
    else {
      inline.always(changed(node, one, zero));
      if (load<u8>(node, INJECTED)) schedule(node, true);
    }
  }
  if (dense) sweep(group);
  else propagate(group);
  for (let half: usize = 0; half < 2; half++)
    for (let bits = load<u64>(group + 8 * half, AWAKE); bits; bits &= bits - 1)
      store<u8>(load<u32>(group + 16 * (64 * half + usize(ctz(bits)))), 0, INJECTED);
  return restore(observed, group + RESULT, next);
}
