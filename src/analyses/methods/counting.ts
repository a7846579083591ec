// Burchard et al., section III: the cones of a fault, three refinements by SAT, and the count.
import { counted, listed } from '../../base/wording.ts';
import { faninCone, fanoutCone } from '../../circuit/graph.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { observationName, observationsOf, observedIn } from '../../circuit/observations.ts';
import { bindTest, X } from '../../circuit/test.ts';
import { unrolled } from '../../logic/encode/unrolled.ts';
import { Evaluator } from '../../logic/values/evaluator.ts';
import { subscript, unknownNames } from '../../logic/values/names.ts';
import { ternary } from '../../logic/values/ternary.ts';
import { type Analysis, quietly } from '../analysis.ts';
import { marked } from '../phrases.ts';
import { Detection } from '../probability/detection.ts';
import { type Explanation, explain, type FaultUnderTest } from '../probability/explain.ts';
import { fractionText, fractionValue } from '../probability/fraction.ts';
import type { Refined } from '../probability/refine.ts';
import { percentText } from '../probability/summary.ts';
import { type Cell, type Figure, grid, table } from './common/figures.ts';
import { allNamed, faultWords, netAt, pairLook, valueLook, withMark, withSite } from './common/looks.ts';
import { obstacleTo, type Painter, Walk, type Walkthrough } from './common/walk.ts';

const METHOD = { title: 'The chance of detection', credit: 'Burchard et al.', sample: 'paper-burchard' };

/** A small miter is counted at once by cheaper means. These settings take it the paper's way, as a large one goes. */
const THE_LONG_WAY = { tableWork: 0, bddNodes: 0, quickDecisions: 0 };
const MOST_IN_GRID = 6;

function assignmentGrid({ unknowns, detects }: Explanation, forced: ReadonlyMap<string, number>): Figure | undefined {
  if (!detects || unknowns.length === 0 || unknowns.length > MOST_IN_GRID) return undefined;
  const across = Math.ceil(unknowns.length / 2);
  const down = unknowns.length - across;
  const corner = [unknowns.slice(0, down), unknowns.slice(down)].map((names) => names.join(' ')).join(' \\ ');
  return grid('1 detects the fault', corner, [down, across], (row, column): Cell => {
    const bits = unknowns.map((_, at) => (((row << across) | column) >> (unknowns.length - 1 - at)) & 1);
    if (unknowns.some((name, at) => forced.get(name) === 1 - bits[at])) return { text: '0', tone: 'off' };
    return detects[bits.reduce((sum, bit, at) => sum | (bit << at), 0)] ? { text: '1', tone: 'on' } : '0';
  });
}

