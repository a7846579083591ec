/**
 * Triage of a run that is full of X's: which watched ones are real, where they come from, and what to reset.
 * compare.ts holds a dump to our own simulation while it is read, with the help of missed-resets.ts and replay.ts, and
 * mismatches.ts says which differences matter. survey.ts goes through the run with the simulators of follow/, and gives
 * the verdicts and, with causes/, their causes. bench/ allows for the test bench's answers, ci/ for waivers, and resets/
 * searches for the advice. wording.ts writes the report, and share/ cuts one cause out as a small circuit.
 */

import { InputError } from '../../base/errors.ts';
import { counted } from '../../base/wording.ts';
import { groupedNames } from '../../circuit/buses.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { type Run, shortened, timeOf, withResets } from '../../circuit/run.ts';
import { type Analysis, isFork, quietly } from '../analysis.ts';
import { confirmed, exitsOf, surveyBeside, withoutEchoes } from './bench/echo.ts';
import { busOfCause, sourceBus } from './causes/merge.ts';
import { type Subject, Waivers } from './ci/waivers.ts';
import type { ComparedRecording } from './compare.ts';
import type { FollowOptions } from './follow/follower.ts';
import { hiddenAmong } from './hidden.ts';
import { isInDoubt, isTagged, withWholeMemories } from './memories.ts';
import { mismatchesOf, probesAmong } from './mismatches.ts';
import { asPartial, isFailing, type TriageReport, type Waiver, type Watched } from './report.ts';
import { hardwareResets, type Resets, sharesUnknowns } from './resets/hardware.ts';
import { simulatorResets } from './resets/simulator.ts';
import { type Firsts, type Question, type Survey, wasStruck } from './survey.ts';
import { type EndOfReset, endOfReset, type Watch } from './watch.ts';
import { describeFalse, describeReal, headline, momentOf } from './wording.ts';

/** A run from a pattern file has none of a recording's other parts. */
export interface GivenRun extends Partial<ComparedRecording> {
  readonly run: Run;
  /** It came from a dump, so its inputs are a test bench's answers. One with a `scope` always did. */
  readonly isRecorded?: boolean;
}

export interface TriageOptions extends FollowOptions {
  readonly recording: GivenRun;
  readonly watches: readonly Watch[];
  /** The first and the last frame to watch, from 0. By default the end of reset, and the end of the run. */
  readonly from?: number;
  readonly to?: number;
  readonly engine?: 'ternary' | 'exact';
  /** Flip-flops to start at 0, to try the advice. The dump is then not compared. */
  readonly resets?: readonly number[];
  readonly waivers?: readonly Waiver[];
  /** Adds the waivers that the run needs besides. */
  readonly drafts?: boolean;
  /** Wants the overview, with real X's told from the rest to the end of the run. */
  readonly overview?: boolean;
}

/** The report before the search for resets or, while it `isEarly`, on the frames that have been surveyed. */
export interface Findings {
  readonly report: TriageReport;
  readonly isEarly?: boolean;
  readonly overview?: Uint8Array;
}

/** Steps for the search for resets: at the start, and more for each gate in each frame. */
const RESET_WORK = { first: 200_000_000, perGateAndFrame: 1 };

function watchedOf(run: Run, { real, undecided, false: falsely, echo }: Firsts): Watched {
  if (real !== undefined) {
    const undecidedFrom = undecided !== undefined && undecided < real ? undecided + 1 : undefined;
    return { verdict: 'real', ...momentOf(run, real), undecidedFrom, echo };
  }
  if (undecided !== undefined) return { verdict: 'undecided', ...momentOf(run, undecided), echo };
  return falsely === undefined ? { verdict: 'clean' } : { verdict: 'false', ...momentOf(run, falsely) };
}

/** The run as far as it is watched, and the frame from which it is. */
function watchedPart(netlist: Netlist, { recording, resets = [], from, to }: TriageOptions): [Run, EndOfReset] {
  const whole = withResets(netlist, recording.run, resets);
  const start = from === undefined ? endOfReset(netlist, whole) : { frame: from };
  const run = shortened(whole, (to ?? Infinity) + 1);
  if (start.frame < run.length) return [run, start];
  const end = run === whole ? `the run has ${counted(run.length, 'frame')}` : `it is to end in frame ${run.length}`;
  throw new InputError(`Watching cannot start in frame ${start.frame + 1}: ${end}.`);
}

