// In which frames of a window a fault is active: it changes an output or the next state, given the good circuit's state.
// In any other frame, a faulty circuit that has the good state keeps it, and needs no simulation. The frames are in the
// lanes, so each stem is simulated once for all of them, as for tests of one frame.
import { changed, LINK, propagate, restoreReaching } from './events';
import { ACTIVE, GROUP } from './faults';
import { ones, setValue, zeros } from './nodes';
import { reachStem } from './patterns';

/** A stem's record has the lanes to flip, then those in which a change counts as active. */
const REACHING: usize = 16;
const LISTED: usize = 32;

function flipStem(stem: usize, lanes: v128): v128 {
  const one = ones(stem);
  const zero = zeros(stem);
  setValue(stem, v128.xor(one, lanes), v128.xor(zero, lanes));
  changed(stem, one, zero);
  propagate(0);
  return restoreReaching();
}

/**
 * Sets the active frames of all groups from `groups` to `end`. `spare` is room for 2,048 bytes, and the other arguments
 * are those of `simulatePatterns`.
 */
export function findActivity(
  groups: usize,
  end: usize,
  lanesAt: usize,
  stems: usize,
  pending: usize,
  spare: usize,
): void {
  const lanes = v128.load(lanesAt);
  let pendingEnd = pending;
  for (let group = groups; group < end; group += GROUP)
    for (let fault = group; fault < group + 2048; fault += 16) {
      const stem = load<i32>(fault) < 0 ? -1 : reachStem(fault, lanes, lanes, spare);
      store<i32>(fault, stem, LINK);
      if (stem < 0) continue;
      const record = stems + stem;
      if (!load<u8>(record, LISTED)) {
        store<u8>(record, 1, LISTED);
        store<u32>(pendingEnd, stem);
        pendingEnd += 4;
      }
      v128.store(record, v128.or(ones(record), ones(spare)));
      // A change to or from X is rare, and is not followed.
      v128.store(record, v128.or(v128.load(record, REACHING), zeros(spare)), REACHING);
      v128.store(fault, v128.or(ones(spare), zeros(spare)), ACTIVE);
    }
  for (let at = pending; at < pendingEnd; at += 4) {
    const stem: usize = load<u32>(at);
    const record = stems + stem;
    if (v128.any_true(ones(record)))
      v128.store(record, v128.or(v128.load(record, REACHING), flipStem(stem, ones(record))), REACHING);
  }
  for (let group = groups; group < end; group += GROUP) {
    memory.fill(spare, 0, 2048);
    for (let lane: usize = 0; lane < 128; lane++) {
      const fault = group + 16 * lane;
      const stem = load<i32>(fault, LINK);
      if (stem < 0) continue;
      const reaching = v128.and(v128.load(fault, ACTIVE), v128.load(stems + stem, REACHING));
      if (!v128.any_true(reaching)) continue;
      v128.store(fault, reaching, ACTIVE);
      for (let byte: usize = 0; byte < 16; byte++) store<u8>(spare + 128 * byte + lane, load<u8>(fault + byte, ACTIVE));
    }
    memory.copy(group + ACTIVE, spare, 2048);
  }
  for (let at = pending; at < pendingEnd; at += 4) memory.fill(stems + load<u32>(at), 0, 64);
}
