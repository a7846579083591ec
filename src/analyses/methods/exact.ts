// The exact engine: what settled one X. A run without searches shows what structure and samples
// settle by themselves, and Why has the evidence.

import { listed } from '../../base/wording.ts';
import { type Netlist, Role } from '../../circuit/netlist.ts';
import { isSource } from '../../circuit/op.ts';
import { startingState } from '../../circuit/written.ts';
import { ExactRun } from '../../logic/reduced/run.ts';
import { CLASS_NAMES, isFex, NetClass } from '../../logic/values/classes.ts';
import { Evaluator } from '../../logic/values/evaluator.ts';
import { shownName } from '../../logic/values/names.ts';
import { assigned } from '../../logic/values/ternary.ts';
import type { Analysis } from '../analysis.ts';
import { marked } from '../phrases.ts';
import { SIMULATORS } from '../unknowns/engines/simulators.ts';
import { explain } from '../unknowns/why/explain.ts';
import type { Assignment, Explanation } from '../unknowns/why/explanation.ts';
import { bitsOf, type Figure, lit, table } from './common/figures.ts';
import { allNamed, valueLook, withMark } from './common/looks.ts';
import { type NetQuestion, obstacleToTrail, Trail } from './common/trail.ts';
import { type Painter, Walk, type Walkthrough } from './common/walk.ts';

const METHOD = { title: 'What settled this X', sample: 'trichotomy' };

const MOST_LISTED = 3;
const [MOST_SAMPLED, SAMPLES_SHOWN] = [6, 8];

/** The engine up to the frame in question, with all its searches turned off: it only shares gates, and samples them. */
function* withoutSearch(netlist: Netlist, { test, frame }: NetQuestion): Analysis<never, ExactRun> {
  const run = new ExactRun(netlist, { constantPatience: 0, twinPatience: 0 });
  run.start(startingState(netlist, test.init));
  for (const row of test.frames.slice(0, frame + 1)) yield* run.advance(row);
  return run;
}

/** The first of the engine's own random assignments, at the last of `nets` and at a few others. */
function sampleTable(run: ExactRun, nets: readonly number[]): Figure {
  const rows = nets.map((net, at) => {
    const word = run.graph.kernel.sampleWord(run.literalOf(net), 0);
    const bits = Array.from({ length: SAMPLES_SHOWN }, (_, lane) =>
      lit(`${(word >> lane) & 1}`, at === nets.length - 1),
    );
    return [shownName(run.netlist, net), ...bits];
  });
  return table('The first few assignments', rows, 'none');
}

function assignmentTable(name: string, { sources }: Explanation, rows: readonly Assignment[]): Figure {
  const differs = (at: number): boolean => rows.some(({ values }) => values[at] !== rows[0].values[at]);
  return table(
    'Assignments',
    [
      [name, ...rows.map(({ result }) => lit(`${result}`))],
      ...sources.map((source, at) => [source.name, ...rows.map(({ values }) => lit(`${values[at]}`, differs(at)))]),
    ],
    'none',
  );
}

function truthTableOf(name: string, { sources, truthTable }: Explanation): Figure | undefined {
  if (!truthTable || sources.length > MOST_LISTED) return undefined;
  const rows = truthTable.map((value, row) => [...bitsOf(row, sources.length), lit(`${value}`)]);
  return table('What the proof covers', [[...sources.map((source) => source.name), name], ...rows]);
}

