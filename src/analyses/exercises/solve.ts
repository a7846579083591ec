import { InputError, quoted } from '../../base/errors.ts';
import { Random } from '../../base/random.ts';
import { findNet } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { X } from '../../circuit/test.ts';
import type { Answer } from '../../document/hand-in.ts';
import { NEVER, type Question } from '../../document/lesson.ts';
import type { Stimulus } from '../../document/stimulus.ts';
import { CLASS_NAMES, ENGINES, isFex, NetClass } from '../../logic/values/classes.ts';
import type { Analysis } from '../analysis.ts';
import { ExerciseSetting, type Posed } from './setting.ts';

export type InputsQuestion = Extract<Question, { kind: 'inputs' }>;

/** How many settings of the inputs are tried. Up to 7 free inputs, that is all of them. */
const TRIES = 3 ** 7 + 2 ** 7;

const hasValue = (netClass: number): boolean => netClass < NetClass.Pex || isFex(netClass);

export function meets(goal: InputsQuestion['goal'], netClass: number): boolean {
  if (goal === 'fex') return isFex(netClass);
  if (goal === 'rex') return netClass === NetClass.Rex;
  return hasValue(netClass) && (goal === 'known' || Number(goal) === (netClass & 1));
}

/** Tries 0 and 1 before X, for an answer without needless unknowns teaches more. */
function* findInputs(setting: ExerciseSetting, { net: name, goal, keep }: InputsQuestion): Analysis<never, Stimulus> {
  const { netlist, posed, test, frame } = setting;
  const net = findNet(netlist, name);
  const frames = test.frames.map((vector) => vector.slice());
  const columns = [...netlist.inputs.keys()].filter((column) => !keep.includes(netlist.names[netlist.inputs[column]]));
  const entries = frames.slice(0, frame + 1).flatMap((vector) => columns.map((column) => ({ vector, column })));
  const random = new Random(1);
  for (const base of [2, X + 1]) {
    const all = base ** entries.length;
    for (let attempt = 0; attempt < Math.min(all, TRIES); attempt++) {
      for (const [i, { vector, column }] of entries.entries())
        vector[column] = all <= TRIES ? Math.floor(attempt / base ** i) % base : random.below(base);
      if (!meets(goal, (yield* setting.classes(posed.settings.engine, { ...test, frames }))[frame][net])) continue;
      return setting.stimulusWith(frames);
    }
  }
  throw new InputError(`No inputs were found that do this to ${quoted(name)}.`);
}

/** Computes a right answer. */
export function* solve(netlist: Netlist, posed: Posed): Analysis<never, Answer> {
  const setting = new ExerciseSetting(netlist, posed);
  const { question } = posed;
  if (question.kind === 'inputs') return { stimulus: yield* findInputs(setting, question) };
  const truth = yield* setting.truth();
  if (question.kind === 'mark') {
    const nets = netlist.nets.filter((net) => meets(question.target, truth[net]));
    return { nets: Array.from(nets, (net) => netlist.names[net]) };
  }
  const net = findNet(netlist, question.net);
  if (question.kind === 'class')
    return { option: hasValue(truth[net]) ? `${truth[net] & 1}` : CLASS_NAMES[truth[net]] };
  if (question.kind === 'frame') {
    const first = (yield* setting.classes(posed.settings.engine)).findIndex((classes) => hasValue(classes[net]));
    return { option: first < 0 ? NEVER : `${first + 1}` };
  }
  for (const engine of ENGINES)
    if (hasValue((yield* setting.classes(engine))[setting.frame][net])) return { option: engine };
  return { option: NEVER };
}
