/** Why no test exists, of any length. */
export type Reason = 'unobservable' | 'x-source' | 'constant' | 'redundant' | 'masked';

export type FaultVerdict =
  | {
      readonly status: 'detected';
      readonly frames: number;
      /** Its index among the tests. */
      readonly test: number;
      /** Set where the search for a shorter test ran out of budget. */
      readonly shortest?: false;
    }
  /** Without a reason, it holds only for as many frames as were tried. */
  | { readonly status: 'untestable'; readonly reason?: Reason }
  | { readonly status: 'no-test' | 'aborted' };

export interface Summary {
  readonly faults: number;
  readonly detected: number;
  readonly untestable: number;
  /** Those of the untestable faults that no number of frames would help. */
  readonly neverTestable: number;
  readonly noTest: number;
  readonly aborted: number;
  readonly tests: number;
}

export function summarise(verdicts: readonly (FaultVerdict | undefined)[], tests: number): Summary {
  const count = (status: FaultVerdict['status']): number =>
    verdicts.filter((verdict) => verdict?.status === status).length;
  return {
    faults: verdicts.length,
    detected: count('detected'),
    untestable: count('untestable'),
    neverTestable: verdicts.filter((verdict) => verdict?.status === 'untestable' && verdict.reason).length,
    noTest: count('no-test'),
    aborted: count('aborted'),
    tests,
  };
}

/** For 1 to `frames` frames, how many faults a test of at most that length detects. */
export function detectedByFrames(verdicts: readonly (FaultVerdict | undefined)[], frames: number): number[] {
  return Array.from(
    { length: frames },
    (_, shorter) =>
      verdicts.filter((verdict) => verdict?.status === 'detected' && verdict.frames <= shorter + 1).length,
  );
}

/** For people, to follow "untestable: ". */
export const REASONS: Readonly<Record<Reason, string>> = {
  unobservable: 'no path leads from it to an output or a scan flip-flop',
  'x-source': 'it sits on an X source, which may have the stuck value all along',
  constant: 'the net never has the opposite value',
  redundant: 'it changes no output and no flip-flop, whatever the inputs and the state',
  masked: 'in every frame, the X sources can take values that hide it',
};