class Triage {
  private readonly question: Question;
  private readonly reset: EndOfReset;
  private readonly disagreements: ComparedRecording['disagreements'];
  private readonly isRecorded: boolean;
  private readonly exits: readonly Watch[];

  constructor(
    private readonly netlist: Netlist,
    private readonly options: TriageOptions,
  ) {
    const { recording, watches, conflicts, mostNodes, resets = [] } = options;
    const [run, reset] = watchedPart(netlist, options);
    this.reset = reset;
    this.question = { run, watches, from: reset.frame, conflicts, mostNodes };
    this.disagreements =
      resets.length > 0 ? [] : (recording.disagreements ?? []).filter(({ frame }) => frame < run.length);
    this.isRecorded = recording.isRecorded ?? recording.scope !== undefined;
    this.exits = exitsOf(netlist);
  }

  *run(): Analysis<Findings, TriageReport> {
    const { netlist, question } = this;
    const { recording, engine = 'exact', spareWork, overview, waivers, drafts = false } = this.options;
    yield { chunk: { report: this.report(this.nothing()), isEarly: true } };
    const mayEcho = this.isRecorded && engine === 'exact';
    // The test bench answered the run as it was, without the resets that are being tried.
    const answered = { ...question, run: shortened(recording.run, question.run.length) };
    const cleared = mayEcho ? yield* withoutEchoes(netlist, answered, recording) : [];
    const echoless = cleared.map((run) => ({ ...run, starts: question.run.starts }));
    const probes = probesAmong(this.disagreements, question);
    const options = { ...question, engine, probes, spareWork, thorough: overview };
    const subject = { netlist, options, echoless };
    const found = yield* this.surveyed(subject);
    const escaped = yield* this.escaped(subject, found);
    const waiving = waivers || drafts ? new Waivers(subject, found, waivers ?? [], drafts) : undefined;
    if (waiving) yield* waiving.weigh();
    const verdicts = this.report(found, escaped, waiving);
    yield { chunk: { report: verdicts, isEarly: true }, stage: "looking for hidden X's" };
    const report = { ...verdicts, ...(engine === 'exact' && (yield* hiddenAmong(netlist, question, found))) };
    yield { chunk: { report, overview: overview ? found.overview : undefined }, progress: 1, stage: 'choosing resets' };
    if (waiving && !Object.values(report.watched).some(isFailing)) return report;
    const unwaived = found.firsts.map((firsts, i) => (waiving?.ofWatch(i) ? {} : firsts));
    return { ...report, ...(yield* advice(subject, unwaived)) };
  }

  /** What is known before the first watched frame. */
  private nothing(): Survey {
    const { watches, from } = this.question;
    return {
      firsts: watches.map(() => ({ undecided: from })),
      counts: { real: 0, false: 0, undecided: 0 },
      overview: new Uint8Array(0),
      realCauses: [],
      falseCauses: [],
      aside: { nets: 0, flipFlops: [] },
      probed: [],
    };
  }

  private *surveyed({ netlist, options, echoless }: Subject): Analysis<Findings, Survey> {
    const surveying = surveyBeside(netlist, options, echoless);
    for (let next = surveying.next(); ; ) {
      if (next.done) return next.value;
      const step = next.value;
      if (step === undefined || isFork(step)) next = surveying.next(yield step);
      else {
        const soFar = step.chunk && (echoless.length > 0 ? confirmed(netlist, step.chunk, []) : step.chunk);
        yield { ...step, chunk: soFar && { report: this.report(soFar), isEarly: true } };
        next = surveying.next();
      }
    }
  }

  /** By exit, its verdict, if `found` has that. */
  private exitsIn({ firsts }: Survey): (Firsts | undefined)[] {
    const always = new Map(
      this.question.watches.flatMap(({ net, when }, i) => (when.length > 0 ? [] : [[net, firsts[i]]])),
    );
    return this.exits.map(({ net }) => always.get(net));
  }

  private *escaped({ netlist, options, echoless }: Subject, found: Survey): Analysis<never, (Firsts | undefined)[]> {
    const known = this.exitsIn(found);
    const watches = this.exits.filter((_, i) => !known[i]);
    if (watches.length === 0) return known;
    yield { stage: 'following the other outputs' };
    const { firsts } = yield* quietly(
      surveyBeside(netlist, { ...options, watches, probes: undefined, thorough: false }, echoless),
    );
    let taken = 0;
    return known.map((one) => one ?? firsts[taken++]);
  }

