// Parallel faults: each lane is the circuit with one fault, and the good circuit's value fills all lanes.
import { changed, ENTRY, ENTRY_NODE, LINK, PIN, propagate, remember, restore, STUCK, schedule, sweep } from './events';
import { INJECTED, ones, operand, setValue, zeros } from './nodes';

/** A group is 128 faults, then the lanes that are still live, then the result of its last frame. */
const LIVE: usize = 2048;
const RESULT: usize = 2064;

/**
 * Simulates one frame for a group, whose state differs from the good one by the entries from `state` to `stateEnd`.
 * Writes the next such entries at `next` and returns their end. A dropped fault's node is -1.
 * A `dense` step evaluates every gate and follows no events. It spoils the good values of the inner gates, which only
 * another dense step can do without.
 */
export function stepGroup(group: usize, state: usize, stateEnd: usize, next: usize, observed: u8, dense: bool): usize {
  for (let lane = 0; lane < 128; lane++) {
    const fault = group + lane * 16;
    const node = load<i32>(fault);
    if (node < 0) continue;
    store<i32>(fault, load<u8>(node, INJECTED), LINK);
    store<u8>(node, lane + 1, INJECTED);
    if (dense) continue;
    const pin = load<i32>(fault, PIN);
    const net: usize = pin < 0 ? node : operand(node, pin) & ~16;
    inline.always(schedule(node, !load<u8>(net + 16 - 16 * load<i32>(fault, STUCK))));
  }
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
  for (let lane = 0; lane < 128; lane++) {
    const node = load<i32>(group + lane * 16);
    if (node >= 0) store<u8>(node, 0, INJECTED);
  }
  return restore(observed, group + RESULT, next);
}
