import type { Engine } from '../../../logic/values/classes.ts';
import { cubesSimulator } from './cubes.ts';
import { exactSimulator } from './exact.ts';
import type { Simulator } from './frames.ts';
import { symbolicSimulator, ternarySimulator } from './inexact.ts';

/** The engines of `sim`: the rungs of the ladder, and any that stand beside it. */
export const SIMULATORS = {
  ternary: ternarySimulator,
  simple: symbolicSimulator('simple'),
  refined: symbolicSimulator('refined'),
  rss: symbolicSimulator('rss'),
  bdd: symbolicSimulator('bdd'),
  exact: exactSimulator,
  cubes: cubesSimulator,
} satisfies Record<Engine, Simulator> & Record<string, Simulator>;

export type SimEngine = keyof typeof SIMULATORS;
