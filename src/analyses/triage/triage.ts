/**
 * Triage of a run that is full of X's: which watched ones are real, where they come from, and what to reset.
 * compare.ts holds a dump to our own simulation while it is read, and missed-resets.ts looks past one harmless
 * difference. survey.ts goes through the run once with the simulators of follow/, and gives the verdicts and, with
 * causes/, their causes. resets/ searches for the advice,wording.ts writes the report, and share/ cuts one cause out as
 * a small circuit.
 */
import { InputError } from '../../base/errors.ts';
import { counted } from '../../base/wording.ts';
import { groupedNames } from '../../circuit/buses.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { type Run, timeOf, withResets } from '../../circuit/run.ts';
import { X } from '../../circuit/test.ts';
import type { Analysis } from '../analysis.ts';
import type { ComparedRecording } from './compare.ts';
import type { FollowOptions } from './follow/follower.ts';
import { hiddenAmong } from './hidden.ts';
import type { TriageReport, Watched } from './report.ts';
import { hardwareResets, type Resets, sharesUnknowns } from './resets/hardware.ts';
import { simulatorResets } from './resets/simulator.ts';
import { type Firsts, type Question, type Survey, survey, wasStruck } from './survey.ts';
import { endOfReset, type Watch } from './watch.ts';
import { describeFalse, describeMismatch, describeReal, headline, momentOf } from './wording.ts';

export interface TriageOptions extends FollowOptions {
  /** A run from a pattern file has none of a recording's other parts. */
  readonly recording: Pick<ComparedRecording, 'run'> & Partial<ComparedRecording>;
  readonly watches: readonly Watch[];
  /** From 0. By default the end of reset. */
  readonly from?: number;
  readonly engine?: 'ternary' | 'exact';
  /** Flip-flops to start at 0, to try the advice. The dump is then not compared. */
  readonly resets?: readonly number[];
  /** Wants the overview, with real X's told from the rest to the end of the run. */
  readonly overview?: boolean;
}

/** The report before the search for resets. */
export interface Findings {
  readonly report: TriageReport;
  readonly overview?: Uint8Array;
}

/** Steps for the search for resets: at the start, and more for each gate in each frame. */
const RESET_WORK = { first: 200_000_000, perGateAndFrame: 1 };

function watchedOf(run: Run, { real, undecided, false: falsely }: Firsts): Watched {
  if (real !== undefined) {
    const undecidedFrom = undecided !== undefined && undecided < real ? undecided + 1 : undefined;
    return { verdict: 'real', ...momentOf(run, real), undecidedFrom };
  }
  if (undecided !== undefined) return { verdict: 'undecided', ...momentOf(run, undecided) };
  return falsely === undefined ? { verdict: 'clean' } : { verdict: 'false', ...momentOf(run, falsely) };
}

export function* triage(netlist: Netlist, options: TriageOptions): Analysis<Findings, TriageReport> {
  const { recording, watches, engine = 'exact', conflicts, mostNodes, spareWork, refereeWork, resets = [] } = options;
  const run = withResets(netlist, recording.run, resets);
  const reset = options.from === undefined ? endOfReset(netlist, run) : { frame: options.from };
  const from = reset.frame;
  if (from >= run.length)
    throw new InputError(`Watching cannot start in frame ${from + 1}: the run has ${counted(run.length, 'frame')}.`);
  const disagreement = resets.length > 0 ? undefined : recording.disagreement;
  const later = disagreement?.later;
  const probe = [disagreement, later].find((one) => one?.simulated === X);
  const question = { run, watches, from, conflicts, mostNodes };
  const found = yield* survey(netlist, {
    ...question,
    engine,
    probe,
    spareWork,
    refereeWork,
    thorough: options.overview,
  });
  const firstReal = new Map(watches.map(({ net }, i) => [net, found.firsts[i].real]));
  const hidden = engine === 'exact' ? yield* hiddenAmong(netlist, question) : {};
  const facts = {
    frames: run.length,
    from: from + 1,
    fromTime: timeOf(run, from),
    resetInput: reset.input,
    scope: recording.scope,
    clock: recording.clock,
    compared: resets.length > 0 ? undefined : recording.compared,
    watched: Object.fromEntries(watches.map(({ net }, i) => [netlist.names[net], watchedOf(run, found.firsts[i])])),
    summary: found.counts,
    skimmedFrom: found.skimmedFrom === undefined ? undefined : found.skimmedFrom + 1,
    causes: [
      ...found.realCauses.map((cause) => describeReal(netlist, run, cause, firstReal)),
      ...found.falseCauses.map((cause) => describeFalse(netlist, run, cause)),
    ],
    aside: {
      nets: found.aside.nets,
      flipFlops: groupedNames(found.aside.flipFlops.map((i) => netlist.flipFlops.names[i])),
    },
    ...hidden,
    mismatch: disagreement && describeMismatch(netlist, run, disagreement, found.probed),
    laterMismatch: later && describeMismatch(netlist, run, later, found.probed),
  };
  const report = { sentence: headline(facts), ...facts };
  yield {
    chunk: { report, overview: options.overview ? found.overview : undefined },
    progress: 1,
    stage: 'choosing resets',
  };
  return { ...report, ...(yield* advice(netlist, question, found, engine)) };
}

function* advice(
  netlist: Netlist,
  question: Question,
  { firsts }: Survey,
  engine: string,
): Generator<undefined, Partial<TriageReport>> {
  const allowance = { left: RESET_WORK.first + RESET_WORK.perGateAndFrame * netlist.nets.length * question.run.length };
  // Resetting more never makes an X, so only the nets that showed one are watched again.
  const among = (isWanted: (found: Firsts, watch: Watch) => boolean): Question => ({
    ...question,
    watches: question.watches.filter((watch, i) => isWanted(firsts[i], watch)),
  });
  const doubtful = among(({ real, undecided }) => (real ?? undecided) !== undefined);
  // A condition that is a false X hides an X from the exact engine, but not from a simulator.
  const struck = among((found, { when }) => wasStruck(found) || when.length > 0);
  const hardware =
    engine === 'exact' && doubtful.watches.length > 0
      ? yield* hardwareResets(netlist, sharesUnknowns(question.run) ? question : doubtful, allowance)
      : [];
  let simulator: Resets = hardware;
  if (typeof hardware !== 'string' && struck.watches.length > 0)
    simulator = yield* simulatorResets(netlist, struck, hardware, allowance);
  const named = (resets: Resets): string[] | undefined =>
    typeof resets === 'string' ? undefined : resets.map((flipFlop) => netlist.flipFlops.names[flipFlop]);
  const resetsUndecided = simulator === 'undecided' || undefined;
  return engine === 'exact'
    ? { resets: named(hardware), simulatorResets: named(simulator), resetsUndecided }
    : { resets: named(simulator), resetsUndecided };
}
