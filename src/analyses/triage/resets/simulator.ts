import type { Netlist } from '../../../circuit/netlist.ts';
import { readFrame } from '../../../circuit/run.ts';
import { X } from '../../../circuit/test.ts';
import { startingState } from '../../../circuit/written.ts';
import { LANES, LaneRun } from '../follow/lanes.ts';
import { FRAMES_PER_PAUSE, quietFrom } from '../follow/walker.ts';
import type { Question } from '../survey.ts';
import { type Allowance, type Resets, resettable } from './hardware.ts';

type Choice = readonly number[];

class OutOfBudget extends Error {}

/** Tries 32 sets of resets at once in three-valued logic. */
class Trials {
  /** The last frame in which a set was first seen to fail. */
  lastFailure = 0;
  private readonly lanes: LaneRun;
  private readonly row: Int32Array;

  constructor(
    private readonly netlist: Netlist,
    private readonly question: Question,
    private readonly given: Choice,
    private readonly allowance: Allowance,
  ) {
    this.lanes = new LaneRun(netlist);
    this.row = new Int32Array(question.run.width);
  }

  /** For each choice, whether it and the given resets keep X off the watched nets in the frames before `end`. */
  *suffice(choices: readonly Choice[], end: number): Generator<undefined, boolean[]> {
    const { lanes, netlist, allowance } = this;
    const { run, from } = this.question;
    const reset = new Int32Array(netlist.flipFlops.state.length);
    // Spare lanes repeat the first choice, so that they make no events of their own.
    for (let lane = 0; lane < LANES; lane++)
      for (const flipFlop of choices[lane] ?? choices[0]) reset[flipFlop] |= 1 << lane;
    for (const flipFlop of this.given) reset[flipFlop] = -1;
    const quiet = quietFrom(netlist, run);
    const before = lanes.work;
    let failed = 0;
    for (let frame = 0, test = 0; frame < end && failed !== -1; frame++) {
      if (run.starts[test]?.frame === frame) this.start(startingState(netlist, run.starts[test++].init), reset);
      lanes.step(readFrame(run, frame, this.row));
      const struck = frame >= from ? this.struckLanes() : 0;
      if (struck & ~failed) this.lastFailure = Math.max(this.lastFailure, frame);
      failed |= struck;
      if (frame % FRAMES_PER_PAUSE > 0) continue;
      if (frame >= quiet && !lanes.holdsUnknowns(~failed)) break;
      if (lanes.work - before > allowance.left) throw new OutOfBudget();
      yield;
    }
    allowance.left -= lanes.work - before;
    return choices.map((_, lane) => ((failed >> lane) & 1) === 0);
  }

  private start(init: ArrayLike<number>, reset: Int32Array): void {
    const zeros = reset.map((lanes, i) => (init[i] >= X ? lanes : init[i] - 1));
    this.lanes.start(
      zeros,
      reset.map((_, i) => (init[i] === 1 ? -1 : 0)),
    );
  }

  private struckLanes(): number {
    const { lanes } = this;
    let struck = 0;
    for (const { net, when } of this.question.watches) {
      let unknown = lanes.unknownLanes(net);
      if (unknown !== 0) for (const part of when) unknown &= ~lanes.lanesWith(part.net, 1 - part.value);
      struck |= unknown;
    }
    return struck;
  }
}

function partsOf(all: Choice, count: number): Choice[] {
  const size = Math.ceil(all.length / count);
  return Array.from({ length: Math.ceil(all.length / size) }, (_, i) => all.slice(i * size, (i + 1) * size));
}

function without(all: Choice, some: Choice): number[] {
  const dropped = new Set(some);
  return all.filter((flipFlop) => !dropped.has(flipFlop));
}

/** Those of `all` without which the others do not suffice. A part that can be spared whole holds none. */
function* indispensable(trials: Trials, all: Choice, end: number): Generator<undefined, number[]> {
  const found: number[] = [];
  const pending = partsOf(all, LANES);
  while (pending.length > 0) {
    const parts = pending.splice(0, LANES);
    const spared = yield* trials.suffice(
      parts.map((part) => without(all, part)),
      end,
    );
    for (const part of parts.filter((_, lane) => !spared[lane]))
      if (part.length === 1) found.push(part[0]);
      else pending.push(...partsOf(part, LANES));
  }
  return found;
}

/** An irredundant part of `all`, which suffices, for the frames before `end`. */
function* irredundant(trials: Trials, all: Choice, end: number): Generator<undefined, number[]> {
  const needed = yield* indispensable(trials, all, end);
  // The last of the shortest prefix that suffices is needed, given the rest of it, and what comes after it is not.
  for (let rest = without(all, needed); ; ) {
    let [least, most] = [0, rest.length];
    while (least < most) {
      const step = Math.ceil((most - least) / LANES);
      const lengths = Array.from({ length: Math.ceil((most - least) / step) }, (_, i) => least + i * step);
      const enough = yield* trials.suffice(
        lengths.map((length) => [...needed, ...rest.slice(0, length)]),
        end,
      );
      most = lengths[enough.indexOf(true)] ?? most;
      least = (lengths[enough.lastIndexOf(false)] ?? least - 1) + 1;
    }
    if (most === 0) return needed;
    needed.push(rest[most - 1]);
    rest = rest.slice(0, most - 1);
  }
}

/**
 * An irredundant set of flip-flops that, with the `given` ones, keeps every X off the watched nets. It is found for the
 * start of the run, and only checked against the whole: what is indispensable for a part is so for the whole.
 */
export function* simulatorResets(
  netlist: Netlist,
  question: Question,
  given: Choice,
  allowance: Allowance,
): Generator<undefined, Resets> {
  const { run } = question;
  const trials = new Trials(netlist, question, given, allowance);
  const all = without(resettable(netlist, run), given);
  try {
    let end = Math.min(run.length, question.from + FIRST_FRAMES);
    for (; ; end = Math.min(run.length, Math.max(2 * end, trials.lastFailure + FIRST_FRAMES))) {
      const [possible, needless] = yield* trials.suffice([all, []], end);
      if (!possible) return 'none';
      const resets = needless ? [] : yield* irredundant(trials, all, end);
      if (end === run.length || (yield* trials.suffice([resets], run.length))[0]) return resets.sort((a, b) => a - b);
    }
  } catch (error) {
    if (error instanceof OutOfBudget) return 'undecided';
    throw error;
  }
}

const FIRST_FRAMES = 64;
