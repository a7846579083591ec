import type { SimEngine } from '../../analyses/unknowns/engines/simulators.ts';
import { type Story, sentenceOf } from '../../analyses/unknowns/story/story.ts';
import type { Assignment, Explanation, NetInFrame } from '../../analyses/unknowns/why/explanation.ts';
import { groupedSources } from '../../analyses/unknowns/why/groups.ts';
import { InputError } from '../../base/errors.ts';
import { counted } from '../../base/wording.ts';
import { findNet } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Test } from '../../circuit/test.ts';
import { CLASS_NAMES } from '../../logic/values/classes.ts';
import { type RunFlags, terminal } from '../run.ts';
import { printJson, printTable } from './print.ts';
import { testNumbered } from './steps.ts';

/** So that the answer fits one screen: the steps that are shown of a longer story, and the largest truth table. */
const MOST_STEPS = 24;
const MOST_ROWS = 16;
const MOST_SOURCES = 12;

interface WhyFlags extends RunFlags {
  readonly engine: SimEngine;
  readonly nodeLimit: number;
  readonly budget?: number;
  readonly test?: number;
  readonly frame?: number;
}

/** The test and the frame that the flags choose: by default, the first test's last frame. */
export function momentOf(
  tests: readonly Test[],
  flags: Pick<WhyFlags, 'test' | 'frame'>,
): { test: Test; frame: number } {
  const test = testNumbered(tests, flags.test);
  const frame = (flags.frame ?? test.frames.length) - 1;
  if (frame >= test.frames.length)
    throw new InputError(`There is no frame ${flags.frame}: the test has ${counted(test.frames.length, 'frame')}.`);
  return { test, frame };
}

export async function explainNet(
  netlist: Netlist,
  tests: readonly Test[],
  name: string,
  flags: WhyFlags,
): Promise<{ test: Test; explanation: Explanation }> {
  const { test, frame } = momentOf(tests, flags);
  const { engine, nodeLimit, budget: conflicts } = flags;
  const options = { test, net: findNet(netlist, name), frame, engine, nodeLimit, conflicts };
  return { test, explanation: await terminal(flags).run('why.explain', netlist, options) };
}

/** What `sim --why` prints. */
export function printExplanation(netlist: Netlist, explanation: Explanation, json = false): void {
  if (json) {
    printJson(documentOf(netlist, explanation));
    return;
  }
  printTable([[explanation.sentence]]);
  if (explanation.story) printStory(explanation.story);
  printEvidence(netlist, explanation);
}

function printStory({ steps }: Story): void {
  if (steps.length < 2) return;
  const rows = steps.map((step, index) => ['', index + 1, sentenceOf(step)]);
  if (steps.length > MOST_STEPS) {
    // The gate where a false X cancels is the point of its story, so the gap keeps clear of it.
    const gap = steps.length - MOST_STEPS;
    const cancel = steps.findIndex(({ kind }) => kind === 'cancel');
    const kept = (index: number): boolean =>
      index < MOST_STEPS / 2 || index >= MOST_STEPS / 2 + gap || index === cancel;
    const left = rows.flatMap((row, index) => (kept(index) ? [row] : kept(index - 1) ? [['', '…', '']] : []));
    rows.splice(0, rows.length, ...left);
  }
  console.log();
  printTable(rows);
  if (steps.length > MOST_STEPS) console.log(`  --json has all ${steps.length} steps, and render --why draws them.`);
}

function printEvidence(netlist: Netlist, { sources, assignments, truthTable, net }: Explanation): void {
  if (sources.length === 0) return;
  if (truthTable && truthTable.length <= MOST_ROWS) {
    const bits = (row: number): number[] => sources.map((_, i) => (row >> (sources.length - 1 - i)) & 1);
    console.log();
    printTable([
      [...sources.map(({ name }) => name), '|', netlist.names[net]],
      ...truthTable.map((value, row) => [...bits(row), '|', value]),
    ]);
  } else if (assignments) {
    const groups = groupedSources(sources);
    const bits = ({ values }: Assignment, members: readonly number[]): string => members.map((i) => values[i]).join('');
    console.log('\nTwo assignments that disagree:');
    printTable([
      ...groups
        .slice(0, MOST_SOURCES)
        .map(({ name, members }) => ['', name, ...assignments.map((one) => bits(one, members))]),
      ...(groups.length > MOST_SOURCES ? [['', `… --json has all ${sources.length}`]] : []),
      ['', `→ ${netlist.names[net]}`, ...assignments.map(({ result }) => String(result))],
    ]);
  }
}

function documentOf(netlist: Netlist, explanation: Explanation): object {
  const { engineClass, trueClass, settledBy, sentence, sources, doubtful, paths, assignments, cancelsAt } = explanation;
  const { hidden } = explanation;
  const place = ({ net, frame }: NetInFrame): object => ({ net: netlist.names[net], frame: frame + 1 });
  return {
    ...place(explanation),
    class: CLASS_NAMES[engineClass],
    trueClass: CLASS_NAMES[trueClass],
    settledBy,
    hidden: hidden && { shown: `${hidden.shown}`, ...hidden.hider, frame: hidden.hider && hidden.hider.frame + 1 },
    sentence,
    sources: sources.map((source) => ({ name: source.name, kind: source.record.kind, ...place(source) })),
    doubtful,
    paths: paths.map((path) => path.map(place)),
    assignments,
    cancelsAt: cancelsAt && place(cancelsAt),
    truthTable: explanation.truthTable,
    story: explanation.story?.steps.map((step) => ({
      kind: step.kind,
      ...place(step),
      since: step.since + 1,
      class: CLASS_NAMES[step.netClass],
      inputs: step.inputs.map((input) => ({
        ...place(input),
        class: CLASS_NAMES[input.netClass],
        step: input.step === undefined ? undefined : input.step + 1,
      })),
      sentence: sentenceOf(step),
    })),
  };
}
