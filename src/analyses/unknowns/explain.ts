import type { Netlist } from '../../circuit/netlist.ts';
import { type BoundTest, bindTest, type Test } from '../../circuit/test.ts';
import { Bdd } from '../../solvers/bdd.ts';
import type { Analysis } from '../analysis.ts';
import { ENGINES, type Engine, isFex, NetClass } from './classes.ts';
import type { Assignment, BddDrawing, Explanation, Place } from './explanation.ts';
import type { Effort } from './frames.ts';
import { SIMULATORS } from './simulators.ts';
import { cancellation } from './why/false.ts';
import { History, type Point } from './why/history.ts';
import { PointFunction } from './why/real.ts';
import { Narrator } from './why/words.ts';

export interface ExplainOptions extends Place, Effort {
  readonly test: Test;
  readonly engine: Engine;
}

/** With more sources there is no truth table and no drawing of the BDD. */
const FEW_SOURCES = 6;

/** The frames up to the one asked about. */
function* classesUnder(
  engine: Engine,
  netlist: Netlist,
  test: BoundTest,
  { frame, nodeLimit, conflicts }: ExplainOptions,
): Generator<undefined, Uint8Array[]> {
  const classes: Uint8Array[] = [];
  const simulation = SIMULATORS[engine](netlist, { nodeLimit, conflicts });
  for (const result of simulation({ ...test, frames: test.frames.slice(0, frame + 1) })) {
    if (result) classes.push(result.classes);
    yield;
  }
  return classes;
}

/** Says why a net is known, a real X or a false X in a frame, with the evidence. */
export function* explain(netlist: Netlist, options: ExplainOptions): Analysis<never, Explanation> {
  const { net, frame, engine } = options;
  const test = bindTest(netlist, options.test);
  let classes = yield* classesUnder('ternary', netlist, test, options);
  const known = classes[frame][net] !== NetClass.Pex;
  if (!known) classes = yield* classesUnder('exact', netlist, test, options);
  const history = new History(netlist, test, classes);
  const point = history.point(net, frame);
  const narrator = new Narrator(history, point);
  const trueClass = history.classOf(point);
  const common = { net, frame, trueClass, engineClass: trueClass, sources: [], doubtful: 0, paths: [] };
  if (known) return { ...common, ...whyKnown(history, point, narrator) };
  if (trueClass === NetClass.Pex) return { ...common, sentence: narrator.undecided() };
  const why = isFex(trueClass) ? whyFalse(history, point, narrator) : yield* whyReal(history, point, narrator);
  const bdd = why.truthTable && drawingOf(why.truthTable);
  let settledBy: Engine = 'exact';
  for (const rung of ENGINES.slice(ENGINES.indexOf(engine), -1))
    if ((yield* classesUnder(rung, netlist, test, options))[frame][net] !== NetClass.Pex) {
      settledBy = rung;
      break;
    }
  if (settledBy === engine) return { ...common, ...why, bdd };
  const sentence = `${why.sentence} ${narrator.unsettled(engine, settledBy)}`;
  return { ...common, ...why, bdd, engineClass: NetClass.Pex, settledBy, sentence };
}

type Findings = Pick<Explanation, 'sentence'> & Partial<Explanation>;

function whyKnown(history: History, point: Point, narrator: Narrator): Findings {
  const reached = new Set(history.reasons(point));
  for (const at of reached) if (!history.isNet(at)) for (const reason of history.reasons(at)) reached.add(reason);
  const reasons = [...reached].filter((at) => history.isNet(at));
  return { sentence: narrator.known(reasons), paths: reasons.map((reason) => history.places([reason, point])) };
}

function whyFalse(history: History, point: Point, narrator: Narrator): Findings {
  const found = cancellation(history, point);
  const { unknowns, onward, pairs } = found;
  return {
    sentence: narrator.false(found),
    sources: unknowns.map((unknown) => narrator.source(unknown)),
    paths: pairs.flat().map((path) => history.places(path)),
    cancelsAt: history.place(onward[0]),
    onward: history.places(onward),
    truthTable: unknowns.length > FEW_SOURCES ? undefined : Array(2 ** unknowns.length).fill(history.constant(point)),
  };
}

function* whyReal(history: History, point: Point, narrator: Narrator): Generator<undefined, Findings> {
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
  return {
    sentence: narrator.real(sources, doubtful.length, assignments),
    sources,
    doubtful: doubtful.length,
    paths: found.map(({ path }) => history.places(path)),
    assignments,
    truthTable: unknowns.length > FEW_SOURCES ? undefined : dependence.truthTable(unknowns),
  };
}

function drawingOf(truthTable: readonly number[]): BddDrawing {
  const bdd = new Bdd();
  let level = truthTable;
  for (let source = Math.log2(truthTable.length) - 1; source >= 0; source--) {
    const below = level;
    level = Array.from({ length: 2 ** source }, (_, i) =>
      bdd.mux(bdd.variable(source), below[2 * i], below[2 * i + 1]),
    );
  }
  const reached = new Set([0, 1, level[0]]);
  for (const edge of reached) reached.add(bdd.low(edge)).add(bdd.high(edge));
  const edges = [...reached];
  const nodes = edges.slice(2).map((edge) => ({
    source: bdd.variableOf(edge),
    low: edges.indexOf(bdd.low(edge)),
    high: edges.indexOf(bdd.high(edge)),
  }));
  return { root: edges.indexOf(level[0]), nodes };
}
