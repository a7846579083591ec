import { BitQueue } from '../../base/bit-queue.ts';
import type { Access, LargeMemory, Memories, MemoryRead, MemoryWrite } from '../../circuit/memories.ts';
import { faninOf, fanoutOf, type Netlist, Role } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { type Run, readFrame } from '../../circuit/run.ts';
import { namedEntry, X } from '../../circuit/test.ts';
import { startingState } from '../../circuit/written.ts';
import { startingBit } from '../../elaborate/memories/contents.ts';
import { bitOfAddress } from '../../elaborate/memories/stub.ts';
import { Evaluator } from '../values/evaluator.ts';
import { isNameless, mixSymbol, rss } from '../values/symbolic.ts';
import type { Value } from '../values/value.ts';

/** An access at an address with many unknown bits. Accesses of one test at the same such address count once. */
export interface WideAccess {
  readonly frame: number;
  readonly anchor: number;
  /** An `idle` read is one whose word reaches neither an output nor any state. */
  kind: 'write' | 'read' | 'idle';
}

/** What a run does to one memory. */
export interface Touches {
  readonly addresses: Set<number>;
  /** By `accessKey`. */
  readonly wide: Map<string, WideAccess>;
  /** The last frame with a read at such an address. */
  lastWideRead: number;
}

export const accessKey = (frame: number, anchor: number): string => `${frame} ${anchor}`;

/** An address with this many unknown bits touches each word that it may be, until that makes `MOST_GUESSED` words. */
const FEW_UNKNOWN_LINES = 3;
const MOST_GUESSED = 256;
/** Past this many wide accesses, unknowns lose their names, and past the second such accesses are no longer listed. */
const MOST_NAMED = 200;
const MOST_LISTED = 2000;
const FRAMES_PER_PAUSE = 64;

/** The flip-flop whose initial entry starts a bit of a memory. */
export type Starter = (memory: number, address: number, bit: number) => number;

/**
 * Finds the addresses that a run touches, by simulating a stub beside a table of words. Values are the symbols of
 * restricted symbolic simulation, so an address is known wherever three values know it, and one that stays unknown but
 * the same is recognised. A gate is evaluated only when one of its inputs has changed.
 */
export function* touchesOf(stub: Netlist, run: Run, starter: Starter): Generator<number, Touches[]> {
  const walk = new Walk(stub, starter);
  const row = new Int32Array(run.width);
  for (const [test, { frame: first, init }] of run.starts.entries()) {
    walk.start(init);
    for (let frame = first; frame < (run.starts[test + 1]?.frame ?? run.length); frame++) {
      walk.step(readFrame(run, frame, row), frame - first);
      if (frame % FRAMES_PER_PAUSE === 0) yield frame / run.length;
    }
  }
  return walk.stores.map(({ touches }) => touches);
}

class Walk {
  readonly values: Int32Array;
  readonly stores: readonly Store[];
  frame = 0;
  private readonly made = { mixes: 0 };
  private readonly evaluator: Evaluator;
  private readonly queue: BitQueue;
  private readonly state: Int32Array;
  private readonly accesses = new Map<number, () => void>();
  private readonly isAnchor: Uint8Array;
  /** The nodes that the writes read. */
  private readonly written = new Set<number>();
  private readonly named = new Map<number, Value>();
  private init: ArrayLike<number> = [];

  constructor(
    private readonly netlist: Netlist,
    starter: Starter,
  ) {
    const { size, flipFlops, op } = netlist;
    this.values = new Int32Array(size);
    this.state = new Int32Array(flipFlops.state.length);
    this.evaluator = new Evaluator(netlist, rss(this.made));
    this.queue = new BitQueue(size);
    this.isAnchor = new Uint8Array(size);
    this.stores = (netlist.memories as Memories).list.map((memory, index) => {
      const store = new Store(this, memory, (address, bit) =>
        memory.isRom ? startingBit(memory.contents, address, bit) : this.init[starter(index, address, bit)],
      );
      for (const read of memory.reads) this.accesses.set(read.anchor, () => store.read(read));
      for (const write of memory.writes) {
        this.accesses.set(write.anchor, () => store.write(write));
        for (const node of [write.when, ...write.data, ...write.enables]) this.written.add(node);
      }
      return store;
    });
    for (const anchor of this.accesses.keys()) this.isAnchor[anchor] = 1;
    for (let node = 0; node < size; node++) if (op[node] > Op.Unknown) this.queue.add(node);
  }

