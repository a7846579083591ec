/**
 * The gates of a large memory's kept words. A word with a known address is as in a small memory. An access at an unknown
 * address opens a tagged word, which keeps that address and from then on is written and read like any other; the
 * earliest one with an address counts. This is the efficient memory model of Velev and Bryant, and of Ganai, Gupta and
 * Ashar, built as a circuit. A read that finds no word gives an `unkept` X source, so the gates are sound for any test.
 */
import { times } from '../../base/times.ts';
import type { LargeMemory, MemoryRead, MemoryWrite } from '../../circuit/memories.ts';
import { Op } from '../../circuit/op.ts';
import { type Handle, HIGH, LOW, type Nodes } from '../time/nodes.ts';
import { startingBit } from './contents.ts';
import { AddressTree } from './tree.ts';

/** The words that a netlist is to keep of one memory. */
export interface WordPlan {
  /** Ascending. */
  readonly addresses: readonly number[];
  /** The accesses that open a tagged word, by frame and then by anchor. */
  readonly tagged: readonly { readonly frame: number; readonly anchor: number }[];
}

/** A bit of state, whose next value is set as the frame's gates are made. */
export interface StateBit {
  readonly state: Handle;
  next: Handle;
}

/** What the memories of one netlist share. */
export interface Workshop {
  readonly nodes: Nodes;
  /** A bit that starts at 0, and that tests know nothing of. */
  hiddenBit(): StateBit;
  /** What is 1 in this frame of a test alone. */
  inFrame(frame: number): Handle;
  /** The node that stands for one of the stub's. */
  readonly moved: (node: number) => Handle;
}

interface Tag {
  readonly isOpen: StateBit;
  readonly address: readonly StateBit[];
}

export class KeptWords {
  /** By word, the tagged ones last, and then by bit. A ROM has none. */
  readonly bits: readonly (readonly StateBit[])[];
  /** All the words, before the frame's first write and after each. */
  private readonly versions: Handle[][][];
  private readonly tree: AddressTree;
  private readonly tags: readonly Tag[];
  /** Whether a write has found no word. A tagged word that is opened after that might not know its contents. */
  private readonly hasMissed: StateBit;
  /** Whether every word that is not kept started as the memory's fill. */
  private readonly isRestPlain: boolean;

  constructor(
    private readonly shop: Workshop,
    private readonly memory: LargeMemory,
    private readonly plan: WordPlan,
  ) {
    const { nodes } = shop;
    const { width, contents, isRom, reads } = memory;
    const stateBit = (): StateBit => {
      const state = nodes.add(Op.State, []);
      return { state, next: state };
    };
    const romWord = (address: number): Handle[] =>
      times(width, (bit) => this.romBit(startingBit(contents, address, bit)));
    this.bits = times(isRom ? 0 : plan.addresses.length + plan.tagged.length, () => times(width, stateBit));
    this.versions = [isRom ? plan.addresses.map(romWord) : this.bits.map((word) => word.map(({ state }) => state))];
    this.tree = new AddressTree(nodes, plan.addresses, reads[0].address.length);
    this.tags = plan.tagged.map(() => ({
      isOpen: shop.hiddenBit(),
      address: times(reads[0].address.length, () => shop.hiddenBit()),
    }));
    this.isRestPlain = plan.addresses.filter((address) => contents.words.has(address)).length === contents.words.size;
    this.hasMissed = plan.tagged.length > 0 && this.isRestPlain ? shop.hiddenBit() : { state: HIGH, next: HIGH };
  }

  /** Call this and `read` in the order of the anchors. */
  write({ anchor, ...port }: MemoryWrite): void {
    const { nodes, moved } = this.shop;
    const [address, data, enables] = [port.address, port.data, port.enables].map((list) => Array.from(list, moved));
    const [when, before] = [moved(port.when), this.versions[this.versions.length - 1]];
    let after: Handle[][];
    if (data.length === 0) after = before.map((word) => word.map((bit) => nodes.and([bit, when])));
    else {
      const misses = nodes.gate(Op.Not, [this.tree.hit(address)]);
      const matches = this.matches(anchor, address, misses);
      const lines = [...new Set(enables)];
      const selects = [...this.tree.selects(address, when), ...matches.map((match) => nodes.and([match, when]))];
      after = before.map((word, index) => {
        const writes = lines.map((line) => nodes.and([line, selects[index]]));
        return word.map((old, bit) => nodes.mux(writes[lines.indexOf(enables[bit])], old, data[bit], Op.Hold));
      });
      if (this.hasMissed.next !== HIGH) {
        const isLost = nodes.and([when, nodes.or(lines), misses, nodes.gate(Op.Nor, matches)]);
        this.hasMissed.next = nodes.or([this.hasMissed.next, isLost]);
      }
    }
    this.versions.push(after);
    for (const [index, word] of this.bits.entries())
      for (const [at, bit] of word.entries()) bit.next = after[index][at];
  }

  /** By bit: what is read, and what that is where the word has no known address here. */
  read({ anchor, inRange, after, address: lines }: MemoryRead): { values: Handle[]; unkept: Handle[] } {
    const { nodes, moved } = this.shop;
    const [address, words] = [Array.from(lines, moved), this.versions[after]];
    const hit = this.tree.hit(address);
    const matches = this.matches(anchor, address, nodes.gate(Op.Not, [hit]));
    const known = this.plan.addresses.length;
    const unkept = this.lacking(address, nodes.and([moved(inRange), nodes.gate(Op.Nor, [hit, ...matches])])).map(
      (lacking, bit) =>
        nodes.add(Op.Buf, [
          matches.reduceRight((later, match, at) => nodes.mux(match, later, words[known + at][bit], Op.Read), lacking),
        ]),
    );
    const found = this.tree.read(address, words, this.memory.isRom);
    return { values: unkept.map((other, bit) => nodes.mux(hit, other, found[bit], Op.Read)), unkept };
  }

  private romBit(value: number): Handle {
    return value < 2 ? LOW + value : this.shop.nodes.unknown('constant');
  }

  /** What a read gives that finds no word. Where an engine proves that it finds one, no doubt is left. */
  private lacking(address: readonly Handle[], findsNone: Handle): Handle[] {
    const { nodes } = this.shop;
    const { isRom, width, contents, reads } = this.memory;
    // Two reads of one unknown word must agree, which separate X sources do not.
    if (!isRom || !this.isRestPlain || (contents.fill > 1 && reads.length > 1))
      return times(width, () => nodes.and([findsNone, nodes.unknown('unkept')]));
    // As in a small memory, an address that is X gives X in three values.
    const anyLine = nodes.gate(Op.Xor, address);
    return times(width, () => this.romBit(contents.fill)).map((bit) => nodes.mux(anyLine, bit, bit, Op.Read));
  }

  /** Lets an access open its tagged words, and gives for each tagged word whether it has this address and no other word does. */
  private matches(anchor: number, address: readonly Handle[], misses: Handle): Handle[] {
    const { shop, plan, tags, hasMissed } = this;
    const { nodes } = shop;
    return tags.map(({ isOpen, address: tag }, index) => {
      if (plan.tagged[index].anchor === anchor) {
        const opens = shop.inFrame(plan.tagged[index].frame);
        isOpen.next = nodes.or([isOpen.next, nodes.and([opens, nodes.not(hasMissed.next)])]);
        for (const [line, bit] of tag.entries()) bit.next = nodes.mux(opens, bit.next, address[line]);
      }
      return nodes.and([
        misses,
        isOpen.next,
        ...tag.map(({ next }, line) => nodes.gate(Op.Xnor, [next, address[line]])),
      ]);
    });
  }
}
