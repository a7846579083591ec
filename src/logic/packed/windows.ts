import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { startingState } from '../../circuit/written.ts';
import { LANES, type PackedCircuit } from './packed.ts';
import type { Stimulus } from './tests.ts';

/** In frames. Windows start short and double, because early frames drop most faults. */
const FIRST_WINDOW = 16;
/** As `HISTORY` in kernel/packed/states.ts. */
const HISTORY_BYTES = 129;

export interface Window {
  /** The frame in lane 0. */
  readonly first: number;
  readonly count: number;
}

const compiled = new WeakMap<PackedCircuit, FrameWindows>();

/** The good circuit over a long test, up to 128 frames at a time. The nodes that `Shortcuts` skips are left out. */
export class FrameWindows {
  private readonly planes: number;
  /** The X sources are last, because an input may be marked as one. */
  private readonly sources: Int32Array;

  /** The first call for a circuit takes memory from its workspace. */
  static of(circuit: PackedCircuit): FrameWindows {
    const windows = compiled.get(circuit) ?? new FrameWindows(circuit);
    compiled.set(circuit, windows);
    return windows;
  }

  private constructor(private readonly circuit: PackedCircuit) {
    const { netlist, captured, kernel } = circuit;
    const { size, inputs, xSources } = netlist;
    const flipFlops = netlist.flipFlops.state.length;
    const ands = mostAnds(netlist);
    const sizes = [4 * size, 4 * size, 4 * flipFlops, HISTORY_BYTES * flipFlops, 8 * ands, 2 * (size + ands)];
    const rooms = sizes.map((bytes) => circuit.allocate(bytes));
    this.planes = circuit.allocate(32 * size);
    const order = circuit.workspace(4 * size);
    circuit.words.set(circuit.addresses, order >> 2);
    kernel.lower(order, order + 4 * size, captured, captured + 4 * flipFlops, ...rooms);
    this.sources = Int32Array.from([...inputs, ...xSources.map(({ node }) => node)]);
  }

  /** Settles one window after another, with a frame in each lane. */
  *settle({ init, frames }: Stimulus): Generator<Window, void> {
    const { circuit } = this;
    const { netlist, kernel } = circuit;
    circuit.load(netlist.flipFlops.state, [startingState(netlist, init)]);
    for (let first = 0, count = 0; first < frames.length; first += count) {
      if (first > 0) {
        this.show(count - 1);
        circuit.clock();
      }
      count = Math.min(Math.max(first, FIRST_WINDOW), LANES, frames.length - first);
      circuit.limitLanes(count);
      circuit.load(this.sources, frames.slice(first, first + count));
      kernel.followStates(count);
      kernel.settleNeeded();
      kernel.keepFrames(this.planes, count);
      yield { first, count };
    }
  }

  /** Fills all lanes with one frame of the latest window. */
  show(lane: number): void {
    this.circuit.kernel.showFrame(this.planes, lane);
  }
}

/** A multiplexer takes five two-input ANDs, and an XOR three for each further input. */
function mostAnds({ size, op, faninStart }: Netlist): number {
  let ands = 0;
  for (let node = 0; node < size; node++)
    if (op[node] >= Op.And) ands += (op[node] >= Op.Xor ? 3 : 1) * (faninStart[node + 1] - faninStart[node] - 1);
  return ands;
}
