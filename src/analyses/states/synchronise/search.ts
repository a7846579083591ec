import type { Netlist } from '../../../circuit/netlist.ts';
import type { InputSequence } from '../../../solvers/safety/machine.ts';
import type { Register } from '../register.ts';

/** A bit for each of the netlist's inputs. */
export type Vector = Int32Array;

/** What the methods share. Each raises `atLeast` or improves `best`, and the search ends when the two meet. */
export interface Search {
  readonly netlist: Netlist;
  readonly register: Register;
  /** For each method. */
  readonly budget: number;
  /** No sequence has fewer frames. It is infinite once there is proved to be none. */
  atLeast: number;
  best?: readonly Vector[];
}

export type Method = Generator<undefined, void>;

export function ruleOutBelow(search: Search, frames: number): void {
  search.atLeast = Math.max(search.atLeast, frames);
}

export function offer(search: Search, vectors: readonly Vector[]): void {
  if (vectors.length < (search.best?.length ?? Infinity)) search.best = vectors;
}

/** How deep the model checker looks. */
export const MOST_FRAMES = 5000;

/** The inputs that lead up to the last frame of a run, for a machine whose first leaves are the netlist's inputs. */
export const vectorsOf = ({ inputs }: Netlist, run: InputSequence): Vector[] =>
  run.slice(0, -1).map((leaves) => inputs.map((_, position) => leaves[1 + position]));
