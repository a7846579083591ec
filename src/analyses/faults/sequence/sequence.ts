/**
 * Exact fault simulation of a long test under SOT, for circuits whose states no BDD can hold. The good circuit is
 * unrolled once in a reduced graph (good-run.ts). Then each step takes only the faults that the one before leaves:
 *
 * 1. `FaultSpread` bounds what each fault can change. Most either reach no constant observation, or flip one for certain.
 * 2. A few sampled assignments show, of most others, that they are seen under one and hidden under another.
 * 3. For the rest, the faulty functions of the observations in doubt are built (faulty-run.ts) and settled (judge.ts).
 */
import { X } from '../../../circuit/test.ts';
import { forEachLane, LANES } from '../../../logic/packed/packed.ts';
import { FaultSpread } from '../../../logic/packed/spread.ts';
import { ReducedGraph } from '../../../logic/reduced/graph.ts';
import { DEFAULT_CONFLICTS, VARIES } from '../../../solvers/aig/constants.ts';
import type { Analysis } from '../../analysis.ts';
import { type AppliedTest, type GoodResponse, observedAt, screen } from '../symbolic/applied-test.ts';
import { FaultyRun } from './faulty-run.ts';
import { describeGood, unrollGood } from './good-run.ts';
import { Judge } from './judge.ts';

/** Few, because each fault makes many nodes and asks about few. */
const SAMPLE_BLOCKS = 4;

export function* simulateSequence(applied: AppliedTest, conflicts = DEFAULT_CONFLICTS): Analysis<never, void> {
  const { netlist, test, faults, found } = applied;
  const graph = new ReducedGraph({ sampleBlocks: SAMPLE_BLOCKS, conflicts });
  const good = yield* unrollGood(netlist, test, graph);
  const response = test.frames.map((_, frame) =>
    Uint8Array.from(observedAt(applied, frame), (node) => graph.verdict(good[frame * netlist.size + node])),
  );
  const spread = new FaultSpread(netlist, yield* describeGood(netlist, test, good));
  const suspects = yield* findSuspects(applied, spread, response);
  const candidates = new Set(yield* screen({ ...applied, live: suspects }, response));
  const open = suspects.filter((fault) => candidates.has(fault) || (applied.possible && found.possiblyBy[fault] < 0));
  const judge = new Judge(applied, response, graph, new FaultyRun(netlist, graph, good, spread), conflicts);
  for (let first = 0; first < open.length; first += spread.tracedLanes) {
    const group = Array.from(open.subarray(first, first + spread.tracedLanes));
    for (const _ of spread.frames(
      group.map((fault) => faults[fault]),
      test.frames.length,
      true,
    ))
      yield;
    for (let firstLane = 0; firstLane < group.length; firstLane += 32) {
      const differing = spread.tracedDiffering(judge.cells, firstLane);
      for (const [at, fault] of group.slice(firstLane, firstLane + 32).entries())
        yield* judge.decide(fault, firstLane + at, differing, candidates.has(fault));
    }
  }
}

/** Records the faults that are certain to be detected, and gives the others that may change a constant observation. */
function* findSuspects(applied: AppliedTest, spread: FaultSpread, response: GoodResponse): Analysis<never, Int32Array> {
  const { faults, live, found, index } = applied;
  const suspects: number[] = [];
  for (let first = 0; first < live.length; first += LANES) {
    const group = Array.from(live.subarray(first, first + LANES));
    const [differing, opposite] = [new Int32Array(4), new Int32Array(4)];
    for (const frame of spread.frames(
      group.map((fault) => faults[fault]),
      response.length,
    )) {
      const nodes = observedAt(applied, frame);
      for (let at = 0; at < nodes.length; at++) {
        const known = response[frame][at];
        if (known !== VARIES) spread.addDiffering(nodes[at], differing);
        if (known < X) spread.addCertain(nodes[at], known ^ 1, opposite);
      }
      yield;
    }
    forEachLane(opposite, 0, (lane) => {
      found.detectedBy[group[lane]] = index;
    });
    forEachLane(
      differing.map((lanes, word) => lanes & ~opposite[word]),
      0,
      (lane) => suspects.push(group[lane]),
    );
  }
  return Int32Array.from(suspects);
}
