// What `xlens triage --json` prints. Nets go by name, and frames count from 1.

export type Verdict = 'clean' | 'false' | 'real' | 'undecided';

/** A frame, and its time where the run was recorded. */
export interface Moment {
  readonly frame: number;
  readonly time?: string;
}

export interface Watched extends Partial<Moment> {
  readonly verdict: Verdict;
  /** For a real X: an earlier X, in this frame, was left undecided and may be real too. */
  readonly undecidedFrom?: number;
  /** That X, or an undecided one, depends only on inputs that may be the test bench's echo of a false X. */
  readonly echo?: true;
  /** It is real or undecided, and waivers cover all of that. */
  readonly waived?: true;
}

/** Its moment is that in which `net` first shows it. */
export interface Cause extends Moment {
  readonly verdict: 'real' | 'false';
  /** A real cause: the bus or net where the unknowns enter. A false one: the gate where they should have cancelled. */
  readonly name: string;
  /**
   * A real cause: `flip-flop`, `latch`, `memory`, `input`, `loop` (at power-up), or the kind of X source.
   * A false one: `gate`.
   */
  readonly kind: string;
  /** Only where the design has several files. */
  readonly file?: string;
  readonly line?: number;
  /** The watched net that tells its story best. */
  readonly net: string;
  /** All the watched nets that it reaches, as ranges of bits. */
  readonly nets: readonly string[];
  readonly sentence: string;
  /** A real cause: its bits, as ranges. */
  readonly sources?: readonly string[];
  /** A real cause: how many other flip-flops took its X. */
  readonly spread?: number;
  /** A real cause that was traced to the net, but not proved to matter. */
  readonly presumed?: true;
  /** A false cause: the register that kept the X, if one did. */
  readonly register?: string;
  /** A false cause: its X's, counted over watched nets and frames. */
  readonly count?: number;
  /** The reason of the waiver that covers it. */
  readonly waived?: string;
  /** It has a waiver, but not for these nets. */
  readonly newNets?: readonly string[];
  /** It has no waiver, but shows only while this other new cause is unknown. */
  readonly follows?: string;
}

export type MismatchKind =
  | 'unpowered'
  | 'missed-reset'
  | 'lost-reset'
  | 'outside-driver'
  | 'cell-model'
  | 'timing-check'
  | 'operator'
  | 'optimism'
  | 'block-not-run'
  | 'two-state'
  | 'black-box'
  | 'race'
  | 'different-logic';

/** Why a value in a dump may differ: some values of the unknowns give it, the rules of Verilog do, or a reset had no edge. */
export type Excuse = 'choice' | 'simulator' | 'missed-reset';

/** The bits of one bus that differ in one way. Its moment and its values are those of the first. */
export interface Mismatch extends Moment {
  readonly net: string;
  readonly nets: readonly string[];
  /** `0`, `1`, `x` or `z`. */
  readonly dumped: string;
  readonly simulated: string;
  /** The likely cause. */
  readonly kind: MismatchKind;
  readonly excuse?: Excuse;
  /** It has no excuse, and can reach a watched net. */
  readonly fails: boolean;
  /** The reason of the waiver that covers it. */
  readonly waived?: string;
  readonly sentence: string;
}

/** Its moment is the first in which a simulator shows a 0 or a 1 for a real X, or for the opposite constant. */
export interface Hidden extends Moment {
  readonly shown: string;
  /** Of the branch that hid it. The file is given only where the design has several. */
  readonly file?: string;
  readonly line: number;
  /** What follows the net's name. */
  readonly sentence: string;
}

/** Something that is known, and accepted. It has one of the first three fields, each a name or a pattern with wildcards. */
export interface Waiver {
  /** A cause of real X's. */
  readonly cause?: string;
  /** A watched net that is undecided. */
  readonly undecided?: string;
  /** A net on which the dump disagrees. */
  readonly mismatch?: string;
  /** The watched nets that the cause may reach. By default, any. */
  readonly nets?: readonly string[];
  readonly reason: string;
}

export interface TriageReport {
  /** The whole answer in a sentence or two. */
  readonly sentence: string;
  /** Whether a CI job should pass. */
  readonly passed: boolean;
  /** It covers less than was given, and `sentence` opens with the reason. */
  readonly partial?: true;
  readonly frames: number;
  /** The first frame that is watched, and its time. */
  readonly from: number;
  readonly fromTime?: string;
  /** The last frame that is watched, where that is not the run's last. */
  readonly to?: number;
  readonly toTime?: string;
  /** The input whose release gave `from`. */
  readonly resetInput?: string;
  /** Of a dump: the design's scope, its clock, and how many nets were compared. */
  readonly scope?: string;
  readonly clock?: string;
  readonly compared?: number;
  /** The inputs that the dump lacks. */
  readonly missing?: readonly string[];
  readonly watched: Readonly<Record<string, Watched>>;
  /** The outputs, and the inputs of black boxes that the dump stands in for, that are X in a watched frame. */
  readonly escaped: Readonly<Record<string, Watched>>;
  /** X's, counted over watched nets and frames. */
  readonly summary: { readonly real: number; readonly false: number; readonly undecided: number };
  /** From this frame on, the X's of nets that had their verdict count as undecided, and gave no new causes. */
  readonly skimmedFrom?: number;
  /** The real ones first, and of those the new ones. */
  readonly causes: readonly Cause[];
  /** What was X in the watched frames and reached nothing watched. */
  readonly aside: { readonly nets: number; readonly flipFlops: readonly string[] };
  /** Flip-flops that, started at 0, leave no watched net real; under `ternary`, none X. None is dispensable. */
  readonly resets?: readonly string[];
  /** Under `exact`: those that three-valued simulation needs besides, to show no X at all. */
  readonly simulatorResets?: readonly string[];
  /** Set where one of these two is absent because the budget ran out, and not because no set will do. */
  readonly resetsUndecided?: true;
  /** Under `exact`: the watched nets with a hidden X. Only RTL has any. */
  readonly hidden?: Readonly<Record<string, Hidden>>;
  /** Those that may have one, where the budget ran out. */
  readonly hiddenUndecided?: readonly string[];
  readonly mismatch?: Mismatch;
  /** Where `mismatch` has an excuse: the first that has none. */
  readonly laterMismatch?: Mismatch;
  /** All of them, by frame and then by logic depth. */
  readonly mismatches?: readonly Mismatch[];
  /** The waivers that match nothing in this run. */
  readonly staleWaivers?: readonly Waiver[];
  /** Where a draft was asked for: the waivers that this run needs. */
  readonly waivers?: readonly Waiver[];
}

/** What the watched nets hold in a frame, as bits. */
export const Seen = { Real: 1, False: 2, Undecided: 4 } as const;

export const isFailing = ({ verdict, waived }: Watched): boolean =>
  (verdict === 'real' || verdict === 'undecided') && !waived;

/** The same report, where it covers less than was given. */
export const asPartial = (report: TriageReport, reason: string): TriageReport => ({
  ...report,
  sentence: `${reason} ${report.sentence}`,
  partial: true,
});

/** The first cause that no waiver covers and that an initial value decides. */
export const causeForStarts = (causes: readonly Cause[]): Cause | undefined =>
  causes.find(({ verdict, kind, waived }) => verdict === 'real' && !waived && /^(flip-flop|latch|memory)$/.test(kind));
