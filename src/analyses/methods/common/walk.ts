/**
 * "How was this found?" Each file in methods/ runs one real engine, with an observer where the result alone does not
 * show the work, and writes down what happens as steps. A step is a sentence, the looks of the nets, and perhaps some
 * figures. It is plain data, which the page's stepper, the exports and `--steps` all show.
 */
import type { Netlist } from '../../../circuit/netlist.ts';
import type { NetClass } from '../../../logic/values/classes.ts';
import { phrasesOf } from '../../phrases.ts';
import type { Figure } from './figures.ts';

/** How a net looks in a step. */
export interface Look {
  readonly netClass?: NetClass;
  readonly label?: string;
  readonly mark?: 'path' | 'focus' | 'faded';
  readonly tag?: string;
}

export interface Remark {
  /** The sentence in pieces, of which every second one is a name from the user's files. */
  readonly phrases: readonly string[];
  readonly figures: readonly Figure[];
}

/** What some steps are drawn on. */
export interface Backdrop {
  /** A circuit that the method builds, such as a miter. Without it, the user's. */
  readonly netlist?: Netlist;
  /** The nets whose drivers are drawn; all by default. */
  readonly window?: ReadonlySet<number>;
  /** So many frames stand side by side. Without this, each step shows its own frame. */
  readonly frames?: number;
  /** By the name of a net, what a click on its gate shows. */
  readonly details?: ReadonlyMap<string, Remark>;
}

export interface MethodStep extends Remark {
  /** The part of the method that it belongs to. */
  readonly chapter: string;
  readonly backdrop: Backdrop;
  /** Absent where the step speaks of no one frame. */
  readonly frame?: number;
  /** By `frame * size + net`. */
  readonly looks: ReadonlyMap<number, Look>;
}

export interface Method {
  readonly title: string;
  /** Whose it is. */
  readonly credit?: string;
  /** A sample that shows it well. */
  readonly sample: string;
}

export const headingOf = ({ title, credit }: Method): string => (credit ? `${title}, after ${credit}` : title);

export interface Walkthrough extends Method {
  readonly steps: readonly MethodStep[];
  /** What the last step says, spelt as `--json` spells the analysis's own result. */
  readonly verdict?: string;
  /** Why there are no steps. */
  readonly refusal?: string;
}

export type Painter = (net: number, frame: number) => Look | undefined;

/** More nets than this, over all frames on show, cannot be followed by eye. */
const MOST_NETS = 160;

export const TOO_LARGE = 'This circuit is too large to follow step by step.';

const LOWERED =
  'This circuit has loops of gates or clocks as signals. The engines unroll those into hidden gates, so their steps cannot be shown on its drawing.';

/** Why the steps of a method cannot be shown on a circuit of which `nets` would be drawn, if they cannot. */
export const obstacleTo = ({ lowering }: Netlist, nets = 0): string | undefined =>
  lowering ? LOWERED : nets > MOST_NETS ? TOO_LARGE : undefined;

export const remark = (sentence: string, ...figures: (Figure | undefined)[]): Remark => ({
  phrases: phrasesOf(sentence),
  figures: figures.filter((figure) => figure !== undefined),
});

/** Collects the steps of one run. A step takes the chapter, the backdrop and the frame that were set last. */
export class Walk {
  chapter = '';
  frame?: number;
  private backdrop: Backdrop = {};
  private nets: Iterable<number>;
  private readonly steps: MethodStep[] = [];

  constructor(
    private readonly netlist: Netlist,
    private readonly method: Method,
  ) {
    this.nets = netlist.nets;
  }

  /** `nets` are those that it shows, where that is not all. */
  drawOn(backdrop: Backdrop, nets?: Iterable<number>): void {
    this.backdrop = backdrop;
    this.nets = nets ?? (backdrop.netlist ?? this.netlist).nets;
  }

  /** `paint` is asked at once, so it may read an engine's live state. */
  step(sentence: string, paint: Painter, ...figures: (Figure | undefined)[]): void {
    const { chapter, backdrop, frame } = this;
    const { size } = backdrop.netlist ?? this.netlist;
    const looks = new Map<number, Look>();
    for (const at of backdrop.frames ? Array(backdrop.frames).keys() : [frame ?? 0])
      for (const net of this.nets) {
        const look = paint(net, at);
        if (look) looks.set(at * size + net, look);
      }
    this.steps.push({ ...remark(sentence, ...figures), chapter, backdrop, frame, looks });
  }

  end(verdict: string): Walkthrough {
    return { ...this.method, steps: this.steps, verdict };
  }

  refuse(refusal: string): Walkthrough {
    return { ...this.method, steps: [], refusal };
  }
}
