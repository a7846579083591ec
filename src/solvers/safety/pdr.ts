import { variableOf } from '../../base/literal.ts';
import type { AigLiteral } from '../aig/aig.ts';
import { type Finding, isSettled } from './findings.ts';
import { excludesInitialState, type Machine, primed, type StateCube, supportOf } from './machine.ts';
import { FOREVER, FrameSolver, type Predecessor } from './pdr-solver.ts';

/** Generalisation gives up on a cube after this many literals in a row that it could not drop. */
const MOST_FAILED_DROPS = 8;

/**
 * IC3 (Bradley, "SAT-Based Model Checking without Unrolling") in the form of Eén, Mishchenko and Brayton, "Efficient
 * Implementation of Property Directed Reachability". Obligations never move to a later frame, so a counterexample is a
 * shortest one. `unreachable` has cubes that are already proved so. It updates `finding`, and on a proof gives the
 * further cubes whose complement is the invariant.
 */
export function* reachability(
  machine: Machine,
  bad: AigLiteral,
  unreachable: readonly StateCube[],
  finding: Finding,
  mostFrames: number,
): Generator<undefined, StateCube[]> {
  const { latches } = supportOf(machine, [bad]);
  const relevant = new Set(latches);
  const solver = new FrameSolver(machine, latches, finding);
  for (const cube of unreachable)
    if (cube.every((literal) => relevant.has(variableOf(literal)))) solver.block(cube, FOREVER);
  const frames = new Frames(machine, solver);
  for (let last = 0; last < mostFrames; last++) {
    for (;;) {
      const result = yield* solver.reaches(last, bad);
      if (result === 'unsat') break;
      const chain = result === 'sat' ? yield* frames.refute(solver.predecessor([bad]), last) : 'undecided';
      if (chain === 'undecided') return [];
      if (chain.length === 0) continue;
      finding.run = chain.reverse().map(({ ones }) => {
        const values = new Uint8Array(machine.next.length);
        for (const input of ones) values[input] = 1;
        return values;
      });
      return [];
    }
    finding.clean = Math.max(finding.clean, last + 1);
    if (isSettled(finding, true)) break;
    const invariant = yield* frames.advance();
    if (invariant) {
      finding.proved = true;
      return invariant;
    }
  }
  return [];
}

/** Frame k holds every state that can be reached in up to k steps. */
class Frames {
  /** By level, the cubes that are ruled out up to that frame and no further. */
  private readonly blocked: StateCube[][] = [[]];
  /** By latch node, how many blocked cubes mention it: the rarest are dropped first. */
  private readonly activity: Int32Array;

  constructor(
    private readonly machine: Machine,
    private readonly solver: FrameSolver,
  ) {
    this.activity = new Int32Array(machine.next.length);
  }

  /** Blocks `bad` in frame `last` and gives no obligations, or gives a chain of them back to the initial state. */
  *refute(bad: Predecessor, last: number): Generator<undefined, Predecessor[] | 'undecided'> {
    const { solver, machine } = this;
    const chain = [bad];
    while (chain.length > 0 && chain.length <= last) {
      const { cube } = chain[chain.length - 1];
      const level = last + 1 - chain.length;
      if (this.isBlocked(cube, level)) {
        chain.pop();
        continue;
      }
      solver.focusOn(cube);
      const result = yield* solver.enters(level - 1, cube, true);
      if (result === 'undecided') return result;
      if (result === 'sat') chain.push(solver.predecessor(cube.map((literal) => primed(machine, literal))));
      else {
        yield* this.learn(this.proved(cube), level);
        chain.pop();
      }
    }
    return chain;
  }

  /** Opens a frame and moves cubes forward. Gives the invariant once two frames are equal. */
  *advance(): Generator<undefined, StateCube[] | undefined> {
    const { blocked, solver } = this;
    blocked.push([]);
    for (let level = 1; level < blocked.length - 1; level++) {
      for (const cube of blocked[level]) {
        if (!blocked[level].includes(cube)) continue;
        solver.focusOn(cube);
        if ((yield* solver.enters(level, cube, false)) === 'unsat') this.add(cube, level + 1);
      }
      if (blocked[level].length === 0) return blocked.slice(level).flat();
    }
    return undefined;
  }

  /** Widens a cube that cannot be entered at `level`, and blocks it as far forward as it holds. */
  private *learn(start: StateCube, level: number): Generator<undefined, void> {
    const { solver, activity } = this;
    let cube = start;
    let failures = 0;
    const kept = new Set<AigLiteral>();
    solver.focusOn(cube);
    for (const literal of [...start].sort((a, b) => activity[variableOf(a)] - activity[variableOf(b)])) {
      if (!cube.includes(literal)) continue;
      const without = cube.filter((other) => other !== literal);
      const wider = yield* this.down(without, level, kept);
      if (wider) [cube, failures] = [wider, 0];
      else if (kept.add(literal) && ++failures === MOST_FAILED_DROPS) break;
    }
    let reach = level;
    while (reach + 1 < this.blocked.length && (yield* solver.enters(reach, cube, true)) === 'unsat') reach++;
    for (const literal of cube) activity[variableOf(literal)]++;
    this.add(cube, reach);
  }

  /** Bradley's `down`: joins the cube with each state that enters it, until none does or a `kept` literal would go. */
  private *down(
    start: StateCube,
    level: number,
    kept: ReadonlySet<AigLiteral>,
  ): Generator<undefined, StateCube | undefined> {
    const { solver } = this;
    for (let cube = start; excludesInitialState(cube); ) {
      const result = yield* solver.enters(level - 1, cube, true);
      if (result === 'unsat') return this.proved(cube);
      if (result === 'undecided' || cube.some((literal) => kept.has(literal) && !solver.holds(literal))) break;
      cube = cube.filter((literal) => solver.holds(literal));
    }
    return undefined;
  }

  /** The part of `cube` that the last proof needs, still without the initial state. */
  private proved(cube: StateCube): StateCube {
    const core = this.solver.core(cube);
    if (excludesInitialState(core)) return core;
    const positive = cube.find((literal) => (literal & 1) === 0);
    return cube.filter((literal) => literal === positive || core.includes(literal));
  }

  private add(cube: StateCube, level: number): void {
    const { blocked } = this;
    for (let earlier = 1; earlier <= level; earlier++)
      blocked[earlier] = blocked[earlier].filter((other) => !covers(cube, other));
    blocked[level].push(cube);
    this.solver.block(cube, level);
  }

  private isBlocked(cube: StateCube, level: number): boolean {
    return this.blocked.some((cubes, at) => at >= level && cubes.some((other) => covers(other, cube)));
  }
}

/** Whether every state of `narrow` lies in `wide`. */
function covers(wide: StateCube, narrow: StateCube): boolean {
  let at = 0;
  for (const literal of wide) {
    while (at < narrow.length && narrow[at] < literal) at++;
    if (narrow[at] !== literal) return false;
  }
  return true;
}