  /** The value of a test's entry. Each X is a new symbol. */
  valueOf(entry: number): Value {
    if (entry < X) return entry;
    if (entry < namedEntry(0)) return this.made.mixes < 2 ** 28 ? mixSymbol(++this.made.mixes) : X;
    if (!this.named.has(entry & ~1)) this.named.set(entry & ~1, this.valueOf(X));
    return (this.named.get(entry & ~1) as Value) ^ (entry & 1);
  }

  start(given?: Int32Array): void {
    const { netlist, state } = this;
    const start = startingState(netlist, given?.subarray(0, netlist.flipFlops.names.length));
    this.init = given ?? start;
    this.named.clear();
    for (let i = 0; i < state.length; i++) state[i] = this.valueOf(start[i]);
    for (const store of this.stores) store.start();
  }

  step(row: Int32Array, frame: number): void {
    const { values, queue, state, evaluator, isAnchor } = this;
    const { inputs, flipFlops, xSources } = this.netlist;
    this.frame = frame;
    for (let i = 0; i < state.length; i++) this.set(flipFlops.state[i], state[i]);
    for (let i = 0; i < inputs.length; i++) this.set(inputs[i], this.valueOf(row[i]));
    for (const { node, kind } of xSources) if (kind !== 'unkept') this.set(node, this.valueOf(X));
    for (const anchor of this.accesses.keys()) queue.add(anchor);
    for (let node = queue.take(); node >= 0; node = queue.take())
      if (isAnchor[node]) this.accesses.get(node)?.();
      else this.set(node, evaluator.gate(node, values));
    evaluator.capture(values, state);
    for (const store of this.stores) store.endFrame();
    // Names no longer help then, and without them an X that stays X is no event.
    if (this.stores.some(({ touches }) => touches.wide.size > MOST_NAMED)) this.made.mixes = Infinity;
  }

  set(node: number, value: Value): void {
    if (value === this.values[node]) return;
    const { fanoutStart, fanout } = this.netlist;
    this.values[node] = value;
    for (let edge = fanoutStart[node]; edge < fanoutStart[node + 1]; edge++) this.queue.add(fanout[edge]);
  }

  /** Whether, in a settled frame, the unknown word that was read reaches an output or state. */
  isUsed({ unkept }: MemoryRead): boolean {
    const { netlist, values } = this;
    const reached = new Set(unkept.map(({ node }) => node));
    for (const node of reached) {
      if (netlist.role[node] >= Role.Output || this.written.has(node)) return true;
      for (const reader of fanoutOf(netlist, node)) {
        const pins = faninOf(netlist, reader);
        const isShut = netlist.op[reader] >= Op.Mux && values[pins[0]] < X && pins[1 + values[pins[0]]] !== node;
        if (values[reader] >= X && !isShut) reached.add(reader);
      }
    }
    return false;
  }
}

/** A write as it is in one frame. A clear has no address. */
interface Change {
  readonly address?: Int32Array;
  readonly data: Int32Array;
  /** By bit. */
  readonly enables: Int32Array;
}

const mayBe = (lines: Int32Array, address: number): boolean =>
  lines.every((value, line) => value >= X || value === bitOfAddress(address, line));

const isKnown = (lines: Int32Array): boolean => lines.every((value) => value < X);

/** With 0 for each unknown line. */
const lowestOf = (lines: Int32Array): number => lines.reduceRight((sum, value) => 2 * sum + Number(value === 1), 0);

/** The words of one memory, as far as they have been touched in this test. */
class Store {
  readonly touches: Touches = { addresses: new Set(), wide: new Map(), lastWideRead: -1 };
  private readonly words = new Map<number, Int32Array>();
  /** The changes so far that reach words not yet touched, one of each shape, the latest last. */
  private readonly blanket = new Map<string, Change>();
  /** Those of this frame. One that changes nothing is `undefined`. */
  private pending: (Change | undefined)[] = [];
  /** By the symbols of its address, the first wide access of this test. */
  private readonly seen = new Map<string, WideAccess>();
  private unjudged: [WideAccess, MemoryRead][] = [];
  private guessed = 0;

  constructor(
    private readonly walk: Walk,
    private readonly memory: LargeMemory,
    private readonly entryOf: (address: number, bit: number) => number,
  ) {}

  start(): void {
    for (const map of [this.words, this.blanket, this.seen]) map.clear();
  }

