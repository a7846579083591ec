import type { Fault } from '../../../circuit/faults.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { observationName, observationsOf, observedIn } from '../../../circuit/observations.ts';
import { bindTest, type Test, X } from '../../../circuit/test.ts';
import type { Engine } from '../../../logic/values/classes.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { functionSystem, remembered } from '../../../logic/values/functions.ts';
import { inexactLogic } from '../../../logic/values/inexact.ts';
import { isNameless } from '../../../logic/values/symbolic.ts';
import type { Value } from '../../../logic/values/value.ts';
import { Aig } from '../../../solvers/aig/aig.ts';
import { ConstantFinder } from '../../../solvers/aig/constants.ts';
import type { Analysis } from '../../analysis.ts';
import { blurred, DifferenceSimulator, NO_CHANGES } from '../engines/difference.ts';
import { type InjectedFrame, isDetection, type Pair } from './pairs.ts';

export interface InjectionOptions {
  readonly test: Test;
  readonly scan: readonly number[];
  readonly fault: Fault;
  readonly engine: Engine;
  /** For the engine `bdd`. */
  readonly nodeLimit: number;
  /** The frames in which all nets are wanted; in the others only the observations are. */
  readonly first: number;
  readonly count: number;
}

/** The good and the faulty circuit side by side, frame by frame, as one engine sees them. */
export function* inject(netlist: Netlist, options: InjectionOptions): Analysis<InjectedFrame, void> {
  const { scan, fault, engine, first, count } = options;
  const test = bindTest(netlist, options.test);
  const observations = observationsOf(netlist, scan);
  const aig = new Aig();
  const finder = new ConstantFinder(aig);
  const logic = engine === 'exact' ? undefined : inexactLogic(engine, options.nodeLimit);
  const evaluator = new Evaluator(
    netlist,
    logic?.system ??
      functionSystem(
        aig,
        remembered(() => aig.input()),
      ),
  );
  const difference = new DifferenceSimulator(netlist, observations);

  function* pairsOf(nodes: Iterable<number>, good: Int32Array, faulty: Int32Array): Analysis<never, Map<number, Pair>> {
    const changed = [...nodes].filter((node) => good[node] !== faulty[node]);
    const xors = changed.map((node) => (logic ? X : aig.xor(good[node], faulty[node])));
    if (!logic) yield* finder.settle([...xors, ...changed.flatMap((node) => [good[node], faulty[node]])]);
    const known = (value: Value): number => blurred(logic ? value : finder.verdict(value));
    const pairs = new Map<number, Pair>();
    for (const [at, node] of changed.entries()) {
      const negated = (good[node] ^ faulty[node]) === 1;
      if (known(xors[at]) === 0 || (logic && negated && isNameless(good[node]))) continue;
      pairs.set(node, {
        good: known(good[node]),
        faulty: known(faulty[node]),
        opposite: negated || known(xors[at]) === 1,
      });
    }
    return pairs;
  }

  const faulty = new Int32Array(netlist.size);
  let changes = NO_CHANGES;
  let frame = 0;
  let detected = false;
  for (const good of evaluator.frames(test)) {
    changes = difference.step(evaluator, good, fault, changes, undefined, faulty);
    const observed = observedIn(observations, frame, test.frames.length);
    const sightings = Array.from(yield* pairsOf(observed, good, faulty), ([node, pair]) => ({
      ...pair,
      frame,
      observation: observationName(netlist, scan, difference.positionOf[node]),
    }));
    const nets = yield* pairsOf(frame >= first && frame < first + count ? netlist.nets : [], good, faulty);
    yield { chunk: { frame, nets, sightings }, progress: frame / test.frames.length };
    frame++;
    detected ||= sightings.some(isDetection);
    if (detected && frame >= first + count) return;
    logic?.reclaim?.(good, faulty);
  }
}
