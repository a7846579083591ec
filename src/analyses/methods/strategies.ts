// Krieger, Becker and Keim, section IV: the detection function, which is the set of pairs of a good and a faulty start
// that have given the same response so far. Each strategy strikes pairs out by a rule of its own.
import { counted, listed } from '../../base/wording.ts';
import type { Fault } from '../../circuit/faults.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { observationName } from '../../circuit/observations.ts';
import type { Test } from '../../circuit/test.ts';
import { Evaluator } from '../../logic/values/evaluator.ts';
import { functionSystem } from '../../logic/values/functions.ts';
import { subscript, unknownNames } from '../../logic/values/names.ts';
import { assigned } from '../../logic/values/ternary.ts';
import { Bdd } from '../../solvers/bdd/bdd.ts';
import { modelCount } from '../../solvers/bdd/operations.ts';
import type { Analysis } from '../analysis.ts';
import { simulatorFor } from '../faults/batch.ts';
import { noFindings, STRATEGIES, type Strategy } from '../faults/findings.ts';
import { DEFAULT_TOTAL_NODES } from '../faults/simulate.ts';
import { type AppliedTest, observedAt } from '../faults/symbolic/applied-test.ts';
import { scheduleFor } from '../faults/symbolic/bdd-schedule.ts';
import { BddSweep } from '../faults/symbolic/bdd-sweep.ts';
import { bitsOf, type Figure, grid, list, table } from './common/figures.ts';
import { allNamed, faultWords, netAt, pairLook, withMark, withSite } from './common/looks.ts';
import { obstacleTo, type Painter, TOO_LARGE, Walk, type Walkthrough } from './common/walk.ts';

const METHOD = { title: 'SOT, rMOT and MOT', credit: 'Krieger et al.', sample: 'paper-krieger' };

const NAMES: Readonly<Record<Strategy, string>> = { sot: 'SOT', rmot: 'rMOT', mot: 'MOT' };

const RULES: Readonly<Record<Strategy, string>> = {
  sot: 'SOT (single observation time) has no memory. It strikes out all pairs at once, but only when one output is a constant in the good circuit and the opposite constant in the faulty one.',
  rmot: 'Restricted MOT (rMOT) looks only at outputs that are constant in the good circuit. It strikes out each faulty start that gets one wrong, a whole column, and remembers that.',
  mot: 'MOT (multiple observation time) looks at every output. It strikes out each single pair whose outputs differ, and remembers that.',
};

const words = (some: readonly Strategy[]): string => listed(some.map((strategy) => NAMES[strategy]));

const MOST_UNKNOWNS = 12;
const MOST_IN_GRID = 3;
const MOST_FRAMES = 256;
/** After so many, a frame gets a step only if it strikes something out. */
const FIRST_FRAMES = 4;

/** The pairs that are left after a frame. */
interface Standing {
  readonly pairs: number;
  readonly figure: Figure;
}

function standingOf(
  strategy: Strategy,
  unknowns: number,
  pairs: number,
  agrees: (good: number, faulty: number) => boolean,
): Standing {
  const title = `${NAMES[strategy]}: ${pairs.toLocaleString('en')} left`;
  if (unknowns > MOST_IN_GRID) return { pairs, figure: list(title, [`of ${counted(4 ** unknowns, 'pair')}`]) };
  return {
    pairs,
    figure: grid(title, 'p \\ q', [unknowns, unknowns], (good, faulty) =>
      agrees(good, faulty) ? { text: '=', tone: 'on' } : { text: '', tone: 'off' },
    ),
  };
}

