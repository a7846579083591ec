// Dehbashi et al.: can an X ever reach an observation point? Two copies of the circuit turn that into a question for
// the model checker, which answers with a trace or an invariant.
import { counted, listed } from '../../base/wording.ts';
import { faninCone } from '../../circuit/graph.ts';
import { positionsOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { stateName } from '../../circuit/written.ts';
import { NetClass } from '../../logic/values/classes.ts';
import type { Analysis } from '../analysis.ts';
import { marked, named } from '../phrases.ts';
import { checkPoints } from '../verify/check-points.ts';
import type { StateFact } from '../verify/encode.ts';
import { liveSources, problemFor, reachOf, type XProblem } from '../verify/problem.ts';
import { replay, type Trace } from '../verify/trace.ts';
import { DEFAULT_BUDGET, DEFAULT_DEPTH, type VerifyOptions } from '../verify/verify.ts';
import { Copies } from './common/copies.ts';
import { list, lit, table } from './common/figures.ts';
import { allNamed, blank, netAt, valueLook, withMark } from './common/looks.ts';
import { obstacleTo, type Painter, Walk, type Walkthrough } from './common/walk.ts';

const METHOD = { title: 'Proving that no X gets out', credit: 'Dehbashi et al.', sample: 'paper-dehbashi' };

/** Of a longer trace, the frames in the middle are folded. */
const [FIRST_FRAMES, LAST_FRAMES] = [4, 8];

const MOST_SIMPLIFIED = 200;

interface Drawn {
  readonly netlist: Netlist;
  /** What a net is a copy of. The XOR at the end is none. */
  originOf(net: number): { node: number; copy: number } | undefined;
}

/** One line of an invariant, from a set of states that never occurs. `spell` sets a name. */
function lineOf(netlist: Netlist, never: readonly StateFact[], spell = (name: string): string => name): string {
  const words = ({ flipFlop, of, value }: StateFact): string =>
    `${spell(stateName(netlist, flipFlop))} ${of === 'bit' ? `is ${value}` : value ? 'differs' : 'is the same in both'}`;
  // A doubt makes the best conclusion, for it is what the proof is about.
  const last = never.find(({ of, value }) => of === 'doubt' && value) ?? never[never.length - 1];
  const conclusion = words({ ...last, value: 1 - last.value });
  const conditions = never.filter((fact) => fact !== last).map(words);
  return conditions.length > 0 ? `if ${listed(conditions, Infinity)}, ${conclusion}` : conclusion;
}

/** The same states in fewer words. A fact goes where another set covers its opposite, and so does a set within another. */
export function simplified(given: readonly StateFact[][]): StateFact[][] {
  const has = (set: readonly StateFact[], { flipFlop, of }: StateFact, value: number): boolean =>
    set.some((fact) => fact.flipFlop === flipFlop && fact.of === of && fact.value === value);
  const isWithin = (set: readonly StateFact[], other: readonly StateFact[], flipped?: StateFact): boolean =>
    other.every((fact) =>
      has(set, fact, fact.flipFlop === flipped?.flipFlop && fact.of === flipped.of ? 1 - fact.value : fact.value),
    );
  const sets = given.slice(0);
  if (sets.length > MOST_SIMPLIFIED) return sets;
  for (const at of sets.keys())
    for (const fact of sets[at])
      if (sets.some((other) => has(other, fact, 1 - fact.value) && isWithin(sets[at], other, fact)))
        sets[at] = sets[at].filter((one) => one !== fact);
  return sets
    .sort((a, b) => a.length - b.length)
    .filter((set, at) => !sets.slice(0, at).some((other) => isWithin(set, other)));
}

function tellTrace(walk: Walk, problem: XProblem, drawn: Drawn, trace: Trace, point: number): void {
  const { netlist, setUp } = problem;
  const { name, node } = problem.points[point];
  const frames: Int32Array[] = [];
  replay(problem, 'exact', trace, undefined, (values) => frames.push(values.slice()));
  const nodes = [...new Set(Array.from(drawn.netlist.nets).flatMap((net) => drawn.originOf(net)?.node ?? []))];
  const differing = (frame: number, test: (op: number) => boolean): string[] =>
    nodes.filter((one) => frames[frame][one] > 1 && test(netlist.op[one])).map((one) => netlist.names[one]);
  const paint: Painter = (net, frame) => {
    const origin = drawn.originOf(net);
    const entry = frames[frame][origin?.node ?? node];
    if (!origin) return { ...valueLook(entry >> 1), mark: entry > 1 ? 'focus' : undefined };
    return entry < 2 ? valueLook(entry) : { netClass: NetClass.Rex, label: `${(entry & 1) ^ origin.copy}` };
  };
  const shown = [...frames.keys()].filter((frame) => frame < FIRST_FRAMES || frame >= frames.length - LAST_FRAMES);
  for (const [at, frame] of shown.entries()) {
    const entering = differing(frame, (op) => op === Op.Input || op === Op.Unknown);
    const held = differing(frame, (op) => op === Op.State);
    const facts = [
      entering.length > 0 && `in ${allNamed(entering)}`,
      held.length > 0 && `in what ${allNamed(held)} ${held.length > 1 ? 'hold' : 'holds'}`,
    ].filter(Boolean);
    const lead =
      frame === 0
        ? `The model checker finds a run of ${counted(frames.length, 'frame')} that does it. `
        : frame > shown[at - 1] + 1
          ? 'Some frames are left out. '
          : '';
    const arrival =
      frame === frames.length - 1
        ? ` The difference reaches ${named(name)}.`
        : frame < setUp.frames.length
          ? ' This is the set-up, which is not checked.'
          : ` ${named(name)} is still the same in both.`;
    const legend = nodes.some((one) => frames[frame][one] > 1) ? ' Red marks the wires whose two copies differ.' : '';
    walk.frame = frame;
    walk.step(
      `${lead}In frame ${frame + 1} the copies ${facts.length > 0 ? `differ ${facts.join(', and ')}` : 'are alike'}.${arrival}${legend}`,
      paint,
      table('The trace', [
        ['frame', name, `${name}′`],
        ...shown
          .slice(0, at + 1)
          .map((one) =>
            [one + 1, frames[one][node] & 1, (frames[one][node] & 1) ^ (frames[one][node] >> 1)].map((value) =>
              lit(`${value}`, one === frame),
            ),
          ),
      ]),
    );
  }
  walk.chapter = 'verdict';
  walk.step(
    `Two runs with the same inputs give different values of ${named(name)} in frame ${frames.length}, only because their unknowns differ. So an X gets there, and the point fails.`,
    paint,
  );
}

function tellInvariant(
  walk: Walk,
  netlist: Netlist,
  drawn: Drawn,
  name: string,
  invariant: readonly StateFact[][],
): void {
  const isEnd = (net: number): boolean => !drawn.originOf(net);
  const end: Painter = (net) => (isEnd(net) ? { ...valueLook(0), mark: 'focus' } : undefined);
  if (invariant.length === 0) {
    walk.step(
      `The solver lets the inputs, the unknowns and every flip-flop take any values, and still cannot make the XOR 1. The X is blocked or cancels on its way to ${named(name)}, so no invariant is needed.`,
      end,
    );
    return;
  }
  const lines = [...new Set(invariant.map((never) => lineOf(netlist, never)))];
  const figure = list('The invariant', lines);
  const mentioned = new Set(invariant.flat().map(({ flipFlop }) => netlist.flipFlops.state[flipFlop]));
  const state = withMark(blank, 'focus', (net) => mentioned.has(drawn.originOf(net)?.node ?? -1));
  const example = lines.length > 1 ? `One of its ${lines.length} facts` : 'Here it';
  walk.step(
    `Runs of every length cannot all be tried. So the model checker finds an invariant: something that is true of the flip-flops in every frame after the first. ${example} is this: ${lineOf(netlist, invariant[0], marked)}.`,
    state,
    figure,
  );
  walk.step(
    'A SAT solver checks it by induction. It is true after the first frame, and whenever it is true in one frame, no inputs and no unknowns can make it false in the next. So it stays true for ever.',
    state,
    figure,
  );
  walk.step(
    'The solver also checks that the XOR cannot be 1 in the first frame, or in any frame in which the invariant is true.',
    (net, frame) => end(net, frame) ?? state(net, frame),
    figure,
  );
}

/** Without a point, it follows the first that fails, or else the first that an X source has a path to. */
export function* proof(netlist: Netlist, options: VerifyOptions & { point?: string }): Analysis<never, Walkthrough> {
  const { budget = DEFAULT_BUDGET, depth = DEFAULT_DEPTH } = options;
  const walk = new Walk(netlist, METHOD);
  const obstacle = obstacleTo(netlist, netlist.size);
  if (obstacle) return walk.refuse(obstacle);
  const problem = problemFor(netlist, options);
  const { points, sources, keepsState, tied } = problem;
  if (points.length === 0) return walk.refuse('Nothing is observed, so there is nothing to prove.');
  const reached = reachOf(problem, liveSources(problem));
  const task = { conditions: options, meaning: 'exact', effort: { budget, depth, shortest: true } } as const;
  let point: number;
  if (options.point === undefined) {
    const failing = (yield* checkPoints(netlist, { ...task, points: [...points.keys()] })).findIndex(
      ({ verdict }) => verdict === 'fail',
    );
    point =
      failing >= 0
        ? failing
        : Math.max(
            0,
            points.findIndex(({ node }) => reached[node]),
          );
  } else
    [point] = positionsOf(
      [options.point],
      points.map(({ name }) => name),
      'observation point',
    );
  const { name, node } = points[point];

  walk.chapter = 'paths';
  const live = liveSources(problem).map((source) => sources[source]);
  const tagOf = (net: number): string | undefined =>
    net === netAt(netlist, node) ? 'observed' : live.some(({ nodes }) => nodes.includes(net)) ? 'X source' : undefined;
  const paths = withMark(
    (net) => ({ ...(tied.has(net) && valueLook(tied.get(net) as number)), tag: tagOf(net) }),
    'path',
    (net) => reached[net] === 1,
  );
  walk.step(
    `Can ${named(name)} ever depend on an X source${live.length > 0 ? ` (${allNamed(live.map((source) => source.name))})` : ''}, under any inputs, in any frame? First, all wires that a source has a path to are lit.`,
    paths,
  );
  if (!reached[node]) {
    walk.step(`No path leads to ${named(name)}, so the point passes, and no solver is needed.`, paths);
    return walk.end('pass');
  }

  walk.chapter = 'two copies';
  const copies = new Copies(netlist, {
    nodes: faninCone(netlist, [node], keepsState),
    isDoubled: (one) => reached[one] === 1,
    keepsState,
  });
  const both = copies.finish(
    copies.gate(
      'differs',
      Op.Xor,
      [0, 1].map((copy) => copies.at(node, copy)),
    ),
  );
  const drawn: Drawn = { netlist: both, originOf: (net) => copies.origins.get(both.names[net]) };
  const ties: Painter = (net) => {
    const value = tied.get(drawn.originOf(net)?.node ?? -1);
    return value === undefined ? undefined : valueLook(value);
  };
  walk.drawOn({ netlist: both });
  walk.step(
    'A path alone proves nothing, for an X may be blocked or may cancel. So the lit logic gets a second copy, with a ′ on its names. Both copies get the same inputs, but each has its own values of the unknowns.',
    withMark(ties, 'focus', (net) => drawn.originOf(net)?.copy === 1),
  );
  walk.step(
    `An XOR compares the two copies of ${named(name)}. An X gets there just if some run can make this XOR 1.`,
    withMark(ties, 'focus', (net) => !drawn.originOf(net)),
  );

  let invariant: StateFact[][] = [];
  const [exact] = yield* checkPoints(netlist, { ...task, points: [point] }, (never) => {
    invariant = simplified(never);
  });
  if (exact.trace) {
    walk.chapter = 'trace';
    tellTrace(walk, problem, drawn, exact.trace, point);
    return walk.end(`fail in ${exact.frame}`);
  }
  walk.chapter = 'proof';
  const setUp = problem.setUp.frames.length;
  if (setUp > 0)
    walk.step(
      `The set-up of ${counted(setUp, 'frame')} is not checked. The proof starts where it ends, and counts frames from there.`,
      ties,
    );
  if (exact.verdict === 'pass') tellInvariant(walk, netlist, drawn, name, invariant);
  const [threeValued] = yield* checkPoints(netlist, { ...task, meaning: 'ternary', points: [point] });
  walk.chapter = 'verdict';
  if (exact.verdict !== 'pass' && threeValued.verdict !== 'pass') {
    walk.step(
      `No run of up to ${counted(exact.frame ?? 0, 'frame')} does it, but the budget ran out before a proof. The point is undecided.`,
      blank,
    );
    return walk.end('explored');
  }
  const alarm =
    threeValued.verdict === 'fail'
      ? ` Three-valued logic shows an X there in frame ${threeValued.frame}, which is a false alarm.`
      : '';
  const reason = exact.verdict === 'pass' ? 'So' : 'Not even three-valued logic ever shows an X there. So';
  walk.step(
    `${reason} the two copies always agree on ${named(name)}, and the point passes, for every test of any length.${alarm}`,
    (net) => (drawn.originOf(net) ? undefined : valueLook(0)),
  );
  return walk.end('pass');
}
