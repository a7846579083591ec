import type { Engine } from './classes.ts';
import { LocalBdds, type SavedLocalBdds } from './local-bdd.ts';
import { refined, rss, simple, unknownOfSymbol } from './symbolic.ts';
import { ternary } from './ternary.ts';
import type { Value, ValueSystem } from './value.ts';

export type InexactEngine = Exclude<Engine, 'exact'>;

/** What a logic has made so far, as plain data: its BDDs, or else the number of its mixes. */
export type SavedLogic = SavedLocalBdds | number;

/** A value system for one test, with what its unknown values prove. */
export interface InexactLogic {
  readonly system: ValueSystem;
  /** Whether the value is proved to depend on the unknowns. */
  isReal(value: Value): boolean;
  /** The unknown that the value is, or is the negation of; else -1. */
  unknownOf(value: Value): number;
  /** May void every value that is in none of `live`, and says whether it did. */
  reclaim?(...live: readonly Int32Array[]): boolean;
  save(): SavedLogic;
}

/** With `saved`, the values of the logic that saved it keep their meaning. */
export function inexactLogic(engine: InexactEngine, nodeLimit: number, saved: SavedLogic = 0): InexactLogic {
  if (typeof saved !== 'number') return new LocalBdds(nodeLimit, saved);
  if (engine === 'bdd') return new LocalBdds(nodeLimit);
  const made = { mixes: saved };
  return {
    system: engine === 'rss' ? rss(made) : { ternary, simple, refined }[engine],
    isReal: (value) => unknownOfSymbol(value) >= 0,
    unknownOf: unknownOfSymbol,
    save: () => made.mixes,
  };
}