/** By frame, until the fault is detected. A start is a number, whose highest bit is the first unknown. */
function* sweep(applied: AppliedTest, strategy: Strategy): Analysis<never, Standing[]> {
  const bdd = new Bdd();
  const share = DEFAULT_TOTAL_NODES / 4;
  const unknowns = applied.test.unknowns.length;
  const own = { ...applied, strategy, found: noFindings(1) };
  const run = new BddSweep(own, yield* scheduleFor(own, bdd, share), bdd, share, [{ fault: 0, goal: strategy }]);
  const standings: Standing[] = [];
  run.onFrame = (agreement) => {
    const agrees = (good: number, faulty: number): boolean => {
      let edge = agreement;
      while (edge > 1) {
        const variable = bdd.variableOf(edge);
        // Only MOT has variables for both circuits. The others speak of the faulty one alone.
        const start = strategy === 'mot' && variable % 2 === 0 ? good : faulty;
        edge =
          (start >> (unknowns - 1 - run.good.variables.indexOf(variable & ~1))) & 1 ? bdd.high(edge) : bdd.low(edge);
      }
      return edge === 1;
    };
    standings.push(standingOf(strategy, unknowns, Number(modelCount(bdd, agreement, 2 * unknowns)), agrees));
  };
  yield* run.run();
  return standings;
}

/** One bit of the start p or q. */
const bitName = (letter: string, bit: number, bits: number): string => letter + (bits > 1 ? subscript(bit + 1) : '');

/** Each net as good/faulty, where each is a constant, one bit of its circuit's start, or else X. */
function functionPainter({ netlist, test, faults }: AppliedTest): Painter {
  const bdd = new Bdd();
  const evaluator = new Evaluator(
    netlist,
    functionSystem(bdd, (unknown) => bdd.variable(unknown)),
  );
  const [good, faulty] = [[], faults].map((present) =>
    Array.from(evaluator.frames(test, present), (values) => values.slice()),
  );
  const spell = (edge: number, letter: string): string => {
    if (edge < 2) return `${edge}`;
    if (bdd.size(edge, 1) > 1) return 'X';
    return `${bdd.low(edge) ? '¬' : ''}${bitName(letter, bdd.variableOf(edge), test.unknowns.length)}`;
  };
  return withSite(netlist, faults[0], (net, frame) => {
    const [one, other] = [good[frame][net], faulty[frame][net]];
    return pairLook(one, other, [spell(one, 'p'), spell(other, 'q')]);
  });
}

/** By frame, what each start shows at the outputs. */
function responseTables(applied: AppliedTest, scan: readonly number[]): Figure[] {
  const { netlist, test, faults } = applied;
  const unknowns = test.unknowns.length;
  if (unknowns > MOST_IN_GRID || applied.observations.last.length > 8) return [];
  const responses = Array.from({ length: 2 ** unknowns }, (_, start) => {
    const evaluator = new Evaluator(
      netlist,
      assigned((unknown) => (start >> (unknowns - 1 - unknown)) & 1),
    );
    return [[], faults].map((present) =>
      Array.from(evaluator.frames(test, present), (values, frame) =>
        observedAt(applied, frame)
          .map((node) => values[node])
          .join(''),
      ),
    );
  });
  return test.frames.map((_, frame) =>
    table(
      `Outputs: ${Array.from(observedAt(applied, frame), (_, at) => observationName(netlist, scan, at)).join(', ')}`,
      [
        ['start', 'good', 'faulty'],
        ...responses.map(([good, faulty], start) => [bitsOf(start, unknowns), good[frame], faulty[frame]]),
      ],
      'both',
    ),
  );
}

