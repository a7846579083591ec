import { faninCone } from '../../circuit/graph.ts';
import { faninOf, type Netlist } from '../../circuit/netlist.ts';
import { isSource, Op } from '../../circuit/op.ts';
import { Evaluator } from '../../logic/values/evaluator.ts';
import { functionSystem } from '../../logic/values/functions.ts';
import { Aig } from '../../solvers/aig/aig.ts';
import { AigSolver } from '../../solvers/aig/solver.ts';
import { solvePausing } from '../../solvers/sat/sat.ts';
import { type Code, checkerPorts, dataPorts } from './code.ts';
import { judge } from './code-logic.ts';
import { type Outputs, only } from './dependency.ts';

const CONFLICTS = 5000;
const LINEAR: readonly number[] = [Op.Buf, Op.Not, Op.Xor, Op.Xnor];

export interface Enforced {
  /** By node, 1 for the logic that computes the data. */
  readonly inside: Uint8Array;
  /** Whatever a fault in that logic does, the checker accepts no error that flips an odd number of one of these. */
  readonly groups: readonly Outputs[];
}

/**
 * Finds the parity groups that a checker made of gates enforces. Proving that once spares the proof of each fault from
 * going through the checker and the prediction. Parity trees are found by their gates; that the checker sees a change
 * at the root of one is proved with the logic before it cut away, and so for any error at all.
 */
export function* enforcedBy(circuit: Netlist, code: Code): Generator<undefined, Enforced> {
  const { outputPins, size, op } = circuit;
  const netOf = (port: number): number => faninOf(circuit, outputPins[port])[0];
  const data = dataPorts(code, outputPins.length);
  const inside = new Uint8Array(size);
  for (const node of faninCone(circuit, data.map(netOf))) inside[node] = isSource(op[node]) ? 0 : 1;

  // By node: it changes exactly when an odd number of these outputs does. Absent where no such set is known.
  const sums = Array.from(inside, (changes): Outputs | undefined => (changes ? undefined : 0n));
  for (const port of data) if (inside[netOf(port)]) sums[netOf(port)] = only(port);
  const aig = new Aig();
  const system = functionSystem(aig, () => aig.input());
  const evaluator = new Evaluator(circuit, system);
  const [good, faulty] = [0, 1].map(() => new Int32Array(size).fill(-1));
  const roots: number[] = [];
  const cut = (node: number): void => {
    if (good[node] >= 0) return;
    good[node] = aig.input();
    faulty[node] = sums[node] === 0n ? good[node] : aig.input();
    if (sums[node]) roots.push(node);
  };
  const pins = checkerPorts(code).map((port) => outputPins[port]);
  for (const node of faninCone(circuit, pins)) {
    const reads = [...faninOf(circuit, node)];
    if (inside[node] || isSource(op[node])) continue;
    const stirred = reads.some((read) => sums[read] !== 0n);
    if (stirred && LINEAR.includes(op[node]) && reads.every((read) => sums[read] !== undefined))
      sums[node] = reads.reduce((sum, read) => sum ^ (sums[read] as Outputs), 0n);
    else {
      if (stirred) sums[node] = undefined;
      reads.forEach(cut);
      [good[node], faulty[node]] = [evaluator.gate(node, good), evaluator.gate(node, faulty)];
    }
  }
  pins.forEach(cut);

  const [before, after] = [good, faulty].map((values) => (port: number) => values[outputPins[port]]);
  const checkers = code.filter(({ kind }) => kind === 'checker');
  const { accepted, given } = judge(aig, checkers, before, after);
  const solver = new AigSolver(aig);
  solver.addClause([aig.and(given, accepted)]);
  const groups: Outputs[] = [];
  for (const root of roots) {
    const changes = aig.xor(good[root], faulty[root]);
    if ((yield* solvePausing((slice) => solver.solve([changes], slice), CONFLICTS)) === 'unsat')
      groups.push(sums[root] as Outputs);
    yield;
  }
  return { inside, groups };
}
