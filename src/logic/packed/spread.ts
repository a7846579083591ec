import type { Fault } from '../../circuit/faults.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { LANES } from './packed.ts';
import spread from './spread.generated.ts';
import { Arena, instantiate } from './wasm.ts';

/** A trace takes 8 bytes a cell for each 32 lanes. It gets fewer lanes where all would take more than this. */
const MOST_TRACE_BYTES = 160 << 20;

/** What `traced` gives for a node that has the good circuit's value, whatever that is. */
export const SAME = -1;

/**
 * Bits beside a good value, about the loose model of its frame. In that model every flip-flop that is not constant holds
 * a new unknown, shared only by those that captured the same function.
 */
export const Loose = {
  /** The node is constant in the model too. */
  Robust: 4,
  /** The flip-flop is constant in the model, or shares its unknown. */
  Bound: 8,
} as const;

/** kernel/spread.ts says what the arguments are. */
interface Kernel {
  firstFreeAddress(): number;
  configure(size: number, ...addresses: number[]): void;
  clear(): void;
  inject(lane: number, node: number, pin: number, stuck: number): void;
  step(good: number): void;
  traceFrame(trace: number, planes: number): void;
  clock(states: number, nexts: number, count: number): void;
}

/**
 * Bounds the effect of up to 128 faults at once over a whole test. It is three-valued fault simulation that knows the
 * good circuit's false X's, and that tells an X which the fault cannot have touched from one which it may have.
 * A cell is a node in a frame: `frame * netlist.size + node`.
 */
export class FaultSpread {
  /** How many faults can be traced at once. */
  readonly tracedLanes: number;
  private readonly kernel = instantiate<Kernel>(spread);
  private readonly words: Int32Array;
  private readonly addresses: number;
  private readonly flipFlops: readonly [states: number, nexts: number, count: number];
  private readonly good: number;
  private readonly trace: number;
  private readonly planeWords: number;

  /** `good` is by cell: 0, 1, or `X` for a node that is not proved constant, with bits of `Loose`. */
  constructor(
    private readonly netlist: Netlist,
    good: Uint8Array,
  ) {
    const { kernel } = this;
    const { size, op, faninStart, fanin, flipFlops } = netlist;
    const arena = new Arena(kernel.memory, kernel.firstFreeAddress());
    const stored = [op, faninStart, fanin].map((array) => arena.store(array));
    this.addresses = arena.allocate(4 * size);
    kernel.configure(size, ...stored, arena.allocate(size), this.addresses, arena.allocate(64 * size), 8 * good.length);
    this.flipFlops = [arena.store(flipFlops.state), arena.store(flipFlops.next), flipFlops.next.length];
    this.good = arena.store(good);
    this.planeWords = 2 * good.length;
    const planes = Math.max(1, Math.min(LANES / 32, Math.floor(MOST_TRACE_BYTES / (4 * this.planeWords))));
    this.tracedLanes = 32 * planes;
    this.trace = arena.allocate(4 * this.planeWords * planes);
    this.words = new Int32Array(kernel.memory.buffer);
  }

  /** Simulates the first `frames` frames with a fault in each lane, and yields the index of each. */
  *frames(faults: readonly Fault[], frames: number, tracing = false): Generator<number, void> {
    const { kernel, netlist } = this;
    kernel.clear();
    for (const [lane, { node, pin, value }] of faults.entries()) kernel.inject(lane, node, pin, value);
    for (let frame = 0; frame < frames; frame++) {
      if (frame > 0) kernel.clock(...this.flipFlops);
      kernel.step(this.good + frame * netlist.size);
      if (tracing) kernel.traceFrame(this.trace + 8 * frame * netlist.size, Math.ceil(faults.length / 32));
      yield frame;
    }
  }

  /** In the latest frame, adds to the set `lanes` those in which a node may differ from the good circuit's. */
  addDiffering(node: number, lanes: Int32Array): void {
    this.addLanes(node, 8, lanes);
  }

  /** Likewise, those in which it is certain to be `value`. */
  addCertain(node: number, value: number, lanes: Int32Array): void {
    this.addLanes(node, 4 * value, lanes);
  }

  /** After `frames` with tracing: 0, 1, `X` or `SAME`. */
  traced(cell: number, lane: number): number {
    const at = (this.trace >> 2) + (lane >> 5) * this.planeWords + 2 * cell;
    return (((this.words[at] >> lane) & 1) | (((this.words[at + 1] >> lane) & 1) << 1)) - 1;
  }

  /** After `frames` with tracing: for each of `cells`, which of the 32 lanes from `firstLane` on may differ. */
  tracedDiffering(cells: Int32Array, firstLane: number): Int32Array {
    const { words } = this;
    const plane = (this.trace >> 2) + (firstLane >> 5) * this.planeWords;
    return cells.map((cell) => words[plane + 2 * cell] | words[plane + 2 * cell + 1]);
  }

  private addLanes(node: number, offset: number, lanes: Int32Array): void {
    const at = (this.words[(this.addresses >> 2) + node] >> 2) + offset;
    for (let word = 0; word < 4; word++) lanes[word] |= this.words[at + word];
  }
}
