import { fillSuffix, type LargeMemory, type MemoryWrite } from '../../../circuit/memories.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { X } from '../../../circuit/test.ts';
import { startingBit } from '../../../elaborate/memories/contents.ts';
import type { FourStateNodes } from './four-state.ts';

/** By bit, a value and its blame. It is never changed in place. */
type Word = readonly (readonly [value: number, blame: number])[];

/** By memory and then by address, the words that have been written. It is plain data. */
export type WrittenWords = readonly Map<number, Word>[];

/** The large memories of a twin. A simulator reads and writes at known addresses alone, so a table of words is enough. */
export class TwinWords {
  private readonly memories: readonly LargeMemory[];
  private written: WrittenWords = [];
  private startOf: (name: string) => number | undefined = () => undefined;

  constructor(
    twin: Netlist,
    private readonly nodes: FourStateNodes,
  ) {
    this.memories = twin.memories?.list ?? [];
  }

  /** Begins a test, in which the flip-flop of a name starts at `startOf(name)`. */
  start(startOf: (name: string) => number | undefined): void {
    this.startOf = startOf;
    this.written = this.memories.map(() => new Map());
  }

  save(): WrittenWords {
    return this.written.map((words) => new Map(words));
  }

  resume(saved: WrittenWords): void {
    this.written = saved.map((words) => new Map(words));
  }

  /** Settles the frame's nodes, reading each word once its address is there. */
  settle(): void {
    const { nodes } = this;
    const reads = this.memories.flatMap(({ reads }, index) => reads.map((read) => ({ ...read, index })));
    for (const { index, address: lines, after, unkept } of reads.sort((a, b) => a.anchor - b.anchor)) {
      nodes.settle();
      const address = this.addressOn(lines);
      const earlier = this.memories[index].writes
        .slice(0, after)
        .filter((write) => this.addressOn(write.address) === address);
      const word = Number.isNaN(address)
        ? []
        : earlier.reduce((old, write) => this.after(write, old), this.wordAt(index, address));
      for (const { node, bit } of unkept) nodes.set(node, ...(word[bit] ?? [X, 0]));
    }
    nodes.settle();
  }

  /** Carries out the writes of a settled frame. `lasting` gives a blame as later frames know it. */
  capture(lasting: (blame: number) => number): void {
    for (const [index, { writes }] of this.memories.entries())
      for (const write of writes) {
        const address = this.addressOn(write.address);
        const isOff = (node: number): boolean => this.nodes.values[node] === 0 && this.nodes.blames[node] === 0;
        if (Number.isNaN(address) || isOff(write.when) || write.enables.every(isOff)) continue;
        const word = this.after(write, this.wordAt(index, address));
        this.written[index].set(
          address,
          word.map(([value, blame]) => [value, lasting(blame)]),
        );
      }
  }

  private addressOn(lines: Int32Array): number {
    const { values } = this.nodes;
    return lines.reduceRight((sum, node) => (values[node] < X ? 2 * sum + values[node] : Number.NaN), 0);
  }

  private wordAt(index: number, address: number): Word {
    const { name, width, contents } = this.memories[index];
    const first = (_: unknown, bit: number): Word[number] => {
      const given = startingBit(contents, address, bit);
      return [
        Math.min(this.startOf(`${name}[${address}][${bit}]`) ?? this.startOf(name + fillSuffix(given)) ?? given, X),
        0,
      ];
    };
    return this.written[index].get(address) ?? Array.from({ length: width }, first);
  }

  private after({ when, data, enables }: MemoryWrite, word: Word): Word {
    const { values, blames } = this.nodes;
    return word.map((old, bit) => {
      const gate = values[when] === 0 || values[enables[bit]] === 1 ? when : enables[bit];
      if (values[gate] >= X || (values[gate] === 1 && values[when] >= X)) return [X, 0];
      const given = [values[data[bit]], blames[data[bit]]] as const;
      const [chosen, other] = values[gate] === 1 ? [given, old] : [old, given];
      const gateBlame = blames[gate] || (values[gate] === 1 ? blames[enables[bit]] : 0);
      const isSame = chosen[0] === other[0] && !other[1];
      return [chosen[0], chosen[0] >= X ? 0 : chosen[1] || (isSame ? 0 : gateBlame)];
    });
  }
}
