import type { Netlist } from '../../circuit/netlist.ts';
import { type Run, testAt } from '../../circuit/run.ts';
import { X } from '../../circuit/test.ts';
import { isFex, NetClass } from '../../logic/values/classes.ts';
import type { Analysis } from '../analysis.ts';
import type { NetInFrame } from '../unknowns/why/explanation.ts';
import { Bystanders } from './causes/aside.ts';
import { type FalseCause, FalseCauses } from './causes/false.ts';
import { type RealCause, RealCauses } from './causes/real.ts';
import { Follower, type FollowOptions } from './follow/follower.ts';
import { ClassHistory } from './follow/history.ts';
import { FRAMES_PER_PAUSE, Walker } from './follow/walker.ts';
import { Witnesses } from './follow/witnesses.ts';
import { Seen } from './report.ts';
import type { Condition, Watch } from './watch.ts';

export interface Question extends FollowOptions {
  readonly run: Run;
  readonly watches: readonly Watch[];
  /** The first frame that is watched, from 0. */
  readonly from: number;
}

export interface SurveyOptions extends Question {
  readonly engine: 'ternary' | 'exact';
  /** Also tell real X's from the rest in frames that no verdict depends on, however long that takes. */
  readonly thorough?: boolean;
  /** Nets whose classes in single frames are wanted besides, in the order of their frames. */
  readonly probes?: readonly NetInFrame[];
}

/** The first frame in which a watched net is an X of each kind. */
export interface Firsts {
  real?: number;
  false?: number;
  undecided?: number;
  /** The first undecided X may be a test bench's echo. */
  echo?: true;
}

export const wasStruck = (firsts: Firsts): boolean => (firsts.real ?? firsts.false ?? firsts.undecided) !== undefined;

export interface Survey {
  /** By watch. */
  readonly firsts: readonly Firsts[];
  /** Over watched nets and frames. */
  readonly counts: { real: number; false: number; undecided: number };
  /** By frame, a sum of `Seen`. */
  readonly overview: Uint8Array;
  readonly realCauses: readonly RealCause[];
  readonly falseCauses: readonly FalseCause[];
  readonly aside: { readonly nets: number; readonly flipFlops: readonly number[] };
  /** From this frame on, X's on nets that had their verdict were no longer looked into. */
  readonly skimmedFrom?: number;
  /** By probe. Those past the last X of the run are left out. */
  readonly probed: readonly NetClass[];
  /** By watch. */
  readonly histories?: readonly ClassHistory[];
  /** Set while the survey is under way: the frames that it has been through. */
  readonly reached?: number;
}

/** Whether a watched net is X, in a frame in which three-valued logic does not rule its condition out. */
export const isStruck = ({ ternary }: Walker, { net, when }: Watch): boolean =>
  ternary.valueOf(net) === X && when.every((part) => ternary.valueOf(part.net) !== 1 - part.value);

const mayHold = (follower: Follower, { when }: Watch): boolean =>
  when.every(({ net, value }) => follower.classOf(net) !== NetClass.Fex1 - value);

const kindOf = (netClass: NetClass): keyof Firsts =>
  netClass === NetClass.Rex ? 'real' : isFex(netClass) ? 'false' : 'undecided';

/** Of `struck`, those whose conditions are not false X's that rule them out. Their classes are then settled. */
export function* settled<W extends Watch>(
  follower: Follower,
  struck: readonly W[],
  urgent: boolean,
): Generator<undefined, W[]> {
  const nets = struck.map(({ net }) => net);
  for (const { when } of struck) for (const { net } of when) nets.push(net);
  yield* follower.settle(nets, urgent);
  return struck.filter((watch) => mayHold(follower, watch));
}

/** After `settled`. An X is undecided too where it is not known whether its condition can hold. */
export const watchedClass = (follower: Follower, { net, when }: Watch): NetClass =>
  when.some((part) => follower.classOf(part.net) === NetClass.Pex) ? NetClass.Pex : follower.classOf(net);

