import { times } from '../../base/times.ts';
import { invertEdges } from '../../circuit/graph.ts';
import type { KeptWord, LargeMemory, Memories } from '../../circuit/memories.ts';
import { type FlipFlops, faninOf, type Netlist, Role, type XSource } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { type Handle, HIGH, Nodes } from '../time/nodes.ts';
import { startingBit } from './contents.ts';
import { movedTables } from './move.ts';
import { bitOfAddress } from './stub.ts';
import { KeptWords, type StateBit, type WordPlan, type Workshop } from './words.ts';

/** A word of the memory with this index. */
export type WordPlace = readonly [memory: number, address: number];

export interface Plan {
  /** By memory. */
  readonly words: readonly WordPlan[];
  /** The words that tests start one by one. Their bits follow the stub's flip-flops, in this order. */
  readonly listed: readonly WordPlace[];
  readonly fit: Memories['fit'];
}

/** The netlist of a stub with the words of `plan` put in. The stub's flip-flops and inputs keep their positions. */
export const spliced = (stub: Netlist, plan: Plan): Netlist => new Splicer(stub, plan).netlist();

class Splicer implements Workshop {
  readonly nodes = new Nodes();
  private readonly memories: readonly LargeMemory[];
  /** By node of the stub. */
  private readonly ids: Int32Array;
  private readonly hidden: StateBit[] = [];
  private readonly frameCount: readonly StateBit[];
  private readonly kept: readonly KeptWords[];
  /** By the stub's node for a bit that is read, what takes its place where the word is not kept. */
  private readonly unkept = new Map<number, Handle>();

  constructor(
    private readonly stub: Netlist,
    private readonly plan: Plan,
  ) {
    this.memories = stub.memories?.list ?? [];
    this.ids = new Int32Array(stub.size);
    this.nodes.maker = this.memories[0].reads[0].anchor;
    this.nodes.origin.data.fill(this.nodes.maker);
    this.frameCount = this.frameCounter(
      Math.max(-1, ...plan.words.flatMap(({ tagged }) => tagged.map(({ frame }) => frame))),
    );
    this.kept = this.memories.map((memory, index) => {
      this.nodes.maker = memory.reads[0].anchor;
      return new KeptWords(this, memory, plan.words[index]);
    });
    this.copyNodes();
  }

  readonly moved = (node: number): Handle => this.ids[node];

  hiddenBit(): StateBit {
    const state = this.nodes.add(Op.State, []);
    return this.hidden[this.hidden.push({ state, next: state }) - 1];
  }

  inFrame(frame: number): Handle {
    const { nodes } = this;
    return nodes.and(this.frameCount.map(({ state }, bit) => (bitOfAddress(frame, bit) ? state : nodes.not(state))));
  }

  /** Counts the frames of a test to beyond `last`, and then stands still. */
  private frameCounter(last: number): StateBit[] {
    const { nodes } = this;
    const bits = times(Math.ceil(Math.log2(last + 2)), () => this.hiddenBit());
    let carry = nodes.not(nodes.and([HIGH, ...bits.map(({ state }) => state)]));
    for (const bit of bits) [bit.next, carry] = [nodes.differ(bit.state, carry), nodes.and([bit.state, carry])];
    return bits;
  }

  private copyNodes(): void {
    const { stub, nodes, ids, moved } = this;
    const values = new Map<number, Handle>();
    const accesses = new Map<number, () => void>();
    for (const [index, { reads, writes }] of this.memories.entries()) {
      for (const write of writes) accesses.set(write.anchor, () => this.kept[index].write(write));
      for (const read of reads)
        accesses.set(read.anchor, () => {
          const word = this.kept[index].read(read);
          for (const { node, bit } of read.unkept) {
            values.set(node, word.values[bit]);
            this.unkept.set(node, word.unkept[bit]);
          }
        });
    }
    for (let node = 0; node < stub.size; node++) {
      nodes.maker = node;
      const value = stub.op[node] === Op.Unknown ? values.get(node) : undefined;
      ids[node] =
        value === undefined
          ? nodes.add(stub.op[node], Array.from(faninOf(stub, node), moved))
          : nodes.add(Op.Buf, [value]);
      accesses.get(node)?.();
    }
  }