  write(write: MemoryWrite): void {
    const { values } = this.walk;
    const { width } = this.memory;
    const when = values[write.when];
    let change: Change;
    if (write.data.length === 0)
      change = { data: new Int32Array(width), enables: new Int32Array(width).fill(when ^ 1) };
    else
      change = {
        address: write.address.map((node) => values[node]),
        data: write.data.map((node) => values[node]),
        enables: write.enables.map((node) => (when === 0 || values[node] === 0 ? 0 : Math.max(when, values[node]))),
      };
    const acts = change.enables.some((enable) => enable !== 0);
    this.pending.push(acts ? change : undefined);
    const wide = acts && change.address && this.touch(write, change.address);
    if (wide) wide.kind = 'write';
  }

  read(read: MemoryRead): void {
    const { walk } = this;
    const lines = read.address.map((node) => walk.values[node]);
    const wide = walk.values[read.inRange] === 0 ? undefined : this.touch(read, lines);
    if (wide) this.touches.lastWideRead = Math.max(this.touches.lastWideRead, walk.frame);
    if (wide?.kind === 'idle') this.unjudged.push([wide, read]);
    let word: Int32Array | undefined;
    if (isKnown(lines)) {
      const address = lowestOf(lines);
      word = this.pending
        .slice(0, read.after)
        .reduce((old, change) => this.changed(old, address, change), this.wordAt(address));
    }
    for (const { node, bit } of read.unkept) walk.set(node, word?.[bit] ?? walk.valueOf(X));
  }

  endFrame(): void {
    for (const [wide, read] of this.unjudged) if (wide.kind === 'idle' && this.walk.isUsed(read)) wide.kind = 'read';
    for (const change of this.pending) if (change) this.commit(change);
    [this.pending, this.unjudged] = [[], []];
  }

  private commit(change: Change): void {
    const { words, blanket } = this;
    const { address: lines, enables } = change;
    if (lines && isKnown(lines)) {
      const address = lowestOf(lines);
      words.set(address, this.changed(this.wordAt(address), address, change));
      return;
    }
    for (const [address, word] of words) words.set(address, this.changed(word, address, change));
    const shape = [lines, enables].map((list) => list?.map((value) => Math.min(value, X))).join(';');
    blanket.delete(shape);
    blanket.set(shape, change);
  }

  private wordAt(address: number): Int32Array {
    let word = this.words.get(address);
    if (word) return word;
    word = Int32Array.from({ length: this.memory.width }, (_, bit) => this.walk.valueOf(this.entryOf(address, bit)));
    for (const change of this.blanket.values()) word = this.changed(word, address, change);
    // An X in a ROM is a new unknown in every frame.
    if (!this.memory.isRom) this.words.set(address, word);
    return word;
  }

  private changed(word: Int32Array, address: number, change?: Change): Int32Array {
    if (!change || (change.address && !mayBe(change.address, address))) return word;
    const { address: lines, data, enables } = change;
    const isSure = !lines || isKnown(lines);
    return word.map((old, bit) => {
      if (enables[bit] === 0 || (!lines && old === 0)) return old;
      return enables[bit] === 1 && isSure ? data[bit] : this.walk.valueOf(X);
    });
  }

  /** Notes the words that an access may reach, or else gives its record as a wide one. */
  private touch({ anchor }: Access, lines: Int32Array): WideAccess | undefined {
    const { touches, memory, walk, seen } = this;
    const open = [...lines.keys()].filter((line) => lines[line] >= X);
    if (open.length <= FEW_UNKNOWN_LINES) {
      const fresh = open
        .reduce((all, line) => all.flatMap((address) => [address, address + 2 ** line]), [lowestOf(lines)])
        .filter(
          (address) =>
            address >= memory.first && address < memory.first + memory.words && !touches.addresses.has(address),
        );
      const guesses = open.length > 0 ? fresh.length : 0;
      if (this.guessed + guesses <= MOST_GUESSED) {
        this.guessed += guesses;
        for (const address of fresh) touches.addresses.add(address);
        return undefined;
      }
    }
    const [symbols, key] = [lines.join(), accessKey(walk.frame, anchor)];
    const earlier = lines.some(isNameless) ? undefined : seen.get(symbols);
    const wide = earlier ?? touches.wide.get(key) ?? { frame: walk.frame, anchor, kind: 'idle' };
    if (earlier) return wide;
    if (touches.wide.size >= MOST_LISTED) return { ...wide, kind: 'read' };
    seen.set(symbols, wide);
    touches.wide.set(key, wide);
    return wide;
  }
}
