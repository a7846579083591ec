import { depthFirstRanks } from '../../circuit/depth-first.ts';
import type { Fault } from '../../circuit/faults.ts';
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
/** In frames. Packing anew costs as much as several frames do, so a short test never does it. */
const FIRST_REPACK = 10;
const LONGEST_PACKING = 256;
const FEW_DIFFERENCES = 4;
/** Where a group upsets more than this share of the flip-flops, following events costs more than evaluating all gates. */
const DENSE = 0.2;

/**
 * Faulty circuits that step through a sequence beside the good one, 128 to a group. Each group keeps only the
 * flip-flops in which one of its circuits differs. It lives in the packed circuit's workspace.
 */
export class FaultGroups {
  /** By lane over all groups, the index of its fault, or -1 once that is dropped. */
  private members: Int32Array;
  /** Group g's state lies between the word indices `starts[g]` and `ends[g]`. */
  private starts: Int32Array;
  private ends: Int32Array;
  private readonly groups: number;
  /** The word index of the state buffer that is free, and that of the other. */
  private free: number;
  private used: number;
  private frames = 0;
  private packedAt = 0;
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
    this.starts = new Int32Array(count);
    this.ends = new Int32Array(count);
    this.members = members.slice();
    this.live = members.length;
    this.writeGroups();
  }

  /**
   * Simulates the frame that the good circuit has settled in, and keeps only its sources, outputs and next state.
   * Detected faults are dropped. A possible detection that has been reported before may be left out.
   */
  step(lastFrame: boolean, onDetected: (fault: number) => void, onPossible?: (fault: number) => void): void {
    const { kernel, netlist } = this.circuit;
    const { starts, ends, members } = this;
    const observed = observedBits(lastFrame);
    let next = this.free;
    const run = (g: number, dense: boolean): void => {
      const end = kernel.stepGroup(
        4 * (this.groups + g * GROUP),
        4 * starts[g],
        4 * ends[g],
        4 * next,
        observed,
        dense,
      );
      starts[g] = next;
      ends[g] = next = end >> 2;
      this.report(g, onDetected, onPossible);
    };
    // Dense steps come last, because the others need the good values that they overwrite.
    const dense: number[] = [];
    for (let g = 0; g < starts.length; g++)
      if (ends[g] - starts[g] > DENSE * ENTRY * netlist.flipFlops.state.length) dense.push(g);
      else run(g, false);
    for (const g of dense) run(g, true);
    [this.free, this.used] = [this.used, this.free];
    const shrunk = this.live <= 0.7 * members.length && this.frames >= this.packedAt + FIRST_REPACK;
    const aged = this.frames >= Math.min(4 * this.packedAt + FIRST_REPACK, this.packedAt + LONGEST_PACKING);
    if (starts.length > 1 && (shrunk || aged)) this.repack();
    this.frames++;
  }

  private report(g: number, onDetected: (fault: number) => void, onPossible?: (fault: number) => void): void {
    const { words } = this.circuit;
    const { members } = this;
    const group = this.groups + g * GROUP;
    let news = 0;
    for (let word = 0; word < 4; word++) {
      // The four words after the possible lanes remember which of them have been reported.
      words[group + POSSIBLE + word] &= ~words[group + POSSIBLE + 4 + word];
      words[group + POSSIBLE + 4 + word] |= words[group + POSSIBLE + word];
      news |= words[group + POSSIBLE + word] | words[group + DETECTED + word];
    }
    if (news === 0) return;
    forEachLane(words, group + POSSIBLE, (lane) => onPossible?.(members[g * LANES + lane]));
    forEachLane(words, group + DETECTED, (lane) => {
      onDetected(members[g * LANES + lane]);
      members[g * LANES + lane] = words[group + 4 * lane] = -1;
      words[group + LIVE + (lane >> 5)] &= ~(1 << lane);
      this.live--;
    });
  }

  private writeGroups(): void {
    const { circuit, members } = this;
    const { words } = circuit;
    words.fill(0, this.groups, this.groups + this.starts.length * GROUP);
    for (let slot = 0; slot < this.starts.length * LANES; slot++) {
      const group = this.groups + Math.floor(slot / LANES) * GROUP;
      const lane = slot % LANES;
      if (slot >= members.length) words[group + 4 * lane] = -1;
      else {
        circuit.writeFault(group + 4 * lane, this.faults[members[slot]], 0);
        words[group + LIVE + (lane >> 5)] |= 1 << lane;
      }
    }
  }

  /** Calls `visit` for each rail of each flip-flop in which a live lane differs, with the rail's word index. */
  private forEachDifference(visit: (slot: number, rail: number) => void): void {
    const { words } = this.circuit;
    const { starts, ends } = this;
    for (let g = 0; g < starts.length; g++) {
      const live = this.groups + g * GROUP + LIVE;
      for (let entry = starts[g]; entry < ends[g]; entry += ENTRY)
        for (let word = 0; word < 8; word++)
          for (let bits = words[entry + word] & words[live + (word & 3)]; bits !== 0; bits &= bits - 1) {
            const lane = 32 * (word & 3) + 31 - Math.clz32(bits & -bits);
            visit(g * LANES + lane, (words[entry + ENTRY_NODE] >> 2) + (word & 4));
          }
    }
  }

  /**
   * Forms new groups without the dropped faults. A group costs as much as all that its lanes disturb, so faults that
   * upset the same flip-flops go together, and those that upset few go by where they sit.
   */
  private repack(): void {
    const { words, netlist } = this.circuit;
    const { members } = this;
    const ranks = depthFirstRanks(netlist);
    const starts = new Int32Array(members.length + 1);
    const likeness = new Int32Array(members.length).fill(2 ** 30);
    this.forEachDifference((slot, rail) => {
      starts[slot + 1]++;
      likeness[slot] = Math.min(likeness[slot], ranks[rail >> 4]);
    });
    const keys = members.map((fault, slot) => {
      if (starts[slot + 1] > FEW_DIFFERENCES) return netlist.size + likeness[slot];
      return fault < 0 ? 0 : ranks[this.faults[fault].node];
    });
    for (let slot = 0; slot < members.length; slot++) starts[slot + 1] += starts[slot];
    const rails = new Int32Array(starts[members.length]);
    const ends = starts.slice();
    this.forEachDifference((slot, rail) => {
      rails[ends[slot]++] = rail;
    });
    const slots = members
      .map((_, slot) => slot)
      .filter((slot) => members[slot] >= 0)
      .sort((a, b) => keys[a] - keys[b]);

    const bounds = new Int32Array(Math.ceil(slots.length / LANES) + 1).fill(this.used);
    const entryOfNode = new Int32Array(netlist.size);
    let end = this.used;
    for (let position = 0; position < slots.length; position++) {
      const group = Math.floor(position / LANES);
      for (let at = starts[slots[position]]; at < ends[slots[position]]; at++) {
        const node = rails[at] >> 4;
        if (entryOfNode[node] < bounds[group]) {
          entryOfNode[node] = end;
          words.fill(0, end, end + ENTRY_NODE)[end + ENTRY_NODE] = 64 * node;
          end += ENTRY;
        }
        words[entryOfNode[node] + (rails[at] & 4) + ((position % LANES) >> 5)] |= 1 << position;
      }
      bounds[group + 1] = end;
    }
    this.members = slots.map((slot) => members[slot]);
    this.starts = bounds.slice(0, -1);
    this.ends = bounds.slice(1);
    this.packedAt = this.frames;
    this.writeGroups();
  }
}
