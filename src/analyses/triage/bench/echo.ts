/**
 * The test bench around the design. A dump's inputs are its answers to the outputs that it saw, so a false X that leaves
 * can come back as an X that looks real. This file keeps such echoes out of the verdicts, and init.ts writes the initial
 * values with which the user's simulator can settle them.
 */

import { namesOf } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { knownInputsFrom, type Run, readFrame, rewritten, shortened } from '../../../circuit/run.ts';
import { X } from '../../../circuit/test.ts';
import type { Recording } from '../../../formats/vcd/read.ts';
import { type Analysis, quietly } from '../../analysis.ts';
import { mergedCauses } from '../causes/merge.ts';
import { TernaryRun } from '../follow/ternary.ts';
import { FRAMES_PER_PAUSE } from '../follow/walker.ts';
import { soundSurvey } from '../memories.ts';
import { Seen } from '../report.ts';
import type { Firsts, Question, Survey, SurveyOptions } from '../survey.ts';
import type { Watch } from '../watch.ts';

/** The nets that the world outside reacts to: the outputs, what a recorded black box reads, and what releases an inout port. */
export function exitsOf({ outputs, recorded = [], cells, cellOf, names, clocks }: Netlist): Watch[] {
  const around = new Set(recorded.flatMap(({ node }) => cells[cellOf[node]] ?? []));
  const read = [...around].flatMap(({ symbol, inputs }) =>
    inputs.filter(({ name, net }) => (symbol === 'black-box' || name.startsWith('EN')) && !clocks.includes(names[net])),
  );
  return Array.from(new Set([...outputs, ...read.map(({ net }) => net)]), (net) => ({ net, when: [] }));
}

/** The run with 0, and with 1, in place of each X that may be an echo. Without any such X, there are none. */
export type Echoless = readonly Run[];

/** By frame, whether an X leaves that is not known to be real. */
function* falseLeaving(netlist: Netlist, question: Question): Analysis<never, Uint8Array> {
  const options = { ...question, watches: exitsOf(netlist), from: 0, engine: 'exact', thorough: true } as const;
  const { overview } = yield* quietly(soundSurvey(netlist, options));
  return overview.map((seen) => seen & (Seen.False | Seen.Undecided));
}

/**
 * An X may be an echo if a false X leaves in its frame or, for a bench that answers at a clock edge, in the one before.
 * If it began so, it may be one for as long as it lasts. So may the answer to an X that an echo has made. An input that
 * the dump lacks is doubted in the same way, and one that is left open is no answer at all.
 */
export function* withoutEchoes(
  netlist: Netlist,
  question: Question,
  { open = [], missing = [] }: Partial<Recording>,
): Analysis<never, Echoless> {
  const { run } = question;
  const names = namesOf(netlist, netlist.inputs);
  const answers = [...names.keys()].filter((input) => !open.includes(names[input]));
  const lacking = [...names.keys()].filter((input) => missing.includes(names[input]));
  const row = new Int32Array(run.width);
  const hasX = (frame: number): boolean => {
    readFrame(run, frame, row);
    return answers.some((input) => row[input] === X);
  };
  let end = Math.min(run.length, knownInputsFrom(run));
  while (end > 0 && !hasX(end - 1)) end--;
  const head = shortened(run, end);
  const leaving = end > 0 ? yield* falseLeaving(netlist, { ...question, run: head }) : new Uint8Array(0);
  const first = leaving.findIndex((seen, frame) => (seen > 0 || leaving[frame - 1] > 0) && hasX(frame));
  if (first < 0 && lacking.length === 0) return [];
  const echoes = new Map<number, readonly number[]>();
  if (first >= 0) {
    // A false X that has mixed with its own echo looks real, and shows for what it is once the echoes are taken away.
    const quiet = rewritten(head, run.width, (entries, frame) => {
      for (const input of frame < first ? [] : answers) entries[input] &= 1;
      return entries;
    });
    const besides = yield* falseLeaving(netlist, { ...question, run: quiet });
    for (let frame = first; frame < end; frame++) leaving[frame] |= besides[frame];
    yield* findEchoes(netlist, head, answers, leaving, echoes);
  }
  return [0, 1].map((value) =>
    rewritten(run, run.width, (entries, frame) => {
      for (const input of [...lacking, ...(echoes.get(frame) ?? [])]) entries[input] = value;
      return entries;
    }),
  );
}

/** Enters in `echoes`, by frame, those of the inputs `answers` whose X may be one. */
function* findEchoes(
  netlist: Netlist,
  run: Run,
  answers: readonly number[],
  leaving: Uint8Array,
  echoes: Map<number, readonly number[]>,
): Generator<undefined, void> {
  const exits = exitsOf(netlist);
  const [recorded, cleared] = [new TernaryRun(netlist), new TernaryRun(netlist)];
  const starts = new Map(run.starts.map(({ frame, init }) => [frame, init]));
  const row = new Int32Array(run.width);
  /** By input, while it stays X: whether that began as an echo. */
  const began = new Map<number, boolean>();
  for (let frame = 0; frame < run.length; frame++) {
    if (starts.has(frame)) for (const one of [recorded, cleared]) one.start(starts.get(frame));
    recorded.step(readFrame(run, frame, row));
    const isAnswer = Boolean(leaving[frame] || leaving[frame - 1]);
    for (const input of answers)
      if (row[input] !== X) began.delete(input);
      else if (!began.has(input)) began.set(input, isAnswer);
    const found = [...began].flatMap(([input, wasEcho]) => (isAnswer || wasEcho ? input : []));
    if (found.length > 0) echoes.set(frame, found);
    for (const input of found) row[input] = 0;
    cleared.step(row);
    if (exits.some(({ net }) => recorded.valueOf(net) === X && cleared.valueOf(net) < X)) leaving[frame] = 1;
    if (frame % FRAMES_PER_PAUSE === 0) yield;
  }
}

const least = (...frames: (number | undefined)[]): number | undefined =>
  frames.reduce((one, other) => (one === undefined || (other !== undefined && other < one) ? other : one), undefined);

/** `found`, in which only those X's stay real that one of `others`, which are of echoless runs, has found real too. */
export function confirmed(netlist: Netlist, found: Survey, others: readonly Survey[]): Survey {
  const firsts = found.firsts.map((own, i): Firsts => {
    const real = least(...others.map((other) => other.firsts[i].real));
    if (own.real === undefined || real === own.real) return own;
    return { ...own, real, undecided: least(own.undecided, own.real), echo: true };
  });
  const real = Math.min(found.counts.real, Math.max(0, ...others.map(({ counts }) => counts.real)));
  const overview = found.overview.map((seen, frame) =>
    seen & Seen.Real && !others.some((other) => other.overview[frame] & Seen.Real)
      ? (seen ^ Seen.Real) | Seen.Undecided
      : seen,
  );
  const counts = { ...found.counts, real, undecided: found.counts.undecided + found.counts.real - real };
  return {
    ...found,
    firsts,
    counts,
    overview,
    realCauses: mergedCauses(
      netlist,
      others.flatMap((other) => other.realCauses),
    ),
  };
}

/** A survey in which an X is real only if it depends on an unknown that is no echo. Its chunks are not yet so. */
export function* surveyBeside(netlist: Netlist, options: SurveyOptions, echoless: Echoless): Analysis<Survey, Survey> {
  const found = yield* soundSurvey(netlist, options);
  if (echoless.length === 0 || found.counts.real === 0) return found;
  const others: Survey[] = [];
  for (const run of echoless) others.push(yield* quietly(soundSurvey(netlist, { ...options, run, probes: undefined })));
  return confirmed(netlist, found, others);
}
