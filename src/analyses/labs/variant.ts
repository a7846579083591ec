// A hand-in is marked against the variant made anew, so no draw and no rule in this file may ever change.
import { InputError } from '../../base/errors.ts';
import { Random } from '../../base/random.ts';
import { times } from '../../base/times.ts';
import { collapsedFaults, faultName } from '../../circuit/faults.ts';
import { withXSourcesNamed } from '../../circuit/graph.ts';
import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Document } from '../../document/document.ts';
import type { Lab } from '../../document/lab.ts';
import { type Step, stepSchema } from '../../document/lesson.ts';
import { withNames } from '../../document/mentions.ts';
import { hasState, testsOf } from '../../document/stimulus.ts';
import { formatOf } from '../../formats/detect.ts';
import type { Analysis } from '../analysis.ts';
import type { VariantOptions } from '../exercises/variant.ts';
import { Status } from '../faults/findings.ts';
import { statusesOf } from './pattern-goals.ts';
import { repairExercise } from './repair.ts';

export type LabStep = Step & { readonly document: Document; readonly question: Lab };

const LETTERS = [...'abcdefghkmnprstuvw'];
const WORD = /[A-Za-z0-9]+/g;
const TRIED_TESTS = 16;
const TRIED_FAULTS = 64;
const LONGEST_TEST = 16;

/**
 * Gives the inputs that are single letters other letters, in the names that are made from them too, such as `not_s`. The
 * circuit is the same but for its names, so the author's proof holds, and another student's answer does not fit.
 */
function relettered(netlist: Netlist, step: LabStep, random: Random): LabStep {
  const { circuit } = step.document;
  if (formatOf(circuit) !== 'bench' || circuit.text.includes('"')) return step;
  const text = circuit.text.replace(/[ \t]*#.*/g, '').trimStart();
  const own = namesOf(netlist, netlist.inputs).filter((name) => LETTERS.includes(name));
  const taken = new Set(text.match(WORD));
  withNames(stepSchema, step, (name, kind) => {
    if (kind !== 'row') taken.add(name);
    return name;
  });
  const free = LETTERS.filter((letter) => own.includes(letter) || !taken.has(letter));
  const drawn = new Map(random.sample(free, own.length).map((letter, at) => [own[at], letter]));
  if (drawn.size === 0) return step;
  const respell = (name: string): string => name.replace(WORD, (word) => drawn.get(word) ?? word);
  const renamed = withNames(stepSchema, step, respell) as LabStep;
  return { ...renamed, document: { ...renamed.document, circuit: { ...circuit, text: respell(text) } } };
}

/** Where the lab is to detect one fault: another, which a few random tests of the allowed length detect, but not most. */
function* withOtherFault(given: Netlist, step: LabStep, random: Random): Analysis<never, LabStep> {
  const { document: start, question: lab } = step;
  const [goal, ...others] = lab.goals.filter(({ kind }) => kind !== 'frames');
  if (goal?.kind !== 'detects' || others.length > 0) return step;
  const netlist = withXSourcesNamed(given, start.xSources);
  const most = Math.min(LONGEST_TEST, ...lab.goals.flatMap((each) => (each.kind === 'frames' ? each.most : [])));
  const faults = random.sample(collapsedFaults(netlist), TRIED_FAULTS);
  const own = testsOf(netlist, start.stimulus);
  const atStart = yield* statusesOf(netlist, own, faults, goal.strategy);
  const hits = faults.map(() => 0);
  for (let tried = 0; tried < TRIED_TESTS; tried++) {
    const frames = times(hasState(netlist) ? most : 1, () => netlist.inputs.map(() => random.below(2)));
    for (const [at, status] of (yield* statusesOf(netlist, [{ ...own[0], frames }], faults, goal.strategy)).entries())
      if (status === Status.Detected) hits[at]++;
  }
  const found = faults.find((_, at) => atStart[at] !== Status.Detected && hits[at] > 0 && hits[at] <= TRIED_TESTS / 4);
  if (!found) return step;
  const fault = faultName(netlist, found);
  const retold = (text: string): string => text.replaceAll(goal.fault, () => fault);
  const goals = lab.goals.map((each) => (each === goal ? { ...goal, fault } : each));
  return { ...step, text: retold(step.text), question: { ...lab, prompt: retold(lab.prompt), goals } };
}

/** One student's own step of a lab in homework. `netlist` is the step's, with no net marked. */
export function* labVariant(netlist: Netlist, { step, seed, varied }: VariantOptions): Analysis<never, LabStep> {
  const whole = step.repair ? { ...step, document: repairExercise(step.repair, seed).document } : step;
  if (!whole.document) throw new InputError('A step of homework needs its whole document.');
  if (step.repair || !varied) return whole as LabStep;
  const random = new Random(seed);
  return relettered(netlist, yield* withOtherFault(netlist, whole as LabStep, random), random);
}
