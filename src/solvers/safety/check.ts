/**
 * Model checking: can a state machine ever make one of its bad literals 1? Each method has a file, and this one tries
 * them in turn and gives a proof, a shortest counterexample, or the depth that was reached.
 */
import { boundedCheck } from './bmc.ts';
import { type Finding, isSettled } from './findings.ts';
import { proveByInduction } from './induction.ts';
import { isSafeInvariant } from './invariant.ts';
import { type Machine, type StateCube, supportOf, withZeroLatches } from './machine.ts';
import { reachability } from './pdr.ts';
import { Simulation } from './simulation.ts';
import { traverse } from './traversal.ts';

export interface Effort {
  /** For each property: conflicts and SAT calls, added up. */
  readonly budget: number;
  /** The most frames to look at. A proof still covers all time. */
  readonly depth: number;
  /** Whether a counterexample must be shown to be a shortest one. */
  readonly shortest: boolean;
  /** Stop at the first counterexample to any property. */
  readonly allOrNothing?: boolean;
}

/** Random simulation goes this deep, and stops after this many rounds in a row that find nothing. */
const RANDOM_FRAMES = 12;
const IDLE_ROUNDS = 3;
/** Before PDR, bounded model checking goes this deep, with this many conflicts for a property in a frame. */
const SHALLOW_FRAMES = 16;
const SHALLOW_CONFLICTS = 1000;

/**
 * Checks all properties of a machine, the cheapest engine first: simulation, induction, shallow bounded model checking,
 * BDDs for a small cone, PDR, then deep bounded model checking. Every proof is checked again before it is returned.
 */
export function* checkSafety(
  given: Machine,
  effort: Effort,
  onInvariant?: (unreachable: readonly StateCube[]) => void,
): Generator<undefined, Finding[]> {
  const { budget, depth, shortest, allOrNothing } = effort;
  const findings: Finding[] = given.bad.map((bad) => ({ proved: bad === 0, clean: 0, budget }));
  const isOver = (): boolean => allOrNothing === true && findings.some(({ run }) => run);
  const open = (): number[] =>
    isOver() ? [] : [...findings.keys()].filter((property) => !isSettled(findings[property], shortest));

  const random = new Simulation(given, findings);
  for (let idle = 0, frames = 1; idle < IDLE_ROUNDS && open().length > 0; ) {
    random.watch(open());
    idle = random.explore(Math.min(frames, depth)) || frames < RANDOM_FRAMES ? 0 : idle + 1;
    frames = Math.min(2 * frames, RANDOM_FRAMES);
    yield;
  }
  if (open().length === 0) return findings;

  const roots = open().map((property) => given.bad[property]);
  const support = supportOf(given, roots);
  const quiet = support.latches.filter((latch) => random.wasSet[latch] === 0);
  const unbroken = open().filter((property) => !findings[property].run);
  const { zeros, proved: inductive } = yield* proveByInduction(given, support, quiet, unbroken);
  for (const property of inductive) findings[property].proved = true;
  const machine = withZeroLatches(given, support, zeros);

  const bounded = (frames: (finding: Finding) => number, conflicts: number): Generator<undefined, void> => {
    const wanted = (frame: number): number[] =>
      open().filter((property) => findings[property].budget > 0 && frame < Math.min(frames(findings[property]), depth));
    return boundedCheck(machine, findings, new Simulation(machine, findings), wanted, conflicts);
  };
  yield* bounded(
    ({ run, budget: left }) => (2 * left < budget ? 0 : (run?.length ?? SHALLOW_FRAMES)),
    SHALLOW_CONFLICTS,
  );

  const unreachable: StateCube[] = [];
  for (const property of open()) {
    if (isOver()) break;
    const finding = findings[property];
    for (const cube of yield* traverse(machine, machine.bad[property], finding, depth)) unreachable.push(cube);
    if (isSettled(finding, shortest)) continue;
    const spare = Math.floor(finding.budget / 4);
    finding.budget -= spare;
    for (const cube of yield* reachability(machine, machine.bad[property], unreachable, finding, depth))
      unreachable.push(cube);
    finding.budget += spare;
  }
  yield* bounded(() => depth, Infinity);

  const proved = [...findings.keys()].filter((property) => findings[property].proved);
  const invariant = [...Array.from(zeros, (latch) => [2 * latch]), ...unreachable];
  if (!(yield* isSafeInvariant(given, invariant, proved))) throw new Error('An invariant failed its second check.');
  onInvariant?.(invariant);
  return findings;
}
