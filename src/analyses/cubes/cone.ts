import { having } from '../../base/literal.ts';
import { faninOf, type Netlist, perNetlist, Role } from '../../circuit/netlist.ts';
import { isInverting, isSource, Op } from '../../circuit/op.ts';
import { Evaluator } from '../../logic/values/evaluator.ts';
import { functionSystem } from '../../logic/values/functions.ts';
import { Bdd } from '../../solvers/bdd/bdd.ts';
import { absorb, product } from '../../solvers/cubes/absorb.ts';
import { attempt, type CubeBudget } from '../../solvers/cubes/budget.ts';
import { type Cover, toggled, universe } from '../../solvers/cubes/cube.ts';
import { coverOfBdd } from '../../solvers/cubes/from-bdd.ts';
import type { Form } from '../../solvers/cubes/implication.ts';

/** The logic between one node and the variables of its function. */
export interface Cone {
  readonly root: number;
  /** As a depth-first walk meets them, which is a fair order for a BDD. */
  readonly leaves: readonly number[];
  /** Ascending. */
  readonly gates: Int32Array;
}

/** The cone of `root` back to the sources or, for a `block`, only to the pins of its cell. */
export function coneOf(netlist: Netlist, root: number, block: boolean): Cone {
  const [leaves, gates]: number[][] = [[], []];
  const seen = new Set<number>();
  const cell = netlist.cellOf[root];
  for (const stack = [root]; stack.length > 0; ) {
    const node = stack.pop() as number;
    if (seen.has(node)) continue;
    seen.add(node);
    const outside = netlist.role[node] === Role.Pin || (node !== root && (cell < 0 || netlist.cellOf[node] !== cell));
    if (isSource(netlist.op[node]) || (block && outside)) leaves.push(node);
    else {
      gates.push(node);
      for (const read of faninOf(netlist, node)) stack.push(read);
    }
  }
  return { root, leaves, gates: Int32Array.from(gates).sort() };
}

/**
 * The gates multiplied out into a sum of products over `variables`, as one would by hand, so that the cover has the
 * consensus terms that the circuit has and no others. A signal is twice a node, plus 1 for its complement.
 */
export function multiplyOut(netlist: Netlist, cone: Cone, variables: readonly number[], budget: CubeBudget): Cover {
  const everything = universe(variables.length);
  const covers = new Map<number, Cover>();
  for (const [column, node] of variables.entries())
    for (const negated of [0, 1]) covers.set(2 * node + negated, [toggled(everything, 2 * column + 1 - negated)]);
  const coverOf = (node: number, negated: number): Cover => covers.get(2 * node + negated) as Cover;
  const sum = (...parts: Cover[]): Cover => budget.admit(absorb(parts.flat(), budget));
  const choice = (select: number, low: Cover, high: Cover): Cover =>
    sum(product(coverOf(select, 1), low, budget), product(coverOf(select, 0), high, budget));

  const gateCover = (node: number, negated: number): Cover => {
    const [op, fanin] = [netlist.op[node], Array.from(faninOf(netlist, node))];
    if (op <= Op.One) return (op === Op.One) === !negated ? [everything] : [];
    if (op >= Op.Mux) return choice(fanin[0], coverOf(fanin[1], negated), coverOf(fanin[2], negated));
    const inverted = negated ^ inversionOf(op);
    if (op >= Op.Xor) {
      let [odd, even]: Cover[] = [[], [everything]];
      for (const read of fanin) [odd, even] = [choice(read, odd, even), choice(read, even, odd)];
      return inverted ? even : odd;
    }
    const parts = fanin.map((read) => coverOf(read, inverted));
    if (parts.length === 1) return parts[0];
    if (op >= Op.Or === !inverted) return budget.admit(absorb(parts.flat(), budget));
    return parts.reduce((left, right) => product(left, right, budget), [everything]);
  };

  // Only the polarities that are needed: the complement of a small cover can be huge.
  const needed = new Set([2 * cone.root]);
  for (const node of cone.gates.slice().reverse())
    for (const negated of [0, 1].filter((negated) => needed.has(2 * node + negated)))
      for (const [pin, read] of faninOf(netlist, node).entries()) {
        const op = netlist.op[node];
        needed.add(2 * read + (negated ^ inversionOf(op)));
        if (op >= Op.Xor && (op < Op.Mux || pin === 0)) needed.add(2 * read).add(2 * read + 1);
      }
  for (const node of cone.gates)
    for (const negated of [0, 1])
      if (needed.has(2 * node + negated)) covers.set(2 * node + negated, gateCover(node, negated));
  return coverOf(cone.root, 0);
}

const inversionOf = (op: number): number => (isInverting(op) ? 1 : 0);

const NODES_PER_CUBE = 20;

const scratchValues = perNetlist(({ size }) => new Int32Array(size));

/** An irredundant cover of the cone's function, or failing that of its complement, by way of a BDD. */
export function deriveForm(
  netlist: Netlist,
  cone: Cone,
  variables: readonly number[],
  maxCubes: number,
): Form | undefined {
  const bdd = new Bdd(NODES_PER_CUBE * Math.max(maxCubes, 1000));
  const values = scratchValues(netlist);
  const root = bdd.attempt(() => {
    const system = functionSystem(bdd, (level) => bdd.variable(level));
    for (const [level, leaf] of cone.leaves.entries()) values[leaf] = system.unknown(level);
    new Evaluator(netlist, system).settleNodes(values, cone.gates);
    return values[cone.root];
  });
  if (root === undefined) return undefined;
  const columns = cone.leaves.map((leaf) => variables.indexOf(leaf));
  for (const value of [1, 0] as const) {
    const cubes = bdd.attempt(() =>
      attempt(maxCubes, (budget) => coverOfBdd(bdd, having(root, value), columns, budget)),
    );
    if (cubes) return { cubes, value };
    bdd.collect([root]);
  }
  return undefined;
}