export function* exact(netlist: Netlist, options: NetQuestion & { conflicts?: number }): Analysis<never, Walkthrough> {
  const walk = new Walk(netlist, METHOD);
  const obstacle = obstacleToTrail(netlist, options);
  if (obstacle) return walk.refuse(obstacle);
  const trail = new Trail(netlist, { ...options, net: options.net ?? new Trail(netlist, options).end.net });
  const { end, endWords: it, test } = trail;
  const name = shownName(netlist, end.net);
  const effort = { nodeLimit: 0, conflicts: options.conflicts };
  let final: Uint8Array = new Uint8Array(0);
  for (const result of SIMULATORS.exact(netlist, effort)(test)) {
    final = result?.classes ?? final;
    yield;
  }
  const verdict = final[end.net];
  const show = (paint: Painter): Painter => withMark(trail.after(Infinity, paint), 'focus', (net) => net === end.net);
  const classes = (classOf: (net: number) => number): Painter =>
    show((net) => ({ netClass: classOf(net) as NetClass }));

  trail.begin(walk);
  trail.turnTo(walk, end.frame);
  walk.chapter = 'three values';
  const first = 'The exact engine tries the cheapest means first: an ordinary simulation with 0, 1 and X.';
  if (verdict < NetClass.Pex) {
    walk.step(
      `${first} That already gives ${verdict} for ${it}, so there is nothing to settle.`,
      classes(() => NetClass.Pex),
    );
    return walk.end(CLASS_NAMES[verdict]);
  }
  walk.step(
    `${first} That leaves ${it} as X. It is a real X if it can be both 0 and 1, and a false X if it cannot.`,
    classes(() => NetClass.Pex),
  );

  walk.chapter = 'structure';
  const why = yield* explain(netlist, { ...options, ...end, ...effort, engine: 'exact' });
  const run = yield* withoutSearch(netlist, options);
  const early = run.classes();
  const byStructure = (net: number): number => (isFex(early[net]) ? early[net] : NetClass.Pex);
  const rebuilt =
    'Each unknown becomes a variable, and the gates that give X are rebuilt from ANDs and NOTs. Equal gates are shared, and an AND of something and its own inverse becomes 0.';
  if (isFex(early[end.net])) {
    walk.step(`${rebuilt} That makes ${it} a constant.`, classes(byStructure));
    walk.step(
      `So ${it} is a false X, always ${verdict & 1}. Structure alone settled it, with no search.`,
      classes(byStructure),
    );
    return walk.end(CLASS_NAMES[verdict]);
  }
  walk.step(`${rebuilt} That does not make ${it} a constant.`, classes(byStructure));

  walk.chapter = 'assignments';
  const random =
    'Next, many random assignments of the unknowns are simulated at once. Each wire that takes both values is a real X.';
  const sampled = classes((net) => early[net]);
  const starts = trail.cone[end.frame].filter(
    (net) => isSource(netlist.op[net]) && netlist.role[net] === Role.Net && net !== end.net,
  );
  const isSampled = early[end.net] === NetClass.Rex;
  walk.step(
    `${random} ${it} ${isSampled ? 'is one of them' : 'never changes, but that proves nothing'}.`,
    sampled,
    sampleTable(run, [...starts.slice(0, MOST_SAMPLED), end.net]),
  );
  const settled = classes((net) => final[net]);
  if (verdict === NetClass.Rex) {
    if (!isSampled)
      walk.step(`So a SAT solver searches for an assignment that gives ${it} its other value, and finds one.`, sampled);
    for (const [index, { values, result }] of (why.assignments ?? []).entries()) {
      const given = new Map(why.sources.map(({ unknown }, at) => [unknown, values[at]]));
      let simulated: Int32Array = new Int32Array(0);
      for (const frame of new Evaluator(
        netlist,
        assigned((unknown) => given.get(unknown) ?? 0),
      ).frames(test))
        simulated = frame;
      const settings = why.sources.map((source, at) => marked(`${source.name}=${values[at]}`));
      walk.step(
        index === 0
          ? `For example, with ${listed(settings, 4)}, ${it} is ${result}.`
          : `Change only to ${settings[0]}, and it is ${result}.`,
        show((net) => ({ ...valueLook(simulated[net]), mark: 'path' })),
        assignmentTable(name, why, why.assignments?.slice(0, index + 1) ?? []),
      );
    }
    walk.step(
      `So ${it} is a real X. Two assignments that give different values settled it.`,
      settled,
      why.assignments && assignmentTable(name, why, why.assignments),
    );
    return walk.end(CLASS_NAMES[verdict]);
  }

  walk.chapter = 'proof';
  if (!isFex(verdict)) {
    walk.step(
      `The solvers search for its other value, and their budget runs out. So ${it} stays unresolved: it is never guessed.`,
      settled,
    );
    return walk.end(CLASS_NAMES[verdict]);
  }
  walk.step(
    `So a solver is asked whether any values of ${allNamed(why.sources.map((source) => source.name)) || 'the unknowns'} make it ${1 - (verdict & 1)}. It assumes that they do, and shows that every case ends in a contradiction.`,
    sampled,
    truthTableOf(name, why),
  );
  walk.step(`So ${it} is a false X, always ${verdict & 1}. A proof settled it.`, settled, truthTableOf(name, why));
  return walk.end(CLASS_NAMES[verdict]);
}
