import { negated, variableOf } from '../../base/literal.ts';
import type { AigLiteral } from '../aig/aig.ts';
import { AigSolver } from '../aig/solver.ts';
import { solvePausing } from '../sat/sat.ts';
import {
  excludesInitialState,
  INPUT,
  type Machine,
  primed,
  type StateCube,
  supportOf,
  withZeroLatches,
} from './machine.ts';

/**
 * Whether the states outside all of `cubes` are an inductive invariant under which `properties` hold. It starts from
 * the machine as given, with a new solver, and uses nothing that the engines derived.
 */
export function* isSafeInvariant(
  machine: Machine,
  cubes: readonly StateCube[],
  properties: readonly number[],
): Generator<undefined, boolean> {
  const overLatches = (cube: StateCube): boolean =>
    cube.every((literal) => (machine.next[variableOf(literal)] ?? INPUT) !== INPUT);
  if (!cubes.every((cube) => overLatches(cube) && excludesInitialState(cube))) return false;
  const support = supportOf(machine, [...cubes.flat(), ...properties.map((property) => machine.bad[property])]);
  const zeros = cubes.filter((cube) => cube.length === 1).map(([literal]) => variableOf(literal));
  const assumed = withZeroLatches(machine, support, zeros);
  const solver = new AigSolver(assumed.aig);
  for (const cube of cubes) solver.addClause(cube.map((literal) => negated(literal)));
  const impossible: AigLiteral[][] = [
    ...cubes.map((cube) => cube.map((literal) => primed(assumed, literal))),
    ...properties.map((property) => [assumed.bad[property]]),
  ];
  for (const literals of impossible) {
    if (literals.includes(0)) continue;
    if ((yield* solvePausing((budget) => solver.solve(literals, budget), Infinity)) !== 'unsat') return false;
    yield;
  }
  return true;
}
