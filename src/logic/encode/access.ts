/** In `ternary` logic an X source is X; in `exact` logic it is a variable. */
export type Logic = 'ternary' | 'exact';

/** What the tester controls. */
export interface Access {
  /** Positions of the inputs that give a new unknown in every frame. */
  readonly xInputs: readonly number[];
  /** Indices of the scan flip-flops. All others start unknown. */
  readonly scan: readonly number[];
}
