/**
 * Do two circuits do the same? Each becomes a `Behaviour`, and a miter compares their outputs. Merging what the two have
 * in common settles most outputs. The rest go to the prover if they read no state, and otherwise to the model checker.
 */
import { InputError } from '../../base/errors.ts';
import type { Behaviour } from '../../circuit/behaviour.ts';
import { listedNames } from '../../circuit/buses.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Test } from '../../circuit/test.ts';
import { AigProver } from '../../solvers/aig/prover.ts';
import { checkSafety } from '../../solvers/safety/check.ts';
import { type Finding, isSettled } from '../../solvers/safety/findings.ts';
import { type Machine, supportOf } from '../../solvers/safety/machine.ts';
import { Simulation } from '../../solvers/safety/simulation.ts';
import type { Analysis } from '../analysis.ts';
import { behaviourOf } from './behaviour.ts';
import { withLatchesMerged, withSignalsMerged } from './correspondence.ts';
import { type Difference, miterOf } from './miter.ts';

export const DEFAULT_EQUIV_BUDGET = 50_000;
const DEPTH = 10_000;
const RANDOM_ROUNDS = 8;
const RANDOM_FRAMES = 16;

export type Equivalence =
  | { readonly verdict: 'same' }
  /** With `maybeEarlier`, the budget ran out before a difference in an earlier frame was ruled out. */
  | ({ readonly verdict: 'differs'; readonly maybeEarlier?: boolean } & Difference)
  /** The `outputs` that are not proved equal agree in the first `clean` frames, the set-up included. */
  | { readonly verdict: 'undecided'; readonly outputs: readonly string[]; readonly clean: number };

const readsState = (machine: Machine): boolean => supportOf(machine, machine.bad).latches.length > 0;

/** Compares the outputs of `second` with those of their names in `first`, which must have them all. */
export function* compare(
  first: Behaviour,
  second: Behaviour,
  setUp: readonly Int32Array[],
  budget: number,
): Analysis<never, Equivalence> {
  const { machine: whole, differenceIn } = yield* miterOf([first, second], setUp);
  const findings: Finding[] = whole.bad.map(() => ({ proved: false, clean: 0, budget }));
  const random = new Simulation(whole, findings);
  for (let round = 0; round < RANDOM_ROUNDS; round++) {
    const run = random.explore(1) && findings.find((finding) => finding.run)?.run;
    if (run) return { verdict: 'differs', ...differenceIn(run) };
  }
  yield { stage: 'Matching the two circuits' };
  let machine = yield* withLatchesMerged(whole, budget);
  if (readsState(machine) && !random.explore(RANDOM_FRAMES)) machine = yield* withSignalsMerged(machine, budget);
  const open = new Set(second.outputs.filter((_, at) => machine.bad[at] !== 0));
  yield { stage: 'Proving what is left' };
  if (readsState(machine)) {
    const any = { ...machine, bad: [machine.aig.orAll(machine.bad)] };
    const [finding] = yield* checkSafety(any, { budget, depth: DEPTH, shortest: true });
    const { run, proved, clean } = finding;
    if (run) return { verdict: 'differs', ...differenceIn(run), maybeEarlier: !isSettled(finding, true) || undefined };
    return proved ? { verdict: 'same' } : { verdict: 'undecided', outputs: [...open], clean: setUp.length + clean };
  }
  const prover = new AigProver(machine.aig);
  for (const [at, name] of second.outputs.entries()) {
    const outcome = open.has(name) ? yield* prover.satisfy(machine.bad[at], budget) : 'unsat';
    if (outcome === 'unsat') open.delete(name);
    if (typeof outcome === 'string') continue;
    const inputs = new Uint8Array(machine.next.length);
    for (const literal of outcome) inputs[literal >> 1] = 1 - (literal & 1);
    return { verdict: 'differs', ...differenceIn([inputs]) };
  }
  return open.size === 0 ? { verdict: 'same' } : { verdict: 'undecided', outputs: [...open], clean: setUp.length };
}

export interface EquivOptions {
  readonly other: Netlist;
  /** The other circuit's initial state. Its named unknowns are those of `setUp`. */
  readonly otherInit?: Int32Array;
  /** The names by which the other circuit's inputs and then its outputs go, where those are not its own. */
  readonly otherPorts?: readonly string[];
  /** This circuit's initial state, and the frames that both run before they are compared. */
  readonly setUp?: Test;
  readonly budget?: number;
}

/** The ports that `own` has and the other circuit lacks. An input that nothing reads makes no difference. */
function unmatched(own: Behaviour, other: Behaviour, otherClocks: readonly string[]): string[] {
  const read = new Set([...own.gates, ...own.roots].map((literal) => literal >> 1));
  const [inputs, outputs] = [new Set([...other.inputs, ...otherClocks]), new Set(other.outputs)];
  return [
    ...own.inputs.filter((name, at) => read.has(at + 1) && !inputs.has(name)),
    ...own.outputs.filter((name) => !outputs.has(name)),
  ];
}

export function* equiv(netlist: Netlist, options: EquivOptions): Analysis<never, Equivalence> {
  const { other, otherInit, otherPorts: ports, setUp, budget = DEFAULT_EQUIV_BUDGET } = options;
  const first = behaviourOf(netlist, setUp?.init);
  const second = {
    ...behaviourOf(other, otherInit),
    ...(ports && { inputs: ports.slice(0, other.inputs.length), outputs: ports.slice(other.inputs.length) }),
  };
  const complaints = [unmatched(first, second, other.clocks), unmatched(second, first, netlist.clocks)].flatMap(
    (names, side) =>
      names.length > 0 ? `only the ${side ? 'second' : 'first'} circuit has ${listedNames(names)}` : [],
  );
  if (complaints.length > 0) throw new InputError(`Ports are matched by name, but ${complaints.join(', and ')}.`);
  if (first.outputs.length === 0) throw new InputError('The circuits have no outputs to compare.');
  if (other.lostSources)
    throw new InputError(`The second circuit lacks its X sources ${listedNames(other.lostSources)}.`);
  if (netlist.clocking && other.clocking && netlist.clocking.mode !== other.clocking.mode)
    throw new InputError('A frame is a clock cycle in one circuit, and a change of the inputs in the other.');
  return yield* compare(first, second, setUp?.frames ?? [], budget);
}
