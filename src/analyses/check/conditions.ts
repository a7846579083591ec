import { having } from '../../base/literal.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { bindTest, type Test, type Unknown } from '../../circuit/test.ts';
import { Evaluator } from '../../logic/values/evaluator.ts';
import { functionSystem, remembered } from '../../logic/values/functions.ts';
import { Aig, type AigLiteral } from '../../solvers/aig/aig.ts';
import { AigSolver } from '../../solvers/aig/solver.ts';
import { driverEnables, type Miss } from './outcomes.ts';

/** What the unknowns must be for a row to pass. */
export interface Condition {
  /** False where each expected value can be met, but not all at once. */
  readonly canPass: boolean;
  /** The unknowns that have one value wherever the row passes. */
  readonly needed: readonly { readonly unknown: Unknown; readonly value: number }[];
  /** Those that were shown to matter or, failing that, all that reach the expected nets. */
  readonly involved: readonly Unknown[];
}

const MOST_NODES = 1_000_000;
const MOST_UNKNOWNS = 256;
const CONFLICTS = 1000;

/** A condition for each of a test's `rows`, which ascend, as far as the budget goes. */
export function* conditionsOf(
  netlist: Netlist,
  test: Test,
  rows: readonly { readonly frame: number; readonly misses: readonly Miss[] }[],
): Generator<undefined, (Condition | undefined)[]> {
  const bound = bindTest(netlist, { ...test, frames: test.frames.slice(0, rows[rows.length - 1].frame + 1) });
  const aig = new Aig();
  const solver = new AigSolver(aig);
  const unknowns = new Map<AigLiteral, Unknown>();
  const inputFor = remembered((index) => {
    const literal = aig.input();
    unknowns.set(literal, bound.unknowns[index]);
    return literal;
  });
  const conditions: (Condition | undefined)[] = [];
  let frame = 0;
  for (const values of new Evaluator(netlist, functionSystem(aig, inputFor)).frames(bound)) {
    if (aig.size > MOST_NODES) break;
    const row = rows[conditions.length];
    if (row.frame === frame++) {
      const meets = ({ net, expected }: Miss): AigLiteral =>
        expected === 'Z'
          ? aig.andAll((driverEnables(netlist, net) ?? []).map((enable) => having(values[enable], 0)))
          : having(values[net], Number(expected));
      conditions.push(yield* conditionOf(solver, aig.andAll(row.misses.map(meets)), unknowns));
    }
    yield;
  }
  return conditions;
}

function* conditionOf(
  solver: AigSolver,
  passes: AigLiteral,
  unknowns: ReadonlyMap<AigLiteral, Unknown>,
): Generator<undefined, Condition | undefined> {
  const result = solver.solveCone([passes], CONFLICTS);
  if (result !== 'sat') return result === 'unsat' ? { canPass: false, needed: [], involved: [] } : undefined;
  const support = [...solver.aig.cone([passes])].map((node) => 2 * node).filter((literal) => unknowns.has(literal));
  const candidates = new Map(support.slice(0, MOST_UNKNOWNS).map((literal) => [literal, solver.value(literal)]));
  const needed: Condition['needed'][number][] = [];
  for (const [literal, value] of candidates) {
    const otherwise = solver.solveCone([passes, having(literal, 1 - value)], CONFLICTS);
    if (otherwise === 'unsat') needed.push({ unknown: unknowns.get(literal) as Unknown, value });
    if (otherwise === 'sat')
      for (const [other, before] of candidates) if (solver.value(other) !== before) candidates.delete(other);
    yield;
  }
  const involved = needed.length > 0 ? needed.map(({ unknown }) => unknown) : support.map((one) => unknowns.get(one));
  return { canPass: true, needed, involved: involved as Unknown[] };
}
