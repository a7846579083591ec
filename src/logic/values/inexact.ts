import type { Engine } from './classes.ts';
import { LocalBdds } from './local-bdd.ts';
import { refined, rss, simple, unknownOfSymbol } from './symbolic.ts';
import { ternary } from './ternary.ts';
import type { Value, ValueSystem } from './value.ts';

export type InexactEngine = Exclude<Engine, 'exact'>;

/** A value system for one test, with what its unknown values prove. */
export interface InexactLogic {
  readonly system: ValueSystem;
  /** Whether the value is proved to depend on the unknowns. */
  isReal(value: Value): boolean;
  /** The unknown that the value is, or is the negation of; else -1. */
  unknownOf(value: Value): number;
  /** May void every value that is in none of `live`, and says whether it did. */
  reclaim?(...live: readonly Int32Array[]): boolean;
}

export function inexactLogic(engine: InexactEngine, nodeLimit: number): InexactLogic {
  if (engine === 'bdd') return new LocalBdds(nodeLimit);
  const system = engine === 'rss' ? rss() : { ternary, simple, refined }[engine];
  return { system, isReal: (value) => unknownOfSymbol(value) >= 0, unknownOf: unknownOfSymbol };
}
