import { unmarked } from '../../../base/wording.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { type BoundTest, bindTest, type Test } from '../../../circuit/test.ts';
import { ENGINES, type Engine, isFex, NetClass } from '../../../logic/values/classes.ts';
import { Bdd } from '../../../solvers/bdd/bdd.ts';
import type { Analysis } from '../../analysis.ts';
import type { Effort, Simulation } from '../engines/frames.ts';
import { SIMULATORS, type SimEngine } from '../engines/simulators.ts';
import { clearestPair, decidingPath } from '../story/paths.ts';
import { storyAlong, storyOfFalseX } from '../story/tell.ts';
import { drawingOf } from './bdd-drawing.ts';
import type { Assignment, BddDrawing, Explanation, NetInFrame } from './explanation.ts';
import { cancellation } from './false.ts';
import { History, type TimedNode } from './history.ts';
import { PointFunction, type Witness } from './real.ts';
import { Narrator } from './wording.ts';

export interface ExplainOptions extends NetInFrame, Effort {
  readonly test: Test;
  readonly engine: SimEngine;
  /** The unknown that the story of a real X starts from, if it matters. By default it is the nearest one. */
  readonly from?: number;
}

/** With more sources there is no truth table and no drawing of the BDD. */
const FEW_SOURCES = 6;

/** The classes of the first `frames` frames. */
function* classesOf(simulation: Simulation, test: BoundTest, frames: number): Generator<undefined, Uint8Array[]> {
  const classes: Uint8Array[] = [];
  for (const result of simulation({ ...test, frames: test.frames.slice(0, frames) })) {
    if (result) classes.push(result.classes);
    yield;
  }
  return classes;
}

/** By frame, the nodes that reach `point` through X's alone. */
function focusOn(history: History, point: TimedNode): Int32Array[] {
  const nodes = Array.from({ length: history.frame(point) + 1 }, (): number[] => []);
  for (const at of history.openCone(point)) nodes[history.frame(at)].push(history.node(at));
  return nodes.map((ofFrame) => Int32Array.from(ofFrame));
}

/** The two forms of an explanation's words. */
export const worded = (marked: string): Pick<Explanation, 'marked' | 'sentence'> => ({
  marked,
  sentence: unmarked(marked),
});

/** Says why a net is known, a real X or a false X in a frame, with the evidence. */
export function* explain(netlist: Netlist, options: ExplainOptions): Analysis<never, Explanation> {
  const { net, frame, engine, nodeLimit, conflicts } = options;
  const test = bindTest(netlist, options.test);
  const under = (rung: SimEngine, focus?: Int32Array[]): Generator<undefined, Uint8Array[]> =>
    classesOf(SIMULATORS[rung](netlist, { nodeLimit, conflicts, focus }), test, frame + 1);
  const ternary = new History(netlist, test, yield* under('ternary'));
  const point = ternary.point(net, frame);
  const known = ternary.constant(point) >= 0;
  const focus = known ? undefined : focusOn(ternary, point);
  const history = known ? ternary : new History(netlist, test, yield* under('exact', focus));
  const narrator = new Narrator(history, point);
  const trueClass = history.classOf(point);
  const common = { net, frame, trueClass, engineClass: trueClass, sources: [], doubtful: 0, paths: [] };
  if (known) return { ...common, ...whyKnown(history, point, narrator) };
  if (trueClass === NetClass.Pex) return { ...common, ...worded(narrator.undecided()) };
  const why = isFex(trueClass)
    ? yield* whyFalse(history, point, narrator)
    : yield* whyReal(history, point, narrator, options.from);
  const bdd = why.truthTable && bddOf(why.truthTable);
  if (engine === 'exact' || (yield* under(engine, focus))[frame][net] !== NetClass.Pex)
    return { ...common, ...why, bdd };
  let settledBy: Engine = 'exact';
  // An engine that stands beside the ladder is not found on it, and the search starts at the bottom.
  for (const rung of ENGINES.slice(ENGINES.indexOf(engine as Engine) + 1, -1))
    if ((yield* under(rung, focus))[frame][net] !== NetClass.Pex) {
      settledBy = rung;
      break;
    }
  const words = worded(`${why.marked} ${narrator.unsettled(engine, settledBy)}`);
  return { ...common, ...why, bdd, engineClass: NetClass.Pex, settledBy, ...words };
}

