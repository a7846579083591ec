// The settled frames of a window, kept aside so that one after another can fill all lanes. They lie in four planes of
// 32 frames, each with the two rails' words for every needed node.
import { neededEnd } from './nodes';

export function keepFrames(planes: usize, frames: u32): void {
  let to = planes;
  for (let word: u32 = 0; word * 8 < frames; word += 4)
    for (let from: usize = word; from < neededEnd; from += 64, to += 8) {
      store<u32>(to, load<u32>(from));
      store<u32>(to, load<u32>(from, 16), 4);
    }
}

export function showFrame(planes: usize, lane: u32): void {
  const end = neededEnd;
  const bit = i32x4.splat(1 << lane);
  for (let node: usize = 0, from = planes + (end >> 3) * (lane >> 5); node < end; node += 64, from += 8) {
    v128.store(node, i32x4.eq(v128.and(v128.load32_splat(from), bit), bit));
    v128.store(node, i32x4.eq(v128.and(v128.load32_splat(from, 4), bit), bit), 16);
  }
}
