/**
 * The engines of the ladder. Each first simulates a frame in three values, and then looks again at only the nets that
 * are X, with names, local BDDs, covers or proofs. All can be stepped a frame at a time.
 */

import type { Engine } from '../../../logic/values/classes.ts';
import { verilogStepper } from '../verilog/load.ts';
import { cubesStepper } from './cubes.ts';
import { exactStepper } from './exact.ts';
import { type Simulator, type StepperFactory, simulatorOf } from './frames.ts';
import { symbolicStepper, ternaryStepper } from './inexact.ts';
import { withMemories } from './large-memories.ts';

/** The engines of `sim`: the rungs of the ladder, one that stands beside it, and what a simulator shows of RTL. */
export type SimEngine = Engine | 'cubes' | 'verilog';

/** Each engine, to be run a frame at a time. */
export const STEPPERS: Readonly<Record<SimEngine, StepperFactory>> = {
  ternary: ternaryStepper,
  simple: withMemories(symbolicStepper('simple')),
  refined: withMemories(symbolicStepper('refined')),
  rss: withMemories(symbolicStepper('rss')),
  bdd: withMemories(symbolicStepper('bdd')),
  exact: withMemories(exactStepper, true),
  cubes: withMemories(cubesStepper),
  verilog: verilogStepper,
};

/** Each engine, to be run a whole test at a time. */
export const SIMULATORS = Object.fromEntries(
  Object.entries(STEPPERS).map(([engine, factory]) => [engine, simulatorOf(factory)]),
) as Readonly<Record<SimEngine, Simulator>>;