  private report(found: Survey, escaped = this.exitsIn(found), waiving?: Waivers): TriageReport {
    const { netlist, question, exits } = this;
    const { run, watches, from } = question;
    const { recording, resets = [], drafts } = this.options;
    const { names } = netlist;
    const end = found.reached ?? run.length;
    const last = end < recording.run.length ? momentOf(run, end - 1) : undefined;
    const firstReal = new Map(watches.map(({ net }, i) => [net, found.firsts[i].real]));
    const realCauses = waiving?.causes ?? found.realCauses;
    const classes = new Map(probesAmong(this.disagreements, question).map((probe, i) => [probe, found.probed[i]]));
    const compared = mismatchesOf(netlist, question, this.disagreements, classes);
    const facts = {
      frames: recording.run.length,
      from: from + 1,
      fromTime: timeOf(run, from),
      to: last?.frame,
      toTime: last?.time,
      resetInput: this.reset.input,
      scope: recording.scope,
      clock: recording.clock,
      compared: resets.length > 0 ? undefined : recording.compared,
      missing: recording.missing?.length ? recording.missing : undefined,
      watched: Object.fromEntries(
        watches.map(({ net }, i) => [
          names[net],
          { ...watchedOf(run, found.firsts[i]), waived: waiving?.ofWatch(i) || undefined },
        ]),
      ),
      escaped: Object.fromEntries(
        escaped.flatMap((firsts, i) =>
          firsts && wasStruck(firsts) ? [[names[exits[i].net], watchedOf(run, firsts)]] : [],
        ),
      ),
      summary: { ...found.counts },
      skimmedFrom: found.skimmedFrom === undefined ? undefined : found.skimmedFrom + 1,
      causes: [
        ...realCauses.map((cause) => ({
          ...describeReal(netlist, run, cause, firstReal, recording.open),
          ...waiving?.ofCause(cause),
        })),
        ...found.falseCauses.map((cause) => describeFalse(netlist, run, cause)),
      ],
      aside: asideOf(netlist, { ...found, realCauses }),
      ...compared,
      mismatches: compared.mismatches?.map((mismatch) => waiving?.ofMismatch(mismatch) ?? mismatch),
    };
    const stale = waiving?.stale ?? [];
    const passed =
      !Object.values(facts.watched).some(isFailing) && !facts.mismatches?.some(({ fails, waived }) => fails && !waived);
    const report = {
      sentence: headline(facts, this.isRecorded),
      passed,
      ...facts,
      staleWaivers: stale.length > 0 ? stale : undefined,
      waivers: drafts ? waiving?.all : undefined,
    };
    const cut = recording.warnings?.find(({ partial }) => partial);
    return cut && run.length === recording.run.length ? asPartial(report, cut.reason) : report;
  }
}

export const triage = (netlist: Netlist, options: TriageOptions): Analysis<Findings, TriageReport> =>
  new Triage(netlist, options).run();

/** A cause may have passed its X on before the watching began, and have no path to anything watched since. */
function asideOf(netlist: Netlist, { aside, realCauses, falseCauses }: Survey): TriageReport['aside'] {
  const { state, names } = netlist.flipFlops;
  const ranked = new Set([
    ...realCauses.map((cause) => busOfCause(netlist, cause)),
    ...falseCauses.flatMap(({ keepers }) => Array.from(keepers, (flipFlop) => sourceBus(netlist, state[flipFlop]))),
  ]);
  const others = aside.flipFlops.filter(
    (flipFlop) => !ranked.has(sourceBus(netlist, state[flipFlop])) && !isTagged(netlist, flipFlop),
  );
  const nets = Math.max(0, aside.nets - (aside.flipFlops.length - others.length));
  return { nets, flipFlops: groupedNames(others.map((flipFlop) => names[flipFlop])) };
}

function* advice(
  { netlist, options, echoless }: Subject,
  firsts: readonly Firsts[],
): Generator<undefined, Partial<TriageReport>> {
  const { watches, from, conflicts, mostNodes, engine } = options;
  // A reset that cures a false X takes its echo away too.
  const question = { run: echoless[0] ?? options.run, watches, from, conflicts, mostNodes };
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
    typeof resets === 'string'
      ? undefined
      : withWholeMemories(netlist, resets).map((flipFlop) => netlist.flipFlops.names[flipFlop]);
  const resetsUndecided =
    simulator === 'undecided' || (simulator === 'none' && isInDoubt(netlist, question)) || undefined;
  return engine === 'exact'
    ? { resets: named(hardware), simulatorResets: named(simulator), resetsUndecided }
    : { resets: named(simulator), resetsUndecided };
}