  /** The flip-flops of the stub and of the words, with the table of the memories. It adds the nodes that capture. */
  private state(): { flipFlops: FlipFlops; memories: Memories } {
    const { stub, nodes, plan, memories, moved } = this;
    const own = stub.flipFlops;
    const [names, state, next, initial, follows]: [string[], number[], number[], number[], number[]] = [
      [...own.names],
      [],
      [],
      [],
      [],
    ];
    const addOwn = (from: number, to: number): void => {
      for (let index = from; index < to; index++) {
        state.push(moved(own.state[index]));
        next.push(moved(own.next[index]));
        initial.push(own.initial[index]);
      }
    };
    const add = (bit: StateBit, value: number): void => {
      nodes.maker = nodes.origin.data[bit.state];
      state.push(bit.state);
      next.push(nodes.add(Op.Buf, [bit.next]));
      initial.push(value);
    };
    const words = plan.words.map(({ addresses, tagged }): KeptWord[] => [
      ...addresses.map((address) => ({ address })),
      ...tagged.map(({ frame }) => ({ frame })),
    ]);
    const addWord = (index: number, at: number, isListed: boolean): void => {
      const { name, contents, fills, isRom } = memories[index];
      const word = words[index][at];
      if (isRom || word.flipFlop !== undefined) return;
      const label = wordLabel(words[index], at);
      words[index][at] = { ...word, flipFlop: state.length };
      for (const [position, bit] of this.kept[index].bits[at].entries()) {
        const value = startingBit(contents, word.address ?? -1, position);
        names.push(`${name}[${label}][${position}]`);
        if (!isListed) follows.push(fills[value]);
        add(bit, value);
      }
    };
    addOwn(0, own.names.length);
    const positions = plan.words.map(({ addresses }) => new Map(addresses.map((address, at) => [address, at])));
    for (const [index, address] of plan.listed) addWord(index, positions[index].get(address) as number, true);
    const given = names.length;
    for (const [index, { length }] of words.entries()) for (let at = 0; at < length; at++) addWord(index, at, false);
    addOwn(own.names.length, own.state.length);
    for (const bit of this.hidden) add(bit, 0);
    const scannable = new Uint8Array(state.length);
    scannable.set(own.scannable.subarray(0, own.names.length));
    const list = memories.map((memory, index) => ({ ...this.movedMemory(memory), kept: words[index] }));
    return {
      flipFlops: {
        names,
        state: Int32Array.from(state),
        next: Int32Array.from(next),
        initial: Uint8Array.from(initial),
        scannable,
      },
      memories: { list, given, follows: Int32Array.from(follows), fit: plan.fit },
    };
  }

  private movedMemory(memory: LargeMemory): LargeMemory {
    const { moved } = this;
    const reads = memory.reads.map(({ anchor, address, inRange, after, unkept }) => ({
      anchor: moved(anchor),
      address: address.map(moved),
      inRange: moved(inRange),
      after,
      unkept: unkept.map(({ node, bit }) => ({ node: this.unkept.get(node) as Handle, bit })),
    }));
    const writes = memory.writes.map(({ anchor, when, address, data, enables }) => ({
      anchor: moved(anchor),
      when: moved(when),
      address: address.map(moved),
      data: data.map(moved),
      enables: enables.map(moved),
    }));
    return { ...memory, reads, writes };
  }

  private xSources(): XSource[] {
    const { stub, nodes, moved } = this;
    const added = Array.from(nodes.kinds, ([node, kind]) =>
      kind === 'unkept' ? { node, kind } : { node, kind, cause: 'read of a word that the ROM lacks' },
    );
    const own = stub.xSources.filter(({ kind }) => kind !== 'unkept');
    return [...own.map((source) => ({ ...source, node: moved(source.node) })), ...added];
  }

  netlist(): Netlist {
    const { stub, nodes, ids } = this;
    const { flipFlops, memories } = this.state();
    const { size } = nodes;
    const makers = nodes.origin.data.slice(0, size);
    const owner = makers.map((maker) => ids[stub.owner[maker]]);
    const [role, cellOf] = [
      new Uint8Array(size).fill(Role.Inner),
      makers.map((maker) => stub.cellOf[stub.owner[maker]]),
    ];
    const lines = new Int32Array(size);
    for (const next of flipFlops.next) role[next] = Role.Capture;
    for (let node = 0; node < stub.size; node++) {
      role[ids[node]] = stub.role[node];
      cellOf[ids[node]] = stub.cellOf[node];
      lines[ids[node]] = stub.lines[node];
    }
    const faninStart = new Int32Array(size + 1).fill(nodes.edges.length);
    faninStart.set(nodes.start.data.subarray(0, size));
    const fanin = nodes.edges.toArray();
    return {
      ...movedTables(stub, ids, size),
      size,
      op: new Uint8Array(nodes.op.toArray()),
      role,
      faninStart,
      fanin,
      ...invertEdges(faninStart, fanin),
      owner,
      names: Array.from(makers, (maker) => stub.names[maker]),
      lines,
      flipFlops,
      xSources: this.xSources(),
      cellOf,
      scopeOf: makers.map((maker) => stub.scopeOf[maker]),
      memories,
    };
  }
}

/** A word's address or, for the word at the unknown address of frame 5, `?5`. A second one of that frame is `?5.2`. */
export function wordLabel(words: readonly KeptWord[], at: number): string {
  const { address, frame = 0 } = words[at];
  if (address !== undefined) return `${address}`;
  let earlier = 0;
  while (words[at - earlier - 1]?.frame === frame) earlier++;
  return `?${frame + 1}${earlier > 0 ? `.${earlier + 1}` : ''}`;
}
