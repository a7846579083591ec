import type { Fault } from '../../circuit/faults.ts';
import { forEachLane, LANES, observedBits, type PackedCircuit } from './packed.ts';
import type { Stimulus } from './tests.ts';
import { FrameWindows } from './windows.ts';

/** In words: a group is a record for each lane, the live lanes, the detecting lanes, and the possibly detecting ones. */
const LIVE = 4 * LANES;
const DETECTED = LIVE + 4;
const POSSIBLE = LIVE + 8;
/** Then come the frames of the window in which each fault is active; see kernel/packed/activity.ts. */
const ACTIVE = LIVE + 32;
const GROUP = ACTIVE + 4 * LANES;
/** In bytes: the lanes where a flip-flop's two rails differ from the good circuit's, then its address. */
const ENTRY = 48;

const MOST_STATE_BYTES = 1 << 27;
/** In a shorter window, finding the frames in which each fault is active costs more than it saves. */
const FEWEST_SCREENED_FRAMES = 8;
/** In frames. */
const LONGEST_PACKING = 256;
/** Where a group upsets more than this share of the flip-flops, following events costs more than evaluating all gates. */
const DENSE = 0.2;

/**
 * Faulty circuits that step through a sequence beside the good one, 128 to a group. Each group keeps only the
 * flip-flops in which one of its circuits differs. It lives in the packed circuit's workspace.
 */
export class FaultGroups {
  private count: number;
  /** Word indices: of the groups; of two addresses for each, between which its state lies; of an index into `members` for each lane. */
  private readonly groups: number;
  private readonly states: number;
  private readonly slots: number;
  /** Addresses: of the kernel's record of each member, and of room for `repack`. */
  private readonly records: number;
  private readonly keys: number;
  /** The address of the state buffer that is free, and that of the other. */
  private free: number;
  private used: number;
  private readonly windows: FrameWindows;
  /** The current frame's place in its window. */
  private lane = 0;
  private packedAt = 0;
  private live: number;

  /** How many faults fit, were each to differ in every flip-flop. */
  static capacity({ netlist }: PackedCircuit): number {
    return LANES * Math.max(1, Math.floor(MOST_STATE_BYTES / (ENTRY * (netlist.flipFlops.state.length + 1))));
  }

  constructor(
    private readonly circuit: PackedCircuit,
    faults: readonly Fault[],
    private readonly members: Int32Array,
  ) {
    this.windows = FrameWindows.of(circuit);
    const count = Math.ceil(members.length / LANES);
    const { flipFlops } = circuit.netlist;
    const stateBytes = count * ENTRY * flipFlops.state.length;
    const lanes = count * LANES;
    const sizes = [4 * GROUP * count, 16 * lanes, 8 * lanes, 4 * lanes, stateBytes, stateBytes, 8 * count];
    let top = circuit.workspace(sizes.reduce((sum, bytes) => sum + bytes));
    const [groups, records, keys, slots, used, free, states] = sizes.map((bytes) => {
      top += bytes;
      return top - bytes;
    });
    [this.groups, this.states, this.slots] = [groups >> 2, states >> 2, slots >> 2];
    [this.records, this.keys, this.used, this.free] = [records, keys, used, free];
    for (let at = 0; at < members.length; at++) {
      circuit.writeFault((records >> 2) + 4 * at, faults[members[at]], 0);
      circuit.words[this.slots + at] = at;
    }
    circuit.words.fill(0, this.states, this.states + 2 * count);
    this.count = count;
    this.live = members.length;
    this.fillGroups();
  }

  /** Settles the good circuit in each frame of a test, and yields its index for a `step`. Ends when no fault is live. */
  *frames(test: Stimulus): Generator<number, void> {
    for (const { first, count } of this.windows.settle(test)) {
      const shrunk = this.live <= 0.7 * LANES * this.count;
      const aged = first >= Math.min(4 * this.packedAt, this.packedAt + LONGEST_PACKING);
      if (first > 0 && this.count > 1 && (shrunk || aged)) {
        this.repack();
        this.packedAt = first;
      }
      this.findActivity(count);
      for (this.lane = 0; this.lane < count; this.lane++) {
        this.windows.show(this.lane);
        yield first + this.lane;
        if (this.live === 0) return;
      }
    }
  }