/** A watch, with what has been seen on it. */
interface Tracked extends Watch {
  readonly holder: number;
  readonly firsts: Firsts;
  readonly history: ClassHistory;
  /** What `Follower.identityOf` gave when it was last looked into. While that stays, so do its class and its cause. */
  identity: number;
  /** Then: its cause if it was false, and nothing if it was real. */
  falseCause?: FalseCause;
}

const isOpen = ({ firsts }: Tracked): boolean => firsts.real === undefined && firsts.undecided === undefined;

/**
 * Goes through a run once. Exactness is paid for as long as a verdict needs it or it is cheap. After that a scout runs
 * ahead in three values, and the follower catches up only if a net without a verdict turns X.
 */
class Surveyor {
  private readonly follower: Follower;
  private readonly real: RealCauses;
  private readonly false: FalseCauses;
  private readonly bystanders: Bystanders;
  private readonly tracked: readonly Tracked[];
  private readonly counts = { real: 0, false: 0, undecided: 0 };
  private readonly overview: Uint8Array;
  private scout?: Walker;
  private witnesses?: Witnesses;
  private skimmedFrom?: number;
  private readonly probed: NetClass[] = [];

  constructor(
    netlist: Netlist,
    private readonly options: SurveyOptions,
  ) {
    const { run, watches, engine } = options;
    this.follower = new Follower(netlist, run, options);
    this.real = new RealCauses(this.follower);
    this.false = new FalseCauses(this.follower);
    this.bystanders = new Bystanders(netlist);
    const { holder } = this.follower.walker.ternary.wiring;
    this.tracked = watches.map(({ net, when }) => ({
      net,
      when,
      holder: holder[net],
      firsts: { real: undefined, false: undefined, undecided: undefined },
      history: new ClassHistory(),
      identity: Number.NaN,
      falseCause: undefined,
    }));
    this.overview = new Uint8Array(run.length);
    if (engine === 'ternary') this.scout = new Walker(netlist, run);
  }

  /** Its chunks are what is known so far. They come ever more seldom, so that a long run sends a few dozen. */
  *survey(): Analysis<Survey, Survey> {
    const { run, from } = this.options;
    let due = from;
    for (let walker = this.leader; !walker.isDone; walker = this.leader) {
      if (this.scout) this.scout.advance();
      else yield* this.follow();
      const { frame } = walker;
      if (frame >= from) this.bystanders.note(walker.ternary);
      const struck = frame >= from ? this.struckIn(walker) : [];
      if (this.scout && this.needsFollower(struck, frame)) yield* this.catchUp(frame);
      yield* this.scout ? this.skim(struck, frame) : this.examine(struck, frame);
      if (frame % FRAMES_PER_PAUSE > 0) continue;
      const chunk = frame >= due ? { ...this.soFar(), reached: frame + 1 } : undefined;
      if (chunk) due = 1.25 * frame;
      yield { progress: frame / run.length, stage: 'following the run', chunk };
    }
    const struck = this.tracked.filter(({ firsts }) => wasStruck(firsts));
    return { ...this.soFar(), aside: this.bystanders.outside(struck.map(({ net }) => net)) };
  }

  private soFar(): Survey {
    return {
      firsts: this.tracked.map(({ firsts }) => firsts),
      counts: this.counts,
      overview: this.overview,
      realCauses: this.real.ranked(),
      falseCauses: this.false.ranked(),
      aside: { nets: 0, flipFlops: [] },
      skimmedFrom: this.skimmedFrom,
      probed: this.probed,
      histories: this.tracked.map(({ history }) => history),
    };
  }

  private get leader(): Walker {
    return this.scout ?? this.follower.walker;
  }

  private struckIn(walker: Walker): Tracked[] {
    const { values } = walker.ternary;
    const struck: Tracked[] = [];
    for (const watch of this.tracked)
      if (values[watch.holder] === X && (watch.when.length === 0 || isStruck(walker, watch))) struck.push(watch);
      else watch.identity = Number.NaN;
    return struck;
  }

