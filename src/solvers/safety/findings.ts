import type { InputSequence } from './machine.ts';

/** What is known of one property. Frames count from 0. */
export interface Finding {
  /** It holds for all time. */
  proved: boolean;
  /** It holds in every frame before this one. */
  clean: number;
  /** The shortest run found so far that breaks it, in its last frame. */
  run?: InputSequence;
  /** What may still be spent on it: a unit for each conflict and each SAT call. */
  budget: number;
}

/** Whether nothing is left to find out. Without `shortest`, any counterexample is enough. */
export function isSettled({ proved, clean, run }: Finding, shortest: boolean): boolean {
  return proved || (run !== undefined && (!shortest || run.length === clean + 1));
}
