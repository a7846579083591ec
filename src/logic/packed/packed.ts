import { type Fault, faultNet } from '../../circuit/faults.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Observations } from '../../circuit/observations.ts';
import { Op } from '../../circuit/op.ts';
import { X } from '../../circuit/test.ts';
import { layOut } from './layout.ts';
import packed from './packed.generated.ts';
import { Shortcuts } from './shortcuts.ts';
import { ensureBytes, instantiate } from './wasm.ts';

export const LANES = 128;

/** Bits of a node's byte of observation: observed in every frame, or in the last only. */
const ALWAYS = 1;
const LAST = 2;
export const observedBits = (lastFrame: boolean): number => (lastFrame ? ALWAYS | LAST : ALWAYS);

/** Bits of a node's byte in `noteValues`. */
export const Seen = { Zero: 1, One: 2, X: 4 } as const;

/** All arguments but counts, indices, `observed` and `dense` are byte addresses; kernel/packed/ says what lies at each. */
interface Kernel {
  configure(...addresses: number[]): void;
  settle(): void;
  settleNeeded(): void;
  clock(list: number, end: number): void;
  noteValues(seen: number, lanes: number): void;
  simulatePatterns(
    faults: number,
    count: number,
    lanes: number,
    observed: number,
    results: number,
    stems: number,
    pending: number,
  ): void;
  loadRows(list: number, width: number, rows: number, count: number, word: number): void;
  lower(...addresses: number[]): void;
  followStates(frames: number): void;
  keepFrames(planes: number, frames: number): void;
  showFrame(planes: number, lane: number): void;
  findActivity(...addresses: number[]): void;
  fillGroup(group: number, records: number, members: number, count: number): void;
  rankSlots(groups: number, count: number, states: number, keys: number): void;
  gatherState(keys: number, count: number, states: number, next: number, entries: number): number;
  stepGroup(
    group: number,
    frame: number,
    state: number,
    stateEnd: number,
    next: number,
    observed: number,
    dense: boolean,
  ): number;
}

/** By `Op`, the kernel's kind of gate, and whether its operands and its result are inverted. */
const KINDS = [5, 5, 5, 5, 5, 1, 1, 1, 1, 1, 1, 2, 2, 3, 4, 4];
const invertsOperands = (op: number): boolean => op === Op.Or || op === Op.Nor;
const invertsResult = (op: number): boolean => op === Op.Not || op === Op.Nand || op === Op.Or || op === Op.Xnor;

/**
 * A netlist compiled for the WebAssembly SIMD kernel, which simulates 128 lanes in three values. A set of lanes is
 * four words. A node takes 16 words from its address: the lanes where it is 1, those where it is 0, then its gate.
 */
export class PackedCircuit {
  readonly kernel = instantiate<Kernel>(packed);
  /** The kernel's memory. `allocate` and `workspace` may replace these views. */
  words = new Int32Array(0);
  bytes = new Uint8Array(0);
  /** By node, in bytes. */
  readonly addresses: Int32Array;
  /** The address of the lanes in use. */
  private readonly lanes: number;
  /** Zeroed room for 64 bytes a node, which each use leaves so. */
  readonly stems: number;
  private readonly pending: number;
  /** The list of the D pins. */
  readonly captured: number;
  /** Scratch of at least 2,048 bytes, which also holds a list of sources and 32 rows of their entries. */
  private readonly spare: number;
  private readonly shortcuts: Shortcuts;
  private observed: Int32Array = new Int32Array(0);
  private top = 0;

  constructor(readonly netlist: Netlist) {
    const { size, faninStart, fanin, fanout } = netlist;
    let widest = 1;
    for (let node = 0; node < size; node++) widest = Math.max(widest, faninStart[node + 1] - faninStart[node]);
    this.allocate(64 * size);
    const operands = this.allocate(4 * fanin.length);
    const readers = this.allocate(4 * fanout.length);
    const summaryBytes = 8 * ((size >> 12) + 1);
    const summary = this.allocate(summaryBytes);
    // A flip-flop with a fault on it can change twice in a frame, and a group has a fault for each lane.
    const log = this.allocate(48 * (size + LANES));
    const [pinValues, pinOperands] = [this.allocate(32 * widest), this.allocate(4 * widest)];
    const queue = this.allocate(64 * summaryBytes);
    this.shortcuts = new Shortcuts(netlist);
    const { addresses, neededEnd } = layOut(netlist, this.shortcuts);
    this.addresses = addresses;
    this.kernel.configure(64 * size, neededEnd, pinValues, pinOperands, queue, summary, summary + summaryBytes, log);
    this.lanes = this.allocate(16);
    this.stems = this.allocate(64 * size);
    this.pending = this.allocate(4 * size);
    this.captured = this.allocate(4 * netlist.flipFlops.next.length);
    const sources = Math.max(netlist.inputs.length + netlist.xSources.length, netlist.flipFlops.state.length);
    this.spare = this.allocate(Math.max(2048, 4 * 33 * sources));
    this.compile(operands, readers);
    this.limitLanes(LANES);
  }

