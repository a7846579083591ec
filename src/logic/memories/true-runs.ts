import type { Access, LargeMemory, Memories, MemoryRead, MemoryWrite } from '../../circuit/memories.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { isInverting, Op } from '../../circuit/op.ts';
import { unknownOfEntry, X } from '../../circuit/test.ts';
import { startingBit } from '../../elaborate/memories/contents.ts';

const LANES = 32;

/** What true runs carry from frame to frame. It is plain data. */
export interface TrueState {
  readonly frame: number;
  /** By flip-flop, a bit for each lane. */
  readonly flipFlops: Int32Array;
  /** By memory and then by lane. */
  readonly memories: readonly (readonly LaneWords[])[];
}

interface LaneWords {
  /** The words that have been written. They are never changed in place. */
  readonly written: Map<number, Uint8Array>;
  isCleared: boolean;
}

/** How a test begins, with its unknowns numbered. */
interface Start {
  readonly init: Int32Array;
  isNamed(unknown: number): boolean;
}

function hash(...parts: number[]): number {
  let mixed = 0x2c1b3c6d;
  for (const part of parts) {
    mixed = Math.imul(mixed ^ part, 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    mixed ^= mixed >>> 16;
  }
  return mixed;
}

/** Lane 0 has every unknown at 0, and lane 1 at 1. */
const lanesOfUnknown = (...identity: number[]): number => (hash(...identity) & ~3) | 2;

const lanesOf = (entry: number): number => (entry < X ? -entry : lanesOfUnknown(unknownOfEntry(entry)) ^ -(entry & 1));

const copyOf = ({ frame, flipFlops, memories }: TrueState): TrueState => ({
  frame,
  flipFlops: flipFlops.slice(),
  memories: memories.map((lanes) => lanes.map(({ written, isCleared }) => ({ written: new Map(written), isCleared }))),
});

/**
 * Runs a test under 32 assignments of its unknowns, a bit of each word for each. Every one of these lanes has the whole
 * of each memory, whatever words the netlist keeps. So a node on which two lanes differ is surely a real X.
 */
export class TrueRuns {
  /** By node, in the last frame. */
  readonly values: Int32Array;
  private state: TrueState;
  private readonly memories: readonly LargeMemory[];
  /** The accesses, and the nodes that they set, in the order of the nodes. */
  private readonly stops: { readonly node: number; act(): void }[] = [];

  constructor(
    private readonly netlist: Netlist,
    private readonly start: Start,
    from?: TrueState,
  ) {
    this.values = new Int32Array(netlist.size);
    this.memories = (netlist.memories as Memories).list;
    const memories = this.memories.map(() =>
      Array.from({ length: LANES }, () => ({ written: new Map(), isCleared: false })),
    );
    this.state = from ? copyOf(from) : { frame: 0, flipFlops: start.init.map(lanesOf), memories };
    for (const [index, { reads }] of this.memories.entries())
      for (const read of reads) {
        let word: Int32Array;
        this.stops.push({ node: read.anchor, act: () => (word = this.read(index, read)) });
        for (const { node, bit } of read.unkept) this.stops.push({ node, act: () => (this.values[node] = word[bit]) });
      }
    this.stops.sort((a, b) => a.node - b.node);
  }

  save(): TrueState {
    return copyOf(this.state);
  }

  differAt(node: number): boolean {
    return this.values[node] !== 0 && this.values[node] !== -1;
  }

  addressIn(lane: number, { address }: Access): number {
    return address.reduceRight((sum, node) => 2 * sum + ((this.values[node] >>> lane) & 1), 0);
  }

  /** Takes the bound entries of the next frame. */
  step(entries: Int32Array): void {
    const { values, state } = this;
    const { flipFlops, inputs, xSources, size } = this.netlist;
    for (let i = 0; i < state.flipFlops.length; i++) values[flipFlops.state[i]] = state.flipFlops[i];
    for (let i = 0; i < entries.length; i++)
      values[i < inputs.length ? inputs[i] : xSources[i - inputs.length].node] = lanesOf(entries[i]);
    let from = 0;
    for (const { node, act } of this.stops) {
      this.settle(from, node + 1);
      act();
      from = node + 1;
    }
    this.settle(from, size);
    for (let i = 0; i < state.flipFlops.length; i++) state.flipFlops[i] = values[flipFlops.next[i]];
    for (const [index, { writes }] of this.memories.entries())
      for (const [lane, words] of state.memories[index].entries())
        for (const write of writes) {
          if (!this.acts(lane, write)) continue;
          const address = this.addressIn(lane, write);
          if (write.data.length > 0)
            words.written.set(address, this.after(write, lane, this.wordAt(index, lane, address)));
          else {
            words.written.clear();
            words.isCleared = true;
          }
        }
    this.state = { ...state, frame: state.frame + 1 };
  }

  private acts(lane: number, { when, data, enables }: MemoryWrite): boolean {
    const isHigh = (node: number): boolean => ((this.values[node] >>> lane) & 1) === 1;
    return data.length === 0 ? !isHigh(when) : isHigh(when) && enables.some(isHigh);
  }

  private after({ data, enables }: MemoryWrite, lane: number, word: Uint8Array): Uint8Array {
    const { values } = this;
    if (data.length === 0) return word.map(() => 0);
    return word.map((old, bit) => ((values[enables[bit]] >>> lane) & 1 ? (values[data[bit]] >>> lane) & 1 : old));
  }

  private read(index: number, read: MemoryRead): Int32Array {
    const { width, writes } = this.memories[index];
    const lanes = new Int32Array(width);
    for (let lane = 0; lane < LANES; lane++) {
      const address = this.addressIn(lane, read);
      let word = this.wordAt(index, lane, address);
      for (const write of writes.slice(0, read.after))
        if (this.acts(lane, write) && (write.data.length === 0 || this.addressIn(lane, write) === address))
          word = this.after(write, lane, word);
      for (let bit = 0; bit < width; bit++) lanes[bit] |= word[bit] << lane;
    }
    return lanes;
  }

  private wordAt(index: number, lane: number, address: number): Uint8Array {
    const { width, contents, fills, isRom } = this.memories[index];
    const { written, isCleared } = this.state.memories[index][lane];
    const word = written.get(address) ?? new Uint8Array(width);
    if (isCleared || written.has(address)) return word;
    for (let bit = 0; bit < width; bit++) {
      const given = startingBit(contents, address, bit);
      const entry = isRom ? given : this.start.init[fills[given]];
      const isShared = entry < X || (!isRom && this.start.isNamed(unknownOfEntry(entry)));
      const lanes = isShared ? lanesOf(entry) : lanesOfUnknown(index, address, bit, isRom ? this.state.frame : 0);
      word[bit] = (lanes >>> lane) & 1;
    }
    return word;
  }

  private settle(from: number, to: number): void {
    const { values } = this;
    const { op, fanin, faninStart } = this.netlist;
    for (let node = from; node < to; node++) {
      const kind = op[node];
      if (kind <= Op.Unknown) continue;
      const end = faninStart[node + 1];
      let edge = faninStart[node];
      let value = kind <= Op.One ? Op.Zero - kind : values[fanin[edge++]];
      if (kind >= Op.Mux) value = (~value & values[fanin[edge]]) | (value & values[fanin[edge + 1]]);
      else if (kind <= Op.Nand) while (edge < end) value &= values[fanin[edge++]];
      else if (kind <= Op.Nor) while (edge < end) value |= values[fanin[edge++]];
      else while (edge < end) value ^= values[fanin[edge++]];
      values[node] = isInverting(kind) ? ~value : value;
    }
  }
}