export function* counting(netlist: Netlist, options: FaultUnderTest): Analysis<never, Walkthrough> {
  const { fault, test, scan } = options;
  const { size } = netlist;
  const frames = test.frames.length;
  const walk = new Walk(netlist, METHOD);
  const obstacle = obstacleTo(netlist, frames * netlist.nets.length);
  if (obstacle) return walk.refuse(obstacle);
  const bound = bindTest(netlist, test);
  const names = unknownNames(netlist, bound);
  const [good, faulty] = [[], [fault]].map((faults) =>
    Array.from(new Evaluator(netlist, ternary).frames(bound, faults), (values) =>
      values.map((value) => Math.min(value, X)),
    ),
  );
  const values = withSite(netlist, fault, (net, frame) => pairLook(good[frame][net], faulty[frame][net]));
  walk.drawOn({ frames: frames > 1 ? frames : undefined });
  walk.chapter = 'cones';
  walk.step(
    `Wires show good/faulty values under ${faultWords(netlist, fault)}. With an X in a pair, it may be luck whether the two differ. The chance of detection is the share of all assignments of the unknowns under which an output does.`,
    values,
  );

  const model = unrolled(netlist, { xInputs: [], scan }, frames);
  const observations = observationsOf(netlist, scan);
  const reached = new Set(
    fanoutCone(
      model.circuit,
      model.sites(fault).map(({ node }) => node),
    ),
  );
  const pins = test.frames
    .flatMap((_, frame) =>
      Array.from(observedIn(observations, frame, frames), (node, position) => ({
        at: frame * size + node,
        net: frame * size + netAt(netlist, node),
        name: observationName(netlist, scan, position) + (frames > 1 ? subscript(frame + 1) : ''),
      })),
    )
    .filter(({ at }) => reached.has(at));
  type Pins = typeof pins;
  const pinNames = (some: Pins): string => allNamed(some.map(({ name }) => name));
  const behind = (some: Pins): Painter => {
    const cone = new Set(
      faninCone(
        model.circuit,
        some.map(({ at }) => at),
      ),
    );
    const faded = withMark(values, 'faded', (net, frame) => !cone.has(frame * size + net));
    return withMark(faded, 'path', (net, frame) => some.some((pin) => pin.net === frame * size + net));
  };
  const outputs = (kept: Pins): Figure =>
    table(
      'Outputs to compare',
      pins.map((pin): Cell[] => [
        pin.name,
        kept.includes(pin) ? { text: 'kept', tone: 'on' } : { text: 'dropped', tone: 'off' },
      ]),
      'none',
    );
  walk.step(
    `The propagation cone, lit here, is all that the fault can reach. Only it needs a faulty copy. It ends at ${pins.length > 0 ? pinNames(pins) : 'no output'}.`,
    withMark(values, 'path', (net, frame) => reached.has(frame * size + net)),
  );
  if (pins.length > 0)
    walk.step(
      'The input cone is all that those outputs read. Nothing else can matter, so whatever is faded is left out.',
      behind(pins),
      outputs(pins),
    );

  const detection = new Detection(netlist, { ...options, ...THE_LONG_WAY });
  yield* detection.load(test);
  const condition = yield* detection.condition(fault);
  const { formula } = detection;
  const pinsOf = (differences: readonly number[]): Pins =>
    pins.filter(({ at }) =>
      condition.effects.some(
        (effect) =>
          effect.frame * size + effect.node === at && differences.includes(formula.xor(effect.good, effect.faulty)),
      ),
    );
  const compared = pinsOf(condition.differences);
  const dropped = (from: Pins, kept: Pins): Pins => from.filter((pin) => !kept.includes(pin));
  let refined: Refined | undefined;
  const solution = yield* detection.solve(condition, (found) => {
    refined = found;
  });
  const why = options.compare === 'known' ? 'cannot differ, or has no known good value' : 'cannot differ';
  const folded =
    compared.length < pins.length ? `, which already drops what ${why}: ${pinNames(dropped(pins, compared))}` : '';
  walk.step(
    `The two cones become one formula over the unknowns, which is 1 when some output differs. The test's 0s and 1s are put in${folded}.`,
    behind(compared),
    pins.length > 0 ? outputs(compared) : undefined,
  );

  let shown = behind(compared);
  const forced = new Map(Array.from(refined?.forced ?? [], ([node, value]) => [names[formula.left[node]], value]));
  if (refined) {
    walk.chapter = 'refinements';
    const always = condition.root !== 1 && refined.differences.length === 1 && refined.differences[0] === 1;
    const kept = always ? compared : pinsOf(refined.differences);
    walk.step(
      `Counting is costly, so three cheaper SAT questions come first. One: is there an assignment under which no output differs? ${always ? 'There is none, so the fault is always detected, and the other questions are not needed.' : 'That is not ruled out, so the work goes on.'}`,
      shown,
      outputs(compared),
    );
    shown = behind(kept);
    if (!always)
      walk.step(
        `Two: can each output differ at all? ${kept.length < compared.length ? `No assignment makes ${pinNames(dropped(compared, kept))} differ, so that part of the formula is dropped.` : 'None is ruled out, so nothing is dropped.'}`,
        shown,
        outputs(kept),
      );
    const settings = [...forced].map(([name, value]) => marked(`${name}=${value}`));
    const places = new Map(Array.from(refined.forced, ([node, value]) => [bound.unknowns[formula.left[node]], value]));
    const before = shown;
    shown = (net, frame) => {
      const [, value] =
        [...places].find(
          ([unknown]) => unknown.node === net && unknown.frame === frame && unknown.name === undefined,
        ) ?? [];
      return value === undefined ? before(net, frame) : { ...valueLook(value), mark: 'focus' };
    };
    if (!always && kept.length > 0)
      walk.step(
        `Three: must some unknown have one particular value? ${forced.size > 0 ? `The fault is detected only with ${listed(settings, 4)}. Each such unknown is fixed, which halves what is left to count.` : 'None is shown to, so all stay free.'}`,
        shown,
        forced.size > 0
          ? table(
              'Forced unknowns',
              [...forced].map(([name, value]) => [name, `${value}`]),
              'none',
            )
          : undefined,
      );
  }

  walk.chapter = 'count';
  if (!solution) {
    walk.step(
      'The budget ran out before the count was done, so the chance can only be estimated from random assignments.',
      shown,
    );
    return walk.end('undecided');
  }
  const { count, method } = solution;
  const listing = yield* quietly(explain(netlist, options));
  const free = Math.max(listing.unknowns.length, count.variables);
  const share = `${count.models << BigInt(free - count.variables)} of the ${1n << BigInt(free)} assignments of ${counted(free, 'unknown')}`;
  const how =
    method === 'count'
      ? `A model counter (#SAT) counts the solutions of what is left. In all, ${share} detect the fault`
      : `Nothing is left to count: ${free > 0 ? `${share} detect the fault` : `the formula is the constant ${count.models}`}`;
  walk.step(`${how}. So the chance is ${percentText(fractionValue(count))}.`, shown, assignmentGrid(listing, forced));
  return walk.end(fractionText(count));
}