  private findActivity(frames: number): void {
    const { circuit, groups } = this;
    const end = groups + this.count * GROUP;
    if (frames >= FEWEST_SCREENED_FRAMES) circuit.findActivity(4 * groups, 4 * end);
    else for (let group = groups; group < end; group += GROUP) circuit.words.fill(-1, group + ACTIVE, group + GROUP);
  }

  /**
   * Simulates the current frame, and may spoil the good values of its inner gates.
   * Detected faults are dropped. A possible detection that has been reported before may be left out.
   */
  step(lastFrame: boolean, onDetected: (fault: number) => void, onPossible?: (fault: number) => void): void {
    const { kernel, netlist, words } = this.circuit;
    const { states } = this;
    const observed = observedBits(lastFrame);
    let next = this.free;
    const run = (g: number, dense: boolean): void => {
      const at = states + 2 * g;
      const end = kernel.stepGroup(
        4 * (this.groups + g * GROUP),
        this.lane,
        words[at],
        words[at + 1],
        next,
        observed,
        dense,
      );
      words[at] = next;
      words[at + 1] = next = end;
      this.report(g, onDetected, onPossible);
    };
    // Dense steps come last, because the others need the good values that they overwrite.
    const dense: number[] = [];
    const mostSparseBytes = DENSE * ENTRY * netlist.flipFlops.state.length;
    for (let g = 0; g < this.count; g++)
      if (words[states + 2 * g + 1] - words[states + 2 * g] > mostSparseBytes) dense.push(g);
      else run(g, false);
    for (const g of dense) run(g, true);
    [this.free, this.used] = [this.used, this.free];
  }

  private report(g: number, onDetected: (fault: number) => void, onPossible?: (fault: number) => void): void {
    const { words } = this.circuit;
    const group = this.groups + g * GROUP;
    let news = 0;
    for (let word = 0; word < 4; word++) {
      // The four words after the possible lanes remember which of them have been reported.
      words[group + POSSIBLE + word] &= ~words[group + POSSIBLE + 4 + word];
      words[group + POSSIBLE + 4 + word] |= words[group + POSSIBLE + word];
      news |= words[group + POSSIBLE + word] | words[group + DETECTED + word];
    }
    if (news === 0) return;
    this.announce(g, onDetected, onPossible);
  }

  private announce(g: number, onDetected: (fault: number) => void, onPossible?: (fault: number) => void): void {
    const { words } = this.circuit;
    const group = this.groups + g * GROUP;
    const faultIn = (lane: number): number => this.members[words[this.slots + g * LANES + lane]];
    forEachLane(words, group + POSSIBLE, (lane) => onPossible?.(faultIn(lane)));
    forEachLane(words, group + DETECTED, (lane) => {
      onDetected(faultIn(lane));
      words[group + 4 * lane] = -1;
      words[group + LIVE + (lane >> 5)] &= ~(1 << lane);
      this.live--;
    });
  }

  private lanesOf(g: number): number {
    return Math.min(LANES, this.live - g * LANES);
  }

  private fillGroups(): void {
    for (let g = 0; g < this.count; g++)
      this.circuit.kernel.fillGroup(
        4 * (this.groups + g * GROUP),
        this.records,
        4 * (this.slots + g * LANES),
        this.lanesOf(g),
      );
  }

  /**
   * Forms new groups without the dropped faults. A group costs as much as all that its lanes disturb, so faults that
   * upset the same flip-flops go together, and those that upset none go by where they sit.
   */
  private repack(): void {
    const { words, kernel, stems } = this.circuit;
    const { keys, states, slots } = this;
    kernel.rankSlots(4 * this.groups, this.count, 4 * states, keys);
    new BigUint64Array(words.buffer, keys, this.count * LANES).sort();
    const before = words.slice(slots, slots + this.count * LANES);
    for (let slot = 0; slot < this.live; slot++) words[slots + slot] = before[words[(keys >> 2) + 2 * slot]];
    this.count = Math.ceil(this.live / LANES);
    const bounds = [this.free];
    for (let g = 0; g < this.count; g++)
      bounds.push(kernel.gatherState(keys + 8 * LANES * g, this.lanesOf(g), 4 * states, bounds[g], stems));
    for (let g = 0; g < this.count; g++) words.set([bounds[g], bounds[g + 1]], states + 2 * g);
    [this.free, this.used] = [this.used, this.free];
    this.fillGroups();
  }
}
