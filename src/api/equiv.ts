import type { Equivalence } from '../analyses/equiv/equiv.ts';
import { InputError } from '../base/errors.ts';
import { counted } from '../base/wording.ts';
import { listedNames } from '../circuit/buses.ts';
import { namesOf } from '../circuit/lookup.ts';
import type { Netlist } from '../circuit/netlist.ts';
import { type Test, X } from '../circuit/test.ts';
import { TestCollector } from '../formats/patterns/patterns.ts';
import type { Content, Environment } from './common/environment.ts';
import type { BudgetOptions } from './common/options.ts';
import { blaming, loadTests } from './common/tests.ts';

export interface EquivOptions extends BudgetOptions {
  /** The initial state of both circuits: one value for all flip-flops, or a value for each of the first circuit's. */
  readonly init?: string;
  /** A pattern file whose frames both circuits run before they are compared, such as a reset. */
  readonly setup?: Content;
}

export interface EquivResult {
  readonly verdict: Equivalence['verdict'];
  /** From 1, the set-up included: the earliest frame that differs or, if undecided, the last known to agree. */
  readonly frame?: number;
  /** The budget ran out before a difference in an earlier frame was ruled out. */
  readonly maybeEarlier?: boolean;
  readonly output?: string;
  /** The output's value in the first circuit and in the second. */
  readonly values?: readonly number[];
  /** The columns of `vectors`. */
  readonly inputs?: readonly string[];
  readonly vectors?: readonly string[];
  /** For each circuit, the values from which its flip-flops started. */
  readonly starts?: readonly string[];
  /** The outputs that are not proved equal. */
  readonly undecided?: readonly string[];
}

/** The other circuit's share of an initial state. One known value, or X, is for all; otherwise flip-flops go by name. */
export function initFor(other: Netlist, netlist: Netlist, init?: Int32Array): Int32Array | undefined {
  if (!init) return undefined;
  const { names, initial } = other.flipFlops;
  const entries = new Map(netlist.flipFlops.names.map((name, at) => [name, init[at]]));
  const forAll = init.length > 0 && init[0] <= X && init.every((entry) => entry === init[0]) ? init[0] : undefined;
  return Int32Array.from(names, (name, at) => entries.get(name) ?? forAll ?? initial[at]);
}

function setUpOf(netlist: Netlist, { init, setup }: EquivOptions, environment: Environment): Test | undefined {
  const collector = new TestCollector(netlist);
  if (init !== undefined) blaming(`--init ${init}`, () => collector.init(init.trim()));
  const tests = setup === undefined ? collector.finish() : loadTests(netlist, { patterns: setup, init }, environment);
  if (tests.length < 2) return tests[0];
  // Without state each line is a test of its own, but the other circuit may need them as frames.
  if (netlist.flipFlops.state.length === 0) return { frames: tests.flatMap(({ frames }) => frames), names: [] };
  throw new InputError(`A set-up sequence is one test, but this file has ${counted(tests.length, 'test')}.`);
}

export async function compareCircuits(
  netlist: Netlist,
  other: Netlist,
  options: EquivOptions,
  environment: Environment,
): Promise<{ found: Equivalence; setUp?: Test }> {
  const setUp = setUpOf(netlist, options, environment);
  const { names } = other.flipFlops;
  // The first circuit may have no flip-flop to carry a value that is meant for all.
  const forAll = setUp?.init?.length ? -1 : ['0', '1', 'X'].indexOf(options.init?.trim().toUpperCase() ?? '');
  const otherInit = forAll < 0 ? initFor(other, netlist, setUp?.init) : new Int32Array(names.length).fill(forAll);
  const own = new Set(netlist.flipFlops.names);
  const unset = names.filter((name, at) => otherInit?.[at] === X && !own.has(name));
  if (unset.length > 0 && setUp?.init?.some((entry) => entry !== X))
    environment.warn(`The initial state goes by name, so the second circuit starts ${listedNames(unset)} unknown.`);
  const found = await environment.run('equiv.equiv', netlist, { other, otherInit, setUp, budget: options.budget });
  return { found, setUp };
}

export function equivResult(netlist: Netlist, other: Netlist, found: Equivalence): EquivResult {
  if (found.verdict === 'same') return found;
  if (found.verdict === 'undecided') return { verdict: found.verdict, frame: found.clean, undecided: found.outputs };
  const starts = [netlist, other].map(({ flipFlops }, side) => found.starts[side].slice(0, flipFlops.names.length));
  return { ...found, frame: found.vectors.length, inputs: namesOf(netlist, netlist.inputs), starts };
}
