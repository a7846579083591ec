import type { Fault } from '../circuit/faults.ts';
import { forEachLane, LANES, observedBits, type PackedCircuit } from './packed.ts';

/** In words: a group is a record for each lane, the live lanes, the detecting lanes, and the possibly detecting ones. */
const LIVE = 4 * LANES;
const DETECTED = LIVE + 4;
const POSSIBLE = LIVE + 8;
const GROUP = LIVE + 16;
/** In words: the lanes where a flip-flop's two rails differ from the good circuit's, then its address. */
const ENTRY = 12;
const ENTRY_NODE = 8;

const MOST_STATE_BYTES = 1 << 27;
/** Groups are packed anew when no more than this share of them would remain. */
const REPACK_AT = 0.85;

/**
 * Faulty circuits that step through a sequence beside the good one, 128 to a group. Each group keeps only the
 * flip-flops in which one of its circuits differs. It lives in the packed circuit's workspace.
 */
export class FaultGroups {
  /** By lane over all groups, the index of its fault, or -1 once that is dropped. */
  private members: Int32Array;
  /** Group g's state lies between the word indices `bounds[g]` and `bounds[g + 1]`. */
  private bounds: Int32Array;
  private readonly groups: number;
  /** The word index of the state buffer that is free, and that of the other. */
  private free: number;
  private used: number;
  live: number;

  /** How many faults fit, were each to differ in every flip-flop. */
  static capacity({ netlist }: PackedCircuit): number {
    return LANES * Math.max(1, Math.floor(MOST_STATE_BYTES / (4 * ENTRY * (netlist.flipFlops.state.length + 1))));
  }

  constructor(
    private readonly circuit: PackedCircuit,
    private readonly faults: readonly Fault[],
    members: Int32Array,
  ) {
    const count = Math.ceil(members.length / LANES);
    const stateWords = count * ENTRY * circuit.netlist.flipFlops.state.length;
    this.groups = circuit.workspace(4 * (count * GROUP + 2 * stateWords)) >> 2;
    this.used = this.groups + count * GROUP;
    this.free = this.used + stateWords;
    this.bounds = new Int32Array(count + 1).fill(this.used);
    this.members = members.slice();
    this.live = members.length;
    this.writeGroups();
  }

  /**
   * Simulates the frame that the good circuit has settled in. Detected faults are
   * dropped. A possible detection that has been reported before may be left out.
   */
  step(lastFrame: boolean, onDetected: (fault: number) => void, onPossible?: (fault: number) => void): void {
    const { words, kernel } = this.circuit;
    const { bounds, members } = this;
    const observed = observedBits(lastFrame);
    let next = this.free;
    for (let g = 0; g + 1 < bounds.length; g++) {
      const group = this.groups + g * GROUP;
      const end = kernel.stepGroup(4 * group, 4 * bounds[g], 4 * bounds[g + 1], 4 * next, observed) >> 2;
      bounds[g] = next;
      next = end;
      let news = 0;
      for (let word = 0; word < 4; word++) {
        // The four words after the possible lanes remember which of them have been reported.
        words[group + POSSIBLE + word] &= ~words[group + POSSIBLE + 4 + word];
        words[group + POSSIBLE + 4 + word] |= words[group + POSSIBLE + word];
        news |= words[group + POSSIBLE + word] | words[group + DETECTED + word];
      }
      if (news === 0) continue;
      forEachLane(words, group + POSSIBLE, (lane) => onPossible?.(members[g * LANES + lane]));
      forEachLane(words, group + DETECTED, (lane) => {
        onDetected(members[g * LANES + lane]);
        members[g * LANES + lane] = words[group + 4 * lane] = -1;
        words[group + LIVE + (lane >> 5)] &= ~(1 << lane);
        this.live--;
      });
    }
    bounds[bounds.length - 1] = next;
    [this.free, this.used] = [this.used, this.free];
    if (Math.ceil(this.live / LANES) <= REPACK_AT * (bounds.length - 1)) this.repack();
  }

  private writeGroups(): void {
    const { circuit, members } = this;
    const { words } = circuit;
    words.fill(0, this.groups, this.groups + (this.bounds.length - 1) * GROUP);
    for (let slot = 0; slot < (this.bounds.length - 1) * LANES; slot++) {
      const group = this.groups + Math.floor(slot / LANES) * GROUP;
      const lane = slot % LANES;
      if (slot >= members.length) words[group + 4 * lane] = -1;
      else {
        circuit.writeFault(group + 4 * lane, this.faults[members[slot]], 0);
        words[group + LIVE + (lane >> 5)] |= 1 << lane;
      }
    }
  }

  /** Closes the gaps that dropped faults have left, keeping the order, and moves each lane's state along. */
  private repack(): void {
    const { words, netlist } = this.circuit;
    const { members, bounds } = this;
    const slots = members.map((_, slot) => slot).filter((slot) => members[slot] >= 0);
    const newBounds = new Int32Array(Math.ceil(slots.length / LANES) + 1).fill(this.free);
    const entryOfNode = new Int32Array(netlist.size);
    const newLane = new Int32Array(LANES);
    const moving = new Int32Array(4);
    let end = this.free;
    for (let position = 0; position < slots.length; ) {
      // One run of lanes that share an old group and a new one.
      const [from, to] = [Math.floor(slots[position] / LANES), Math.floor(position / LANES)];
      moving.fill(0);
      for (; position < (to + 1) * LANES && slots[position] < (from + 1) * LANES; position++) {
        const lane = slots[position] % LANES;
        newLane[lane] = position % LANES;
        moving[lane >> 5] |= 1 << lane;
      }
      for (let entry = bounds[from]; entry < bounds[from + 1]; entry += ENTRY)
        for (let word = 0; word < 8; word++)
          for (let bits = words[entry + word] & moving[word & 3]; bits !== 0; bits &= bits - 1) {
            const node = words[entry + ENTRY_NODE] >> 6;
            if (entryOfNode[node] < newBounds[to]) {
              entryOfNode[node] = end;
              words.fill(0, end, end + ENTRY_NODE)[end + ENTRY_NODE] = 64 * node;
              end += ENTRY;
            }
            const lane = newLane[32 * (word & 3) + 31 - Math.clz32(bits & -bits)];
            words[entryOfNode[node] + (word & 4) + (lane >> 5)] |= 1 << lane;
          }
      newBounds[to + 1] = end;
    }
    this.members = slots.map((slot) => members[slot]);
    this.bounds = newBounds;
    [this.free, this.used] = [this.used, this.free];
    this.writeGroups();
  }
}
