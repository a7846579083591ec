import type { Problem } from '../base/errors.ts';
import type { Assertion } from './assertions.ts';
import type { CellCover } from './cells/cover.ts';
import type { CellModel } from './cells/models.ts';
import type { Clocking } from './clocking.ts';
import type { AuthorsDrawing } from './drawing.ts';
import type { Memories } from './memories.ts';
import { type CellSymbol, Op, type XSourceKind } from './op.ts';
import type { Structure } from './structure.ts';

/**
 * The one netlist. It is immutable plain data and holds no values, so it passes to a worker as it is.
 *
 * A node is a source or a primitive gate, together with the signal that it drives. Ids are dense and topological:
 * every node's fan-in has smaller ids, so `for (node = 0; node < size; node++)` is an evaluation order. Whatever is not
 * a primitive (a library cell, a latch, a bus, a memory) is a `Cell` made of inner nodes, so that no analysis needs a
 * case for it. Only nodes with `Role.Net` are the user's nets: they alone are drawn, counted, reported and faulted.
 */
export interface Netlist extends Nodes {
  readonly [WRITTEN]?: never;
}

/**
 * The user's own gates, which `asWritten` gives: for drawing, describing and writing. A node may read a later one, so
 * this is no `Netlist`, and the compiler keeps it from the engines.
 */
export interface WrittenNetlist extends Nodes {
  readonly [WRITTEN]: true;
}

/** For a lookup that holds for both, because it does not rely on the order of the nodes. */
export type AnyNetlist = Netlist | WrittenNetlist;

/** A mark for the compiler alone. No object has it. */
declare const WRITTEN: unique symbol;

interface Nodes extends Structure {
  readonly name: string;
  /** The number of nodes. */
  readonly size: number;
  readonly op: Uint8Array;
  readonly role: Uint8Array;
  /** Node `n` reads `fanin[faninStart[n] .. faninStart[n + 1]]`. An index into `fanin` is called an edge. */
  readonly faninStart: Int32Array;
  readonly fanin: Int32Array;
  /** The readers of each node in the same layout, ascending, once for each edge. */
  readonly fanoutStart: Int32Array;
  readonly fanout: Int32Array;
  /** The net that a node belongs to: itself, or its cell's first output, or what it observes or captures for. */
  readonly owner: Int32Array;
  /** By node; a node that is no net bears its owner's name. */
  readonly names: readonly string[];
  /** By node, the line of the file that defines it, or 0. */
  readonly lines: Int32Array;
  /** The name of that file, for the formats whose X sources have causes. */
  readonly file?: string;
  readonly origins?: Origins;
  /** The nodes with `Role.Net`: inputs first, the others in file order. */
  readonly nets: Int32Array;
  readonly inputs: Int32Array;
  readonly outputs: Int32Array;
  /** For each output, the `Role.Output` buffer that observes it. */
  readonly outputPins: Int32Array;
  readonly flipFlops: FlipFlops;
  /** The `Op.Unknown` nodes: each gives a new unknown in every frame. */
  readonly xSources: readonly XSource[];
  /** X sources that a dump gives values to, and that are therefore the last of `inputs`. */
  readonly recorded?: readonly XSource[];
  /** The names of the outputs that the world outside may drive too. */
  readonly inouts?: readonly string[];
  /** Names that a document marks as X sources, but that are no nets here. No verdict is given while there are any. */
  readonly lostSources?: readonly string[];
  readonly cells: readonly Cell[];
  /** By node, its index in `cells`, or -1 for a plain gate, flip-flop or source. */
  readonly cellOf: Int32Array;
  /** By node, the index in `scopes` of the block that its gate is in. */
  readonly scopeOf: Int32Array;
  /** Inputs of the file that feed only clock pins, and so are no inputs here. */
  readonly clocks: readonly string[];
  /** Absent where nothing has a clock pin. */
  readonly clocking?: Clocking;
  /** It was read with a frame for each change of the inputs, whether or not anything has a clock pin. */
  readonly byEdges?: true;
  /** Present where loops or clock edges were lowered. See `asWritten`. */
  readonly lowering?: Lowering;
  /** The modules of the file that could be the top one, where it has modules. `name` is the chosen one. */
  readonly tops?: readonly string[];
  /** For RTL, which a simulator does not treat as gates: the `CircuitSource` that its twin is made from. */
  readonly rtl?: object;
  /** Present where large memories have only the words that a run touches. */
  readonly memories?: Memories;
  readonly assertions?: readonly Assertion[];
  readonly drawing?: AuthorsDrawing;
  /** The pins that a drawing by hand leaves open, by the name of the net that stands for each, such as `?1`. */
  readonly openPins?: ReadonlyMap<string, OpenPin>;
  readonly warnings: readonly Problem[];
}

export interface OpenPin {
  /** Such as `q1.R`. */
  readonly symbol: string;
  /** Such as "the open R pin of q1". */
  readonly words: string;
}