type Findings = Pick<Explanation, 'marked' | 'sentence'> & Partial<Explanation>;

function whyKnown(history: History, point: TimedNode, narrator: Narrator): Findings {
  const reached = new Set(history.reasons(point));
  const isNamed = (at: TimedNode): boolean => history.isNet(at) || history.memoryBit(at) !== undefined;
  for (const at of reached) if (!isNamed(at)) for (const reason of history.reasons(at)) reached.add(reason);
  const reasons = [...reached].filter(isNamed);
  return {
    ...worded(narrator.known(reasons)),
    paths: reasons.map((reason) => history.places([reason, point])),
    story: storyAlong(history, narrator, decidingPath(history, point)),
  };
}

const shortest = (witnesses: readonly Witness[]): Witness | undefined =>
  witnesses.toSorted((a, b) => a.path.length - b.path.length)[0];

/** A sensitised path from some source to an X. Where none is found, the story starts at the X itself. */
function* pathTo(history: History, point: TimedNode): Generator<undefined, readonly TimedNode[]> {
  const { found } = yield* new PointFunction(history, point).witnesses(FEW_SOURCES);
  return shortest(found)?.path ?? [point];
}

function* whyFalse(history: History, point: TimedNode, narrator: Narrator): Generator<undefined, Findings> {
  const found = cancellation(history, point);
  const { unknowns, onward, pairs } = found;
  const pair = clearestPair(history, found);
  const [stem, otherStem = stem] = pair?.map(([first]) => first) ?? history.liveOperands(onward[0]).slice(0, 1);
  const trunk = stem === otherStem ? yield* pathTo(history, stem) : [];
  return {
    story: storyOfFalseX(history, narrator, trunk, pair, onward),
    ...worded(narrator.false(found)),
    sources: unknowns.map((unknown) => narrator.source(unknown)),
    paths: pairs.flat().map((path) => history.places(path)),
    cancelsAt: history.place(onward[0]),
    onward: history.places(onward),
    truthTable: unknowns.length > FEW_SOURCES ? undefined : Array(2 ** unknowns.length).fill(history.constant(point)),
  };
}

function* whyReal(
  history: History,
  point: TimedNode,
  narrator: Narrator,
  from?: number,
): Generator<undefined, Findings> {
  const dependence = new PointFunction(history, point);
  const { found, doubtful } = yield* dependence.witnesses();
  const unknowns = [...found.map(({ unknown }) => unknown), ...doubtful];
  const sources = unknowns.map((unknown) => narrator.source(unknown));
  const [first] = found;
  const assignment = (value: 0 | 1): Assignment => ({
    values: unknowns.map((unknown, i) => (i === 0 ? value : first.ones.has(unknown) ? 1 : 0)),
    result: first.whenZero === value ? 0 : 1,
  });
  const assignments = first && ([assignment(0), assignment(1)] as const);
  const told = found.find(({ unknown }) => unknown === from) ?? shortest(found);
  return {
    story: told && storyAlong(history, narrator, told.path),
    ...worded(narrator.real(sources, doubtful.length, assignments)),
    sources,
    doubtful: doubtful.length,
    paths: found.map(({ path }) => history.places(path)),
    assignments,
    truthTable: unknowns.length > FEW_SOURCES ? undefined : dependence.truthTable(unknowns),
  };
}

function bddOf(truthTable: readonly number[]): BddDrawing {
  const bdd = new Bdd();
  let level = truthTable;
  for (let source = Math.log2(truthTable.length) - 1; source >= 0; source--) {
    const below = level;
    level = Array.from({ length: 2 ** source }, (_, i) =>
      bdd.mux(bdd.variable(source), below[2 * i], below[2 * i + 1]),
    );
  }
  return drawingOf(bdd, level[0]);
}
