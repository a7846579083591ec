/** What a frame is: one cycle of the clock inputs, or one change of the inputs, among which the clocks then are. */
export const CLOCK_MODES = ['cycle', 'edges'] as const;
export type ClockMode = (typeof CLOCK_MODES)[number];

/** How a circuit with clock pins was read. */
export interface Clocking {
  readonly mode: ClockMode;
  /** The inputs that carry a clock, in either mode, and whether or not they feed logic too. */
  readonly inputs: readonly string[];
  /** Those of them on whose rising edge nothing captures. */
  readonly falling: readonly string[];
}
