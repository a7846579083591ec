/**
 * Exercises: questions about the unknowns of a document. The engines solve them, mark an answer, and hint at what is
 * wrong with it. For homework they also make each student's variant, and mark a whole class at once.
 */
import { InputError } from '../../base/errors.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { bindTest, type Test } from '../../circuit/test.ts';
import type { Document, Settings } from '../../document/document.ts';
import type { Question } from '../../document/lesson.ts';
import { aligned, hasState, type Stimulus, sequenceReader } from '../../document/stimulus.ts';
import { writeRow } from '../../formats/patterns/patterns.ts';
import { NetClass } from '../../logic/values/classes.ts';
import type { Analysis } from '../analysis.ts';
import { SIMULATORS } from '../unknowns/engines/simulators.ts';
import { explain } from '../unknowns/why/explain.ts';
import type { Explanation } from '../unknowns/why/explanation.ts';

/** A question about unknowns, and the parts of the document that it is asked of. */
export interface Posed extends Pick<Document, 'stimulus' | 'settings' | 'view'> {
  readonly question: Exclude<Question, { kind: 'choice' | 'quiz' | 'lab' }>;
}

/** The test and the frame that a question is about, with the engines at hand. */
export class ExerciseSetting {
  readonly test: Test;
  /** In `test`. */
  readonly frame: number;
  /** Where `test` lies in the stimulus. */
  readonly place: { readonly sequence: number; readonly offset: number };

  constructor(
    readonly netlist: Netlist,
    readonly posed: Posed,
    stimulus: Stimulus = posed.stimulus,
  ) {
    const sequence = Math.min(posed.view.sequence, stimulus.sequences.length - 1);
    const { init, frames } = stimulus.sequences[sequence];
    const shown = Math.min(posed.view.frame, frames.length - 1);
    const offset = hasState(netlist) ? 0 : shown;
    this.test = sequenceReader(netlist, stimulus)({ init, frames: hasState(netlist) ? frames : [frames[shown]] });
    this.frame = shown - offset;
    this.place = { sequence, offset };
  }

  /** The document's stimulus, with `frames` in place of the test's. */
  stimulusWith(frames: readonly Int32Array[]): Stimulus {
    const { netlist, posed, place, test } = this;
    const stimulus = aligned(netlist, posed.stimulus);
    const sequence = stimulus.sequences[place.sequence];
    const rows = frames.map((vector) => writeRow(vector, test.names));
    const changed = { ...sequence, frames: sequence.frames.toSpliced(place.offset, rows.length, ...rows) };
    return { ...stimulus, sequences: stimulus.sequences.with(place.sequence, changed) };
  }

  /** By frame, then by node. */
  *classes(engine: Settings['engine'], test = this.test): Analysis<never, Uint8Array[]> {
    const frames: Uint8Array[] = [];
    for (const result of SIMULATORS[engine](this.netlist, this.posed.settings)(bindTest(this.netlist, test))) {
      if (result) frames.push(result.classes);
      yield;
    }
    return frames;
  }

  /** The true classes in the frame asked about. Nobody is marked against a guess. */
  *truth(): Analysis<never, Uint8Array> {
    const classes = (yield* this.classes('exact'))[this.frame];
    if (this.netlist.nets.some((net) => classes[net] === NetClass.Pex))
      throw new InputError('This question cannot be marked: the exact engine leaves some nets undecided.');
    return classes;
  }

  why(net: number, engine: Settings['engine'] = 'exact', frame = this.frame): Analysis<never, Explanation> {
    return explain(this.netlist, { test: this.test, net, frame, engine, nodeLimit: this.posed.settings.nodeLimit });
  }
}