  private needsFollower(struck: readonly Tracked[], frame: number): boolean {
    return this.options.engine === 'exact' && (frame === this.probe?.frame || struck.some(isOpen));
  }

  /** The next that is due. */
  private get probe(): NetInFrame | undefined {
    return this.options.probes?.[this.probed.length];
  }

  private *follow(): Generator<undefined, void> {
    if (this.follower.walker.frame >= 0) yield* this.false.noteState();
    yield* this.follower.advance();
    this.real.noteSpread();
  }

  private *catchUp(frame: number): Generator<undefined, void> {
    while (this.follower.walker.frame < frame) {
      yield* this.follow();
      yield;
    }
    this.scout = undefined;
  }

  private *examine(struck: readonly Tracked[], frame: number): Generator<undefined, void> {
    const { follower } = this;
    const { thorough } = this.options;
    for (let { probe } = this; frame === probe?.frame; { probe } = this) {
      yield* follower.settle([probe.net], true);
      this.probed.push(follower.classOf(probe.net));
    }
    const isUnknown = ({ net }: Condition): boolean => follower.walker.ternary.valueOf(net) === X;
    const changed: Tracked[] = [];
    for (const watch of struck)
      if (watch.identity !== follower.identityOf(watch.holder) || watch.when.some(isUnknown)) changed.push(watch);
      else this.count(watch, frame, watch.falseCause ? 'false' : 'real');
    if (changed.length > 0) yield* this.lookInto(changed, frame);
    if (follower.spareWork >= 0 || struck.some(isOpen)) return;
    this.scout = follower.walker.fork();
    this.witnesses = thorough ? new Witnesses(follower) : undefined;
  }

  private *lookInto(changed: readonly Tracked[], frame: number): Generator<undefined, void> {
    const { follower } = this;
    const open = changed.filter(isOpen);
    if (open.length > 0) yield* settled(follower, open, true);
    for (const watch of changed) watch.identity = Number.NaN;
    for (const watch of yield* settled(follower, changed, false)) {
      const netClass = watchedClass(follower, watch);
      watch.history.note(frame, netClass);
      if (netClass === NetClass.Pex) {
        this.count(watch, frame, 'undecided');
        continue;
      }
      watch.falseCause = isFex(netClass) ? yield* this.false.note(watch.net) : undefined;
      if (netClass === NetClass.Rex) yield* this.real.note(watch.net);
      this.count(watch, frame, kindOf(netClass));
      watch.identity = follower.identityOf(watch.holder);
    }
  }

  private *skim(struck: readonly Tracked[], frame: number): Generator<undefined, void> {
    if (struck.length === 0) return;
    const { run, engine } = this.options;
    const inSameTest = testAt(run, frame) === testAt(run, this.follower.walker.frame);
    const witnesses = inSameTest ? this.witnesses : undefined;
    if (witnesses) yield* witnesses.reach(frame);
    for (const watch of struck) {
      watch.identity = Number.NaN;
      // A condition that is X may be a false one, which only the follower can tell.
      const sure =
        witnesses?.differAt(watch.net) && watch.when.every(({ net }) => this.leader.ternary.valueOf(net) !== X);
      watch.history.note(frame, sure ? NetClass.Rex : NetClass.Pex);
      this.count(watch, frame, sure ? 'real' : 'undecided');
      if (!sure && engine === 'exact') this.skimmedFrom ??= frame;
    }
  }

  private count({ firsts, falseCause }: Tracked, frame: number, kind: keyof Firsts): void {
    const { counts, overview } = this;
    if (kind === 'real') {
      firsts.real ??= frame;
      counts.real++;
    } else if (kind === 'false') {
      firsts.false ??= frame;
      counts.false++;
      if (falseCause) falseCause.count++;
    } else {
      firsts.undecided ??= frame;
      counts.undecided++;
    }
    overview[frame] |= kind === 'real' ? Seen.Real : kind === 'false' ? Seen.False : Seen.Undecided;
  }
}

export const survey = (netlist: Netlist, options: SurveyOptions): Analysis<Survey, Survey> =>
  new Surveyor(netlist, options).survey();