export function* strategies(
  netlist: Netlist,
  { test, fault, scan }: { test: Test; fault: Fault; scan: readonly number[] },
): Analysis<never, Walkthrough> {
  const walk = new Walk(netlist, METHOD);
  const obstacle =
    obstacleTo(netlist, netlist.nets.length) ?? (test.frames.length > MOST_FRAMES ? TOO_LARGE : undefined);
  if (obstacle) return walk.refuse(obstacle);
  const [applied] = simulatorFor(netlist, scan).appliedTests([test], [fault], noFindings(1), {}, () => true);
  if (!applied)
    return walk.refuse('This test has no unknowns, so there is only one start, and the three strategies are the same.');
  // Subscripts number the bits of p and q here, so a name gets its frame only where the frames differ.
  const { unknowns, frames } = applied.test;
  const names = unknownNames(netlist, {
    ...applied.test,
    frames: unknowns.some(({ frame }) => frame > 0) ? frames : frames.slice(0, 1),
  });
  if (names.length > MOST_UNKNOWNS) return walk.refuse(TOO_LARGE);
  const runs: Standing[][] = [];
  for (const strategy of STRATEGIES) runs.push(yield* sweep(applied, strategy));
  const opening = STRATEGIES.map((strategy) => standingOf(strategy, names.length, 4 ** names.length, () => true));
  const after = (frame: number): Standing[] =>
    frame < 0 ? opening : runs.map((run) => run[Math.min(frame, run.length - 1)]);
  const figures = (frame: number): Figure[] => after(frame).map(({ figure }) => figure);
  const paint = functionPainter(applied);
  const responses = responseTables(applied, scan);

  walk.chapter = 'pairs';
  walk.frame = 0;
  walk.step(
    `Nobody knows the start, ${allNamed(names)}. Call it p in a good chip, and q in a chip with ${faultWords(netlist, fault)}.${names.length > 1 ? ' The table numbers their bits.' : ''} Wires show good/faulty values, which BDDs hold as functions of p and q.`,
    paint,
    table(
      'The bits of a start',
      [
        ['', 'good', 'faulty'],
        ...names.map((name, bit) => [name, ...['p', 'q'].map((letter) => bitName(letter, bit, names.length))]),
      ],
      'both',
    ),
  );
  walk.step(
    `${names.length > MOST_IN_GRID ? 'The method keeps each' : 'Each cell is a'} pair of a good start p and a faulty start q whose outputs have agreed so far. While one is left, a faulty chip can pass for a good one. The fault is detected when none is.`,
    paint,
    ...figures(-1),
  );
  for (const [at, strategy] of STRATEGIES.entries()) walk.step(RULES[strategy], paint, opening[at].figure);

  walk.chapter = 'frames';
  const last = Math.max(...runs.map((run) => run.length)) - 1;
  let told = -1;
  for (let frame = 0; frame <= last; frame++) {
    const struck = after(frame).map(({ pairs }, at) => after(frame - 1)[at].pairs - pairs);
    if (frame >= FIRST_FRAMES && !struck.some(Boolean)) continue;
    const left = after(frame).map(({ pairs }) => pairs);
    const those = (test: (at: number) => boolean, one: string, several: string): string[] => {
      const some = STRATEGIES.filter((_, at) => test(at));
      return some.length > 0 ? [`${words(some)} ${some.length > 1 ? several : one}.`] : [];
    };
    const moves = [
      ...those((at) => struck[at] === 0 && left[at] > 0, 'strikes out nothing', 'strike out nothing'),
      ...STRATEGIES.flatMap((strategy, at) =>
        struck[at] > 0 && left[at] > 0 ? `${NAMES[strategy]} strikes out ${counted(struck[at], 'pair')}.` : [],
      ),
      ...those(
        (at) => struck[at] > 0 && left[at] === 0,
        'strikes out all that it has left',
        'strike out all that they have left',
      ),
    ];
    const outputs = new Set(Array.from(observedAt(applied, frame), (node) => netAt(netlist, node)));
    walk.frame = frame;
    walk.step(
      `${frame > told + 1 ? 'Nothing changes until' : 'The lit outputs are compared in'} frame ${frame + 1}. ${moves.join(' ')}`,
      withMark(paint, 'path', (net) => outputs.has(net)),
      responses[frame],
      ...figures(frame),
    );
    told = frame;
  }

  walk.chapter = 'verdict';
  walk.frame = last;
  const detecting = STRATEGIES.filter((_, at) => after(last)[at].pairs === 0);
  const others = STRATEGIES.filter((strategy) => !detecting.includes(strategy));
  walk.step(
    [
      detecting.length > 0 &&
        `No pair is left under ${words(detecting)}, so there the test detects the fault, whatever the two starts are.`,
      others.length > 0 && `Under ${words(others)} some pairs are left at the end, so there it is not detected.`,
    ]
      .filter(Boolean)
      .join(' '),
    paint,
    ...figures(last),
  );
  return walk.end(detecting.join(' '));
}
