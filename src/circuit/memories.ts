/**
 * Large memories, whose words exist only once a run touches them. A reader that is asked for a `sparse` netlist leaves
 * such a memory as a stub, which has ports but no words. `logic/memories` finds the words that a run touches, and
 * `elaborate/memories` puts those in as flip-flops and multiplexers. So the engines see a plain netlist, as ever.
 */

/** What a memory starts with. Each bit is 0, 1, or 2 for unknown. */
export interface Contents {
  /** The value of every bit that `words` lacks. */
  readonly fill: number;
  /** By address, with the lowest bit first. */
  readonly words: ReadonlyMap<number, Uint8Array>;
}

/** A read or a write within a frame. Lists of nodes have the lowest bit first. */
export interface Access {
  /** A node without a value, which marks the place of the access among the nodes: after all that it reads. */
  readonly anchor: number;
  readonly address: Int32Array;
}

export interface MemoryRead extends Access {
  /** It is 0 where the address is out of range, and the word is then not used. */
  readonly inRange: number;
  /** How many of the frame's writes it sees. */
  readonly after: number;
  /** The nodes that give a word which the netlist does not keep, each with its bit of that word. */
  readonly unkept: readonly { readonly node: number; readonly bit: number }[];
}

export interface MemoryWrite extends Access {
  /** It writes if this is 1. A write without `data` clears the whole memory, and does so if this is 0. */
  readonly when: number;
  readonly data: Int32Array;
  readonly enables: Int32Array;
}

/** A word that a netlist keeps. */
export interface KeptWord {
  /** Absent for a tagged word, whose address is unknown. */
  readonly address?: number;
  /** For a tagged word: the frame, from 0, in which it takes its address. */
  readonly frame?: number;
  /** The flip-flop of its lowest bit, which the others follow. A ROM has none. */
  readonly flipFlop?: number;
}

export interface LargeMemory {
  readonly name: string;
  /** An index into the netlist's cells. */
  readonly cell: number;
  readonly words: number;
  readonly width: number;
  /** The address of the first word. */
  readonly first: number;
  readonly contents: Contents;
  readonly isRom: boolean;
  /** By what the file gives a bit (0, 1 or unknown), the flip-flop through which a test starts all such bits, or -1. */
  readonly fills: readonly number[];
  readonly reads: readonly MemoryRead[];
  /** In the order in which they act. */
  readonly writes: readonly MemoryWrite[];
  readonly kept: readonly KeptWord[];
}

export interface Memories {
  readonly list: readonly LargeMemory[];
  /** How many flip-flops a test gives a value. The bits of the touched words come after them. */
  readonly given: number;
  /** For each of those later bits, the flip-flop whose value it starts with. */
  readonly follows: Int32Array;
  /**
   * Absent in a stub. It is `exact` if no read of the run that the netlist was made for needs a word that it lacks, and
   * `outputs` if such reads reach neither an output nor any state.
   */
  readonly fit?: 'exact' | 'outputs' | 'partial';
}

/** After a memory's name, this names the flip-flop that stands for all the bits which the file gives `value`. */
export const fillSuffix = (value: number): string => `[*${value < 2 ? value : ''}]`;

/** A memory's bit, as its memory, its word and its position. */
export const MEMORY_BIT = /^(.+)\[([^[\]]+)\]\[(\d+)\]$/s;

/** The flip-flop that stands for the memory's bit of this name, which the file gives `value`. */
export const fillName = (bit: string, value: number): string => MEMORY_BIT.exec(bit)?.[1] + fillSuffix(value);