/** For a design of several files. `lines` are those of the main one, and give only the instance for what is in another. */
export interface Origins {
  /** By node, the true place of each net and bit of state that another of the design's files defines. */
  readonly others: ReadonlyMap<number, { readonly file: string; readonly line: number }>;
}

export const Role = {
  Net: 0,
  /** A buffer through which a cell reads a net, so that each pin is exactly one edge. */
  Pin: 1,
  /** Logic inside a cell. */
  Inner: 2,
  /** A buffer that observes a primary output. */
  Output: 3,
  /** A buffer that holds a flip-flop's next state. */
  Capture: 4,
} as const;
export type Role = (typeof Role)[keyof typeof Role];

/** All that holds state (latches and memory bits too), in file order, as parallel arrays. */
export interface FlipFlops {
  /** Only of the user's bits. The hidden ones that loops and clock edges need follow them in the other arrays. */
  readonly names: readonly string[];
  /** The `Op.State` node: the net itself for a plain flip-flop, an inner node otherwise. */
  readonly state: Int32Array;
  /** The `Role.Capture` node whose value the state takes in the next frame. */
  readonly next: Int32Array;
  /** 0, 1, or 2 for unknown. */
  readonly initial: Uint8Array;
  /** 1 where the file makes it a scan flip-flop. */
  readonly scannable: Uint8Array;
}

/**
 * What is left of the user's circuit when loops or clock edges had to be lowered. A gate may then be evaluated several
 * times in a frame, so its node shows the observed value, and hidden nodes compute the others.
 */
export interface Lowering {
  /** The circuit as the file has it, over the same node ids. Hidden nodes read nothing there, and it may have loops. */
  readonly written: Pick<Netlist, 'op' | 'faninStart' | 'fanin' | 'fanoutStart' | 'fanout' | 'flipFlops' | 'xSources'>;
  /** Where each written fault site acts, by `siteKey`. The nets that only carry a clock input have no site. */
  readonly sites: ReadonlyMap<number, Site>;
  readonly loops: readonly Loop[];
  /** Nets on the way to a clock pin that were lowered on the ground that they stay still while the inputs change. */
  readonly still: ReadonlySet<number>;
}

/** The nodes that take a site's stuck-at-0 and stuck-at-1 fault. They differ where they are switches for many copies. */
export interface Site {
  readonly nodes: readonly [number, number];
  readonly pin: number;
  /** Among switches, the node that lets the copies through while it is 1. */
  readonly free?: number;
}

/** A strongly connected set of gates. */
export interface Loop {
  readonly nets: readonly number[];
  /** The nets outside it that its gates read. */
  readonly inputs: readonly number[];
}

/** What a reader knows of an `Op.Unknown` node. Whatever describes a source asks `sourceAt` for its whole record. */
export interface XSource {
  readonly node: number;
  readonly kind: XSourceKind;
  /** Why, if the file says more than `kind` does: `division by zero`. */
  readonly cause?: string;
  /** Where the cause stands, which may be in an included file or a library. */
  readonly place?: { readonly file: string; readonly line: number };
}

export interface CellPin {
  readonly name: string;
  readonly net: number;
}

/** A group of nodes that is drawn, and faulted, as one thing. */
export interface Cell {
  /** Such as `AOI21_X1` or `LUT`. */
  readonly type: string;
  /** The instance's name, where the file gives one. */
  readonly name?: string;
  readonly symbol: CellSymbol;
  readonly inputs: readonly CellPin[];
  /** Never empty. */
  readonly outputs: readonly CellPin[];
  /** For a PLA output or a BLIF cover. */
  readonly cover?: CellCover;
  /** What the inner nodes were made from, with the same pins in the same order. */
  readonly model?: CellModel;
}

export function faninOf(netlist: AnyNetlist, node: number): Int32Array {
  return netlist.fanin.subarray(netlist.faninStart[node], netlist.faninStart[node + 1]);
}

export function fanoutOf(netlist: AnyNetlist, node: number): Int32Array {
  return netlist.fanout.subarray(netlist.fanoutStart[node], netlist.fanoutStart[node + 1]);
}

/** Gates and cells as the file has them, without flip-flops, latches, memories and constants. */
export function gateCount(netlist: AnyNetlist): number {
  const { op } = netlist.lowering?.written ?? netlist;
  const holdsState = (cell: Cell): boolean => ['flip-flop', 'latch', 'memory'].includes(cell.symbol);
  let count = netlist.cells.filter((cell) => !holdsState(cell)).length;
  for (const net of netlist.nets) if (netlist.cellOf[net] < 0 && op[net] >= Op.Buf) count++;
  return count;
}

/** Wraps `compute` so that it runs once for each netlist. */
export function perNetlist<T, N extends AnyNetlist = Netlist>(compute: (netlist: N) => T): (netlist: N) => T {
  const cache = new WeakMap<N, T>();
  return (netlist) => {
    if (!cache.has(netlist)) cache.set(netlist, compute(netlist));
    return cache.get(netlist) as T;
  };
}
