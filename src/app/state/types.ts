// The values that the store holds beside the document.
import type { ComparedRecording } from '../../analyses/triage/compare.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Run } from '../../circuit/run.ts';
import type { Test, Unknown } from '../../circuit/test.ts';
import type { TakenArm } from '../../circuit/twin.ts';
import type { Document, Settings } from '../../document/document.ts';
import type { Renamings } from '../../document/mentions.ts';
import type { Stimulus } from '../../document/stimulus.ts';
import type { Doubt } from '../../formats/vcd/binding.ts';
import type { DumpOptions } from '../../formats/vcd/read.ts';
import type { NetPaint } from '../../schematic/figure/paint.ts';

/** One step to undo, or to redo. */
export interface Change {
  readonly before: Document;
  readonly after: Document;
  readonly names?: Renamings;
}

/** A test, and the frame of the timeline that is its first. */
export interface PlacedTest {
  /** With the marked nets made X sources. */
  readonly netlist: Netlist;
  readonly test: Test;
  readonly offset: number;
  readonly unknowns: readonly Unknown[];
}

/**
 * What the ladder classifies. A long sequence is shown a page of frames at a time, which bounds memory. In a circuit
 * without state the page's patterns are run as the frames of one test.
 */
export interface Scene extends PlacedTest {
  /** The page: `count` frames from `first`. */
  readonly first: number;
  readonly count: number;
  /** Set where the test is too long to be simulated again for each page. */
  readonly long?: LongTest;
}

/** One test of a run. A page that is far into it has only its own frames as its `test`, and no list of unknowns. */
export interface LongTest {
  readonly run: Run;
  readonly test: number;
  readonly length: number;
  readonly pageLength: number;
}

/** A dump as it was read for a netlist with these flip-flops. The document has the names of its inputs. */
export interface KeptRecording extends ComparedRecording {
  readonly id: string;
  readonly flipFlops: readonly string[];
  readonly fingerprint: number;
}

/** A dump that waits for the user to say how it is to be read. */
export interface OpenDoubt extends Doubt {
  readonly file: File;
  readonly options: DumpOptions;
  readonly netlist: Netlist;
}

export type PageEngine = Settings['engine'];

/** A run is an engine's, or the exact engine's with the what-if pins in place. */
export type RunName = PageEngine | 'whatIf';

export interface FrameValues {
  /** By node. */
  readonly classes: Uint8Array;
  readonly symbols?: Int32Array;
  readonly taken?: readonly TakenArm[];
  /** No proof will sharpen it further. */
  readonly done: boolean;
}

export interface EngineRun {
  /** By frame of the timeline, for the frames of the scene's page. */
  readonly frames: readonly (FrameValues | undefined)[];
  readonly status: 'running' | 'done' | 'stopped';
  readonly progress?: number;
  /** What else the results depend on. */
  readonly variant: string;
}

/** What the engines have found so far. It outlives its scene until the next has results, so that nothing flickers. */
export interface Ladder {
  readonly scene: Scene;
  readonly runs: Partial<Record<RunName, EngineRun>>;
}

/** What a panel or a lesson lays over the schematic and the waveforms. Frames are the timeline's. */
export interface Overlay {
  /** Gives the net's look, from the look that it would have had. */
  readonly paint?: (net: number, frame: number, under: NetPaint) => NetPaint;
  /** Takes the clicks on nets, which then select nothing. */
  readonly onPick?: (net: number, frame: number) => void;
  /** A line above the schematic that says what is being shown, or what a click does. */
  readonly caption?: string;
}

/**
 * Keeps results from an audience. Under a veil of `values`, nets deeper than `level` are blank and the rest three-valued.
 * Under one of `classes`, the deeper nets are three-valued and the rest show the engine's verdict.
 */
export interface Veil {
  readonly hides: 'values' | 'classes';
  readonly level: number;
  /** It lies only on the frame on show and those after it. */
  readonly sparesPast?: boolean;
  /** The values under the what-if pins show through, for the experiment of a hint. */
  readonly showsWhatIf?: boolean;
}

/**
 * A test that a panel puts on the timeline for a while, in place of the document's. It is for what no pattern file can
 * say, such as a counterexample in which scan flip-flops take a free value in every frame.
 */
export interface Guest {
  readonly title: string;
  /** Derived from the document's netlist, with the same node ids. */
  readonly netlist: Netlist;
  readonly stimulus: Stimulus;
  readonly overlay?: Overlay;
  /** The panel that it came from. */
  readonly panel: string;
}
