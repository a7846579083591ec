import { constant, type Expression } from '../../circuit/cells/expression.ts';
import type { MemoryModel } from '../../circuit/cells/models.ts';
import { X } from '../../circuit/test.ts';
import type { CellType } from '../cell-type.ts';
import { checkSize, isSparse, modelStart, startingBit } from '../memories/contents.ts';
import { Demand, type Emitter } from './emitter.ts';
import { type Bit, isLevel, ONE, type Place, type Word } from './gates.ts';
import { narrowed } from './indexing.ts';

export interface MemoryWrite {
  readonly address: Word;
  readonly data: Word;
  /** For each bit. */
  readonly enable: Word;
  /** It rises at the edge. Without it, the port writes in every frame. */
  readonly clock?: Bit;
}

/** An array that becomes one cell, with a port for each write and for each read that something needs. */
export class Memory {
  private readonly contents = { fill: X, words: new Map<number, Uint8Array>() };
  /** A later one wins. */
  readonly writes: MemoryWrite[] = [];
  private readonly reads = new Set<{ address: Word; data: Demand[] }>();
  private readonly place: Place;

  constructor(
    private readonly emitter: Emitter,
    readonly name: string,
    readonly words: number,
    readonly width: number,
    /** The address of the first word. */
    readonly first: number,
  ) {
    checkSize(emitter.design, this);
    this.place = emitter.gates.place;
  }

  /** What a bit starts with: 0, 1, or 2 for unknown. */
  startOf(address: number, bit: number): number {
    return startingBit(this.contents, address, bit);
  }

  /** Starts every bit at `value`. */
  fill(value: number): void {
    this.contents.fill = value;
    this.contents.words.clear();
  }

  startAt(address: number, bit: number, value: number): void {
    const { words } = this.contents;
    if (value === this.startOf(address, bit) || address < this.first || address >= this.first + this.words) return;
    if (!words.has(address)) words.set(address, new Uint8Array(this.width).fill(this.contents.fill));
    (words.get(address) as Uint8Array)[bit] = value;
  }

  /** An index of any width as unsigned address lines, with one more line if it can be far out of range. */
  addressOf(bits: Word, isSigned: boolean): Word {
    const { gates } = this.emitter;
    const highest = this.first + this.words - 1;
    const { lines, isOutside } = narrowed(gates, { bits, isSigned, lowest: this.first, highest });
    const count = Math.max(1, Math.ceil(Math.log2(highest + 1)));
    const beyond = gates.or([isOutside, ...(isSigned ? lines.slice(-1) : [])]);
    const inside = gates.resized(isSigned ? lines.slice(0, -1) : lines, count);
    return isLevel(beyond) && beyond !== ONE ? inside : [...inside, beyond];
  }

  read(address: Word): Word {
    const { gates } = this.emitter;
    const place = { line: gates.place.line, scope: gates.place.scope };
    const port = { address, data: [] as Demand[] };
    const meet = (): void => void this.reads.add(port);
    port.data = gates.word(this.width, () => new Demand(place, meet)) as Demand[];
    return port.data;
  }

  /** Enters the logic before each port, which may need a further read of this or another memory. */
  connect(): number {
    const { emitter, name } = this;
    const words = [
      ...this.writes.flatMap(({ address, data, enable }) => [address, data, enable]),
      ...[...this.reads].map(({ address }) => address),
    ];
    for (const bit of words.flat()) if (!isLevel(bit)) emitter.netOf(bit, name);
    return this.reads.size;
  }

  /** Call it once `connect` finds no more reads. */
  finish(): void {
    const { emitter, name, words, width, first } = this;
    const { design } = emitter;
    if (this.reads.size === 0) return;
    [design.line, design.scope] = [this.place.line, this.place.scope];
    emitter.gates.budget.spend(
      (isSparse(design, this) ? 1 : words) * width * (this.reads.size + this.writes.length) * 4,
    );
    const pins = new Map<string, number>();
    const connected = (word: Word, prefix: string, port: number): Expression[] => {
      const isShared = (prefix === 'WE' || prefix === 'CK') && new Set(word).size === 1;
      const pinOf = (bit: Bit, index: number): Expression => {
        if (isLevel(bit)) return constant(bit === ONE);
        // Bits with one enable share its pin.
        const pin = `${prefix}${isShared ? '' : prefix === 'WE' ? word.indexOf(bit) : index}${port ? `.${port}` : ''}`;
        if (!pins.has(pin)) pins.set(pin, emitter.netOf(bit, name));
        return pin;
      };
      return word
        .toReversed()
        .map((bit, at) => pinOf(bit, word.length - 1 - at))
        .reverse();
    };
    const writes = this.writes.map(({ address, data, enable }, port) => ({
      address: connected(address, 'A', port),
      data: connected(data, 'D', port),
      enable: connected(enable, 'WE', port),
    }));
    const ports = [...this.reads];
    const reads = ports.map(({ address }, port) => connected(address, writes.length > 0 ? 'R' : 'A', port));
    const outputs = ports.flatMap(({ data }, port) =>
      data.map((bit, index) => ({ name: `Q${index}${port ? `.${port}` : ''}`, bit })).reverse(),
    );
    const model: MemoryModel = {
      type: writes.length > 0 ? 'RAM' : 'ROM',
      symbol: 'memory',
      inputs: [...pins.keys()],
      outputs: outputs.map((pin) => pin.name),
      words,
      width,
      first,
      ...modelStart(design, this.contents, this),
      reads,
      writes,
    };
    const portClocks = this.writes.map(({ clock }, port) =>
      clock === undefined ? undefined : emitter.edgeOf(clock, (bit) => connected([bit], 'CK', port)[0]),
    );
    const type: CellType = {
      type: model.type,
      inputs: [...pins.keys()],
      outputs: model.outputs.map((pin) => ({ name: pin })),
      storage: [],
      model,
      portClocks,
    };
    const nets = outputs.map(({ bit }) => (bit.net >= 0 ? bit.net : design.newNet(name)));
    design.instance(type, [...pins.values()], nets, name);
  }
}

/** Enters memories into the design. */
export function finishMemories(memories: readonly Memory[]): void {
  const connect = (): number => memories.reduce((sum, memory) => sum + memory.connect(), 0);
  for (let [before, now] = [-1, connect()]; now !== before; ) [before, now] = [now, connect()];
  for (const memory of memories) memory.finish();
}
