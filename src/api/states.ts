import { stateNames } from '../analyses/states/names.ts';
import { registerOf } from '../analyses/states/register.ts';
import {
  type FrameStates,
  SYNCHRONISING_ENGINES,
  type Synchronising,
  type SynchronisingEngine,
} from '../analyses/states/sets.ts';
import { InputError } from '../base/errors.ts';
import { counted } from '../base/wording.ts';
import { withBits } from '../circuit/buses.ts';
import { flipFlopNamer, namesOf, positionsOf } from '../circuit/lookup.ts';
import type { Netlist } from '../circuit/netlist.ts';
import type { Environment } from './common/environment.ts';
import { type BudgetOptions, flag, type List, listOf, oneOf, type Rules, texts, whole } from './common/options.ts';
import { loadTests, TEST_RULES, type TestOptions } from './common/tests.ts';

export interface StatesOptions extends TestOptions, BudgetOptions {
  /** The flip-flops or buses that make up a state; by default all. */
  readonly registers?: List;
  /** Find a shortest synchronising sequence, in place of following a test. */
  readonly synchronise?: boolean;
  /** With `synchronise`; by default `exact`. */
  readonly engine?: SynchronisingEngine;
}

export const STATES_RULES: Rules<StatesOptions> = {
  ...TEST_RULES,
  budget: whole(0),
  registers: texts,
  synchronise: flag,
  engine: oneOf(SYNCHRONISING_ENGINES),
};

export interface StatesResult {
  /** A state has a bit for each. */
  readonly flipFlops: readonly string[];
  /** By its bits, the name of each state that has one from an `enum` or a `localparam`. */
  readonly names?: Readonly<Record<string, string>>;
  /** The states in each frame of the first test, and after its last. */
  readonly frames?: readonly FrameStates[];
  /** With `synchronise`: a vector has a bit for each. */
  readonly inputs?: readonly string[];
  readonly synchronising?: Synchronising;
}

export async function runStates(
  netlist: Netlist,
  options: StatesOptions,
  environment: Environment,
): Promise<StatesResult> {
  const { engine, budget } = options;
  const { names } = netlist.flipFlops;
  const asked = withBits(listOf(options.registers), names).map(flipFlopNamer(netlist));
  const { bits } = registerOf(netlist, asked.length ? positionsOf([...new Set(asked)], names, 'flip-flop') : undefined);
  const called = stateNames(netlist, bits);
  const register = {
    flipFlops: bits.map((bit) => names[bit]),
    names: called.size > 0 ? Object.fromEntries(called) : undefined,
  };
  if (options.synchronise) {
    if (options.init !== undefined)
      throw new InputError('A synchronising sequence works from every start, so it takes no initial state.');
    const synchronising = await environment.run('states.synchronise', netlist, { engine, bits, budget });
    return { ...register, inputs: namesOf(netlist, netlist.inputs), synchronising };
  }
  if (engine === 'ternary')
    throw new InputError(
      'The engine is chosen only for a synchronising sequence. The sets of states are always exact.',
    );
  const tests = loadTests(netlist, options, environment);
  if (tests.length === 0) throw new InputError('The patterns hold no test.');
  if (tests.length > 1) environment.warn(`Only the first of the ${counted(tests.length, 'test')} is followed.`);
  return { ...register, frames: await environment.run('states.follow', netlist, { test: tests[0], bits, budget }) };
}
