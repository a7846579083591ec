// Signals that random runs cannot tell apart are assumed equal, and their classes are split until the assumption carries
// over from each frame to the next (van Eijk, "Sequential Equivalence Checking Based on Structural Similarities").
import { Random } from '../../base/random.ts';
import { Aig, type AigLiteral } from '../../solvers/aig/aig.ts';
import { AigSolver } from '../../solvers/aig/solver.ts';
import { swept } from '../../solvers/aig/sweep.ts';
import { aigWithLeaves, INPUT, imageOf, type Machine, supportOf } from '../../solvers/safety/machine.ts';
import { solvePausing } from '../../solvers/sat/sat.ts';
import { Classes } from './classes.ts';

/** A counterexample is followed for this many frames of random inputs, which split further classes. */
const FOLLOWED_FRAMES = 3;
/** Random steps stop after this many in a row have split no class. */
const IDLE_STEPS = 8;
/** The share of the budget that one pair of signals may take. */
const PAIR_SHARE = 1 / 20;
/** The gates that may be swept in all rounds together, for each conflict of the budget. */
const GATES_PER_CONFLICT = 100;

/** The machine in which every reader of a signal reads its leader, with its equal gates then made one. */
function* reduced(classes: Classes, budget: number): Generator<undefined, Machine> {
  const { machine, support } = classes;
  const assumed = aigWithLeaves(machine.next.length - 1);
  const { image } = classes.frame(assumed, (node) => 2 * node);
  const wanted = [...Array.from(support.latches, (latch) => machine.next[latch]), ...machine.bad];
  const roots = wanted.map((root) => imageOf(image, root));
  const { aig, roots: found } = yield* swept(assumed, roots, Math.ceil(PAIR_SHARE * budget));
  const next = machine.next.map((literal) => (literal === INPUT ? INPUT : 0));
  for (const [at, latch] of support.latches.entries()) next[latch] = found[at];
  return { aig, next, bad: found.slice(support.latches.length) };
}

/** The same machine with its equal latches merged, and then its equal gates. That settles logic that was only rewritten. */
export function* withLatchesMerged(machine: Machine, budget: number): Generator<undefined, Machine> {
  const support = supportOf(machine, machine.bad);
  const { latches, gates } = support;
  const classes = new Classes(machine, support, 'latches');
  const random = new Random(1);
  if (latches.length > 0) yield* classes.explore(random);
  for (let left = GATES_PER_CONFLICT * budget; left >= 0; left -= gates.length + 1) {
    for (let idle = 0; idle < IDLE_STEPS && latches.length > 0; ) {
      const drawn = machine.next.map((_, node) => (node === 0 ? 0 : random.word()));
      const state = latches.map((latch) => drawn[classes.leader[latch] >> 1]);
      idle = classes.splitLatches(classes.step(state, () => random.word())) ? 0 : idle + 1;
    }
    const merged = yield* reduced(classes, budget);
    if (!classes.splitLatches(latches.map((latch) => merged.next[latch]))) return merged;
  }
  return machine;
}

interface Effort {
  readonly random: Random;
  readonly conflicts: number;
  left: number;
}

/**
 * Tries to prove all classes in the first frame or, `inductive`ly, in any frame that follows one in which they hold.
 * Each counterexample splits some. Says whether they all stood.
 */
function* provesAll(classes: Classes, inductive: boolean, effort: Effort): Generator<undefined, boolean> {
  const { machine, support, leader } = classes;
  const { random } = effort;
  const aig = new Aig();
  const solver = new AigSolver(aig);
  const before = inductive ? classes.frame(aig, () => aig.input()) : undefined;
  for (const claim of before?.claims.values() ?? []) solver.addClause([claim ^ 1]);
  const latchOf = (latch: number): AigLiteral => (before ? imageOf(before.image, machine.next[latch]) : 0);
  const { image, claims } = classes.frame(aig, (node) => (machine.next[node] === INPUT ? aig.input() : latchOf(node)));
  const claimed = leader.slice();
  let stood = true;
  for (const [node, claim] of claims) {
    if (leader[node] !== claimed[node]) continue;
    if (effort.left < 0) return false;
    const spent = solver.sat.conflicts;
    const result = yield* solvePausing((budget) => solver.solve([claim], budget), effort.conflicts);
    effort.left -= 1 + solver.sat.conflicts - spent;
    if (result === 'unsat') continue;
    stood = false;
    if (result === 'undecided') leader[node] = 2 * node;
    else {
      // The first lane has the counterexample, and the others near misses of it.
      const rare = (): number => random.word() & random.word() & random.word() & ~1;
      let state: Int32Array = support.latches.map((latch) => -solver.value(latchOf(latch)));
      state = classes.step(state, (input) => -solver.value(image[input]) ^ rare());
      for (let frame = 0; frame < FOLLOWED_FRAMES; frame++) state = classes.step(state, () => random.word());
    }
    yield;
  }
  return stood;
}

/** The same for all signals. It is slower, but it copes with flip-flops that were removed or moved across a gate. */
export function* withSignalsMerged(machine: Machine, budget: number): Generator<undefined, Machine> {
  const classes = new Classes(machine, supportOf(machine, machine.bad), 'signals');
  const effort = { random: new Random(1), conflicts: Math.ceil(PAIR_SHARE * budget), left: 2 * budget };
  yield* classes.explore(effort.random);
  for (const inductive of [false, true])
    while (!(yield* provesAll(classes, inductive, effort))) if (effort.left < 0) return machine;
  return yield* reduced(classes, budget);
}