  /** The address of memory that lasts. It is zeroed unless it has been part of the workspace. */
  allocate(bytes: number): number {
    const address = this.workspace(bytes);
    this.top += (bytes + 63) & ~63;
    return address;
  }

  /** The address of memory that holds anything, and that the next call hands out again. */
  workspace(bytes: number): number {
    if (ensureBytes(this.kernel.memory, this.top + bytes + 64)) {
      this.words = new Int32Array(this.kernel.memory.buffer);
      this.bytes = new Uint8Array(this.kernel.memory.buffer);
    }
    return this.top;
  }

  /** From now on fault simulation looks at these nodes only. */
  observe(observations: Observations): void {
    const { bytes, addresses } = this;
    for (const node of this.observed) bytes[addresses[node] + 42] = 0;
    for (const node of observations.last) bytes[addresses[node] + 42] = LAST;
    for (const node of observations.always) bytes[addresses[node] + 42] = ALWAYS;
    this.observed = observations.last;
  }

  /** Only the first `count` lanes matter from now on. */
  limitLanes(count: number): void {
    for (let word = 0; word < 4; word++) {
      const bits = count - 32 * word;
      this.words[(this.lanes >> 2) + word] = bits >= 32 ? -1 : bits <= 0 ? 0 : (1 << bits) - 1;
    }
  }

  /** Gives a source one of a test's entries in all lanes; anything but 0 and 1 is X. */
  fill(node: number, entry: number): void {
    const { words } = this;
    const at = this.addresses[node] >> 2;
    words[at] = words[at + 1] = words[at + 2] = words[at + 3] = entry === 1 ? -1 : 0;
    words[at + 4] = words[at + 5] = words[at + 6] = words[at + 7] = entry === 0 ? -1 : 0;
  }

  /** Gives `nodes[i]` the entry `rows[lane][i]` in each lane, or X where a row ends before it. */
  load(nodes: Int32Array, rows: readonly ArrayLike<number>[]): void {
    const { words, spare } = this;
    const width = nodes.length;
    if (width === 0) return;
    const table = (spare >> 2) + width;
    for (let i = 0; i < width; i++) words[(spare >> 2) + i] = this.addresses[nodes[i]];
    for (let word = 0; word < 4; word++) {
      const count = Math.max(0, Math.min(32, rows.length - 32 * word));
      for (let i = 0; i < count; i++) {
        const row = rows[32 * word + i];
        words.set(row, table + i * width);
        if (row.length < width) words.fill(X, table + i * width + row.length, table + (i + 1) * width);
      }
      this.kernel.loadRows(spare, width, 4 * table, count, word);
    }
  }

  /** Whether a node is 0 in one lane and 1 in another. */
  varies(node: number): boolean {
    const at = this.addresses[node] >> 2;
    return firstLane(this.words, at) >= 0 && firstLane(this.words, at + 4) >= 0;
  }

  settle(): void {
    this.kernel.settle();
  }

  /** Moves on to the next frame's state. */
  clock(): void {
    this.kernel.clock(this.captured, this.captured + 4 * this.netlist.flipFlops.next.length);
  }

  /** Adds to the byte for each needed node at the address `seen` which values it has in the lanes in use. */
  noteValues(seen: number): void {
    this.kernel.noteValues(seen, this.lanes);
  }

  /** What `noteValues` has gathered, for every node. */
  valuesNoted(seen: number): Uint8Array {
    const { source } = this.shortcuts;
    const noted = new Uint8Array(source.length);
    for (let node = 0; node < source.length; node++) {
      const bits = this.bytes[seen + (this.addresses[source[node] >> 1] >> 6)];
      noted[node] = source[node] & 1 ? (bits & Seen.X) | ((bits & Seen.Zero) << 1) | ((bits & Seen.One) >> 1) : bits;
    }
    return noted;
  }

