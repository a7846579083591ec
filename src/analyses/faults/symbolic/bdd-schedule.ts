import { perNetlist } from '../../../circuit/netlist.ts';
import { UNDECIDED, VARIES } from '../../../solvers/aig/constants.ts';
import type { Bdd } from '../../../solvers/bdd/bdd.ts';
import type { Analysis } from '../../analysis.ts';
import { type AppliedTest, type GoodResponse, observedAt } from './applied-test.ts';
import { BddFrames } from './bdd-frames.ts';
import { settleSamples } from './sampling.ts';
import { chooseOrder } from './variable-order.ts';

/** After an overflow, this many frames are three-valued; twice as many after the next, and so on. */
export const FIRST_PAUSE = 2;

const KEPT_SCHEDULES = 32;

/** How the good circuit gets through a test on its share of the BDD nodes. */
export interface BddSchedule {
  /** By flip-flop, its place among the variables. */
  readonly order: Int32Array;
  /** By frame, 1 if it fits and 0 if it falls back to three values. */
  readonly symbolic: Uint8Array;
  readonly response: GoodResponse;
  /** Whether nothing in `response` is undecided. */
  readonly known: boolean;
}

/** Every block of faults needs the same schedule, and one that overflows is costly to find. */
const schedules = perNetlist(() => new Map<string, BddSchedule>());

export function* scheduleFor(applied: AppliedTest, bdd: Bdd, share: number): Analysis<never, BddSchedule> {
  const { netlist, test, observations } = applied;
  const kept = schedules(netlist);
  const named = test.unknowns.map((unknown) => unknown.name ?? '');
  const key = [share, observations.last, named, test.init, ...test.frames].join(' ');
  const schedule = kept.get(key) ?? (yield* makeSchedule(applied, bdd, share));
  if (kept.size >= KEPT_SCHEDULES) kept.clear();
  kept.set(key, schedule);
  return schedule;
}

function* makeSchedule(applied: AppliedTest, bdd: Bdd, share: number): Analysis<never, BddSchedule> {
  const { netlist, test } = applied;
  const order = yield* chooseOrder(netlist, test, bdd, share);
  const good = new BddFrames(netlist, test, bdd, order);
  const symbolic = new Uint8Array(test.frames.length);
  const response: Uint8Array[] = [];
  let [resumeAt, pause] = [0, FIRST_PAUSE];
  for (let frame = 0; frame < symbolic.length; frame++) {
    if (frame >= resumeAt) {
      if (good.nodes > share / 4) bdd.collect(good.roots());
      bdd.budget = bdd.nodes - good.nodes + share;
      symbolic[frame] = Number(good.trySettle(frame));
      if (!symbolic[frame]) [resumeAt, pause] = [frame + pause, 2 * pause];
    }
    const values = symbolic[frame] ? good.values : good.blurredAt(frame);
    const otherwise = resumeAt > 0 ? UNDECIDED : VARIES;
    response.push(Uint8Array.from(observedAt(applied, frame), (node) => (values[node] < 2 ? values[node] : otherwise)));
    good.capture(frame, symbolic[frame] === 1);
    yield;
  }
  // After a fall-back the BDDs cannot show that an output varies, but two samples can.
  if (resumeAt > 0)
    for (const frame of settleSamples(applied.circuit, test)) {
      for (const [at, node] of observedAt(applied, frame).entries())
        if (applied.circuit.varies(node)) response[frame][at] = VARIES;
      yield;
    }
  return { order, symbolic, response, known: !response.some((values) => values.includes(UNDECIDED)) };
}
