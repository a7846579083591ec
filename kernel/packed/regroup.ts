// Moving the live faults into new groups. A slot is a lane counted over all groups, and `states` has two words for
// each group: the addresses at which its state starts and ends.
import { ENTRY, ENTRY_NODE } from './events';
import { GROUP, LIVE } from './faults';
import { neededEnd } from './nodes';

/**
 * Writes two words for each slot at `keys`, to sort by: the slot, then its place. Faults that have the good state come
 * first, by where they sit; then the others, by the first flip-flop that they upset; then the dropped ones.
 */
export function rankSlots(groups: usize, count: u32, states: usize, keys: usize): void {
  for (let g: u32 = 0; g < count; g++) {
    const own = keys + 1024 * g;
    memory.fill(own, 0xff, 1024);
    for (let entry: usize = load<u32>(states + 8 * g); entry < load<u32>(states + 8 * g, 4); entry += ENTRY) {
      const place = u32(neededEnd) + load<u32>(entry, ENTRY_NODE);
      for (let half: u32 = 0; half < 2; half++)
        for (let bits = load<u64>(entry + 8 * half) | load<u64>(entry + 8 * half, 16); bits; bits &= bits - 1) {
          const key = own + 8 * (64 * half + u32(ctz(bits)));
          store<u32>(key, min(place, load<u32>(key, 4)), 4);
        }
    }
    for (let lane: u32 = 0; lane < 128; lane++) {
      const key = own + 8 * lane;
      const node = load<i32>(groups + GROUP * g + 16 * lane);
      store<u32>(key, 128 * g + lane);
      if (node < 0 || load<i32>(key, 4) === -1) store<i32>(key, node, 4);
    }
  }
}

/**
 * Writes from `next` on the state of a new group, whose lanes are the `count` old slots at `keys`, and gives its end.
 * `entries` is zeroed room for 64 bytes a node, and is left so.
 */
export function gatherState(keys: usize, count: u32, states: usize, next: usize, entries: usize): usize {
  let end = next;
  for (let lane: u32 = 0; lane < count; lane++) {
    const slot = load<u32>(keys + 8 * lane);
    const bounds = states + 8 * (slot >> 7);
    const byte = (slot & 127) >> 3;
    for (let from: usize = load<u32>(bounds); from < load<u32>(bounds, 4); from += ENTRY) {
      const one = (u32(load<u8>(from + byte)) >> (slot & 7)) & 1;
      const zero = (u32(load<u8>(from + byte, 16)) >> (slot & 7)) & 1;
      if (!(one | zero)) continue;
      const node = load<u32>(from, ENTRY_NODE);
      if (!load<u32>(entries + node)) {
        store<u32>(entries + node, end);
        v128.store(end, i32x4.splat(0));
        v128.store(end, i32x4.splat(0), 16);
        store<u32>(end, node, ENTRY_NODE);
        end += ENTRY;
      }
      const to = load<u32>(entries + node) + (lane >> 3);
      store<u8>(to, u32(load<u8>(to)) | (one << (lane & 7)));
      store<u8>(to, u32(load<u8>(to, 16)) | (zero << (lane & 7)), 16);
    }
  }
  for (let entry = next; entry < end; entry += ENTRY) store<u32>(entries + load<u32>(entry, ENTRY_NODE), 0);
  return end;
}

/** Fills a group with `count` of the faults at `records`, whose indices are at `members`. */
export function fillGroup(group: usize, records: usize, members: usize, count: u32): void {
  memory.fill(group + LIVE, 0, 64);
  for (let lane: u32 = 0; lane < 128; lane++) {
    v128.store(
      group + 16 * lane,
      lane < count ? v128.load(records + 16 * load<u32>(members + 4 * lane)) : i32x4.splat(-1),
    );
    store<u8>(group + (lane >> 3), u32(load<u8>(group + (lane >> 3), LIVE)) | (u32(lane < count) << (lane & 7)), LIVE);
  }
}