  /** Writes the kernel's 16-byte record of a fault at the word index `at`, moved to a node that is not skipped. */
  writeFault(at: number, fault: Fault, link: number): void {
    const { node, pin, value } = fault;
    const { words, shortcuts, netlist } = this;
    const sink = shortcuts.sink[node];
    words[at] = this.addresses[sink];
    words[at + 1] = sink === node ? pin : shortcuts.pin[node];
    // On a pin, the value is that of the pin's source.
    words[at + 2] = value ^ (shortcuts.source[faultNet(netlist, fault)] & 1);
    words[at + 3] = link;
  }

  /**
   * Simulates `faults[live[i]]` in the settled lanes, observing as in a last frame. Gives eight words for each i: the
   * lanes that detect it, then those that possibly do, which are complete only where `wantsPossible(live[i])`.
   * The next use of the workspace overwrites them.
   */
  simulatePatterns(faults: readonly Fault[], live: Int32Array, wantsPossible: (index: number) => boolean): Int32Array {
    const results = this.workspace(48 * live.length);
    const records = results + 32 * live.length;
    for (let i = 0; i < live.length; i++)
      this.writeFault((records >> 2) + 4 * i, faults[live[i]], wantsPossible(live[i]) ? 1 : 0);
    const observed = observedBits(true);
    this.kernel.simulatePatterns(records, live.length, this.lanes, observed, results, this.stems, this.pending);
    return this.words.subarray(results >> 2, records >> 2);
  }

  /** With a frame in each settled lane, finds the frames in which each fault of the groups at these addresses is active. */
  findActivity(groups: number, end: number): void {
    this.kernel.findActivity(groups, end, this.lanes, this.stems, this.pending, this.spare);
  }

  private compile(operands: number, readers: number): void {
    const { size, op, faninStart, fanin, fanoutStart, fanout, flipFlops } = this.netlist;
    const { words, bytes, addresses } = this;
    const { source, sink } = this.shortcuts;
    for (let edge = 0; edge < fanout.length; edge++) words[(readers >> 2) + edge] = addresses[sink[fanout[edge]]];
    for (let node = 0; node < size; node++) {
      const first = faninStart[node];
      const end = faninStart[node + 1];
      const swap = invertsOperands(op[node]) ? 16 : 0;
      for (let edge = first; edge < end; edge++)
        words[(operands >> 2) + edge] = (addresses[source[fanin[edge]] >> 1] + 16 * (source[fanin[edge]] & 1)) ^ swap;
      const at = this.addresses[node] >> 2;
      const kind = KINDS[op[node]];
      if (end > first) {
        words[at + 8] = words[(operands >> 2) + first];
        words[at + 9] = words[(operands >> 2) + end - 1];
      }
      bytes[addresses[node] + 40] = kind === 1 && end - first <= 2 ? 0 : kind;
      bytes[addresses[node] + 41] = invertsResult(op[node]) ? 16 : 0;
      words[at + 11] = operands + 4 * first;
      words[at + 12] = operands + 4 * end;
      words[at + 13] = readers + 4 * fanoutStart[node];
      words[at + 14] = readers + 4 * fanoutStart[node + 1];
      words[at + 15] = -1;
      if (op[node] === Op.Zero || op[node] === Op.One) this.fill(node, op[node] - Op.Zero);
    }
    words.set(
      flipFlops.next.map((node) => addresses[node]),
      this.captured >> 2,
    );
    // A flip-flop that is marked as an X source ignores what it captures.
    for (let i = 0; i < flipFlops.next.length; i++)
      if (op[flipFlops.state[i]] === Op.State)
        words[(addresses[flipFlops.next[i]] >> 2) + 15] = addresses[flipFlops.state[i]];
  }
}

/** Calls `visit` with each lane in the set at `words[at]`, ascending. */
export function forEachLane(words: Int32Array, at: number, visit: (lane: number) => void): void {
  for (let word = 0; word < 4; word++)
    for (let bits = words[at + word]; bits !== 0; bits &= bits - 1) visit(32 * word + 31 - Math.clz32(bits & -bits));
}

/** The first lane in the set at `words[at]`, or -1. */
export function firstLane(words: Int32Array, at: number): number {
  for (let word = 0; word < 4; word++) {
    const bits = words[at + word];
    if (bits !== 0) return 32 * word + 31 - Math.clz32(bits & -bits);
  }
  return -1;
}
