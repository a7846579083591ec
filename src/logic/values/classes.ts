/** What an engine says of a net in a frame. */
export const NetClass = { Zero: 0, One: 1, Pex: 2, Rex: 3, Fex0: 4, Fex1: 5 } as const;
export type NetClass = (typeof NetClass)[keyof typeof NetClass];

/** By `NetClass`. */
export const CLASS_NAMES = ['0', '1', 'pex', 'rex', 'fex0', 'fex1'] as const;

export const isFex = (netClass: number): boolean => netClass >= NetClass.Fex0;

/** Whether a simulator's 0 or 1 stands for a real X, or for the opposite constant. */
export const isHidden = (shown: number, trueClass: number): boolean =>
  shown <= NetClass.One && trueClass !== NetClass.Pex && trueClass !== shown && trueClass !== NetClass.Fex0 + shown;

/** What a hidden X is, such as "shows 0, really X". */
export const hiddenText = (shown: number, trueClass: number): string =>
  `shows ${shown}, really ${trueClass === NetClass.Rex ? 'X' : 1 - shown}`;

/** The ladder, from the most pessimistic engine to the exact one. */
export const ENGINES = ['ternary', 'simple', 'refined', 'rss', 'bdd', 'exact'] as const;
export type Engine = (typeof ENGINES)[number];

export const isRung = (engine: string): engine is Engine => ENGINES.includes(engine as Engine);

export const DEFAULT_NODE_LIMIT = 50;

/** Counted over nets and frames; `pex` is the sum of the other three. */
export interface Summary {
  pex: number;
  rex: number;
  fex: number;
  undecided: number;
}
