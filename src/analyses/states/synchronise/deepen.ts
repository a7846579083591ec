import { Evaluator } from '../../../logic/values/evaluator.ts';
import { functionSystem } from '../../../logic/values/functions.ts';
import { Aig } from '../../../solvers/aig/aig.ts';
import { QbfSolver } from '../../../solvers/qbf/qbf.ts';
import { powerUp, tick } from '../register.ts';
import { type Method, offer, ruleOutBelow, type Search } from './search.ts';

const MOST_FRAMES = 128;
const MOST_NODES = 300_000;
/** Of the budget, the share of one length, and the nodes that a unit of it buys. */
const SHARE = 0.1;
const NODES_PER_BUDGET = 3;

/**
 * For one length after another, asks whether there are inputs and a state such that every start ends in that state.
 * This finds short sequences in circuits of any size.
 */
export function* deepen(search: Search): Method {
  const { netlist, register, budget } = search;
  const aig = new Aig();
  const universal = new Set<number>();
  const unknown = (): number => {
    universal.add(aig.size);
    return aig.input();
  };
  const evaluator = new Evaluator(netlist, functionSystem(aig, unknown));
  const state = new Int32Array(netlist.flipFlops.state.length);
  for (const bit of register.held) state[bit] = powerUp(netlist, bit) < 2 ? powerUp(netlist, bit) : unknown();
  const goal = register.bits.map(() => aig.input());
  const solver = new QbfSolver(aig);
  const frames: Int32Array[] = [];
  while (frames.length < MOST_FRAMES && aig.size < MOST_NODES) {
    const inputs = netlist.inputs.map(() => aig.input());
    frames.push(inputs);
    tick(evaluator, register, state, (position) => inputs[position], unknown);
    if (frames.length < search.atLeast) continue;
    const size = aig.size;
    const matrix = aig.andAll(register.bits.map((bit, i) => aig.xor(state[bit], goal[i] ^ 1)));
    const result = yield* solver.solve(
      { matrix, isUniversal: (node) => universal.has(node) },
      { conflicts: SHARE * budget, nodes: NODES_PER_BUDGET * budget },
    );
    if (result === 'sat')
      offer(
        search,
        frames.map((vector) => vector.map((input) => solver.value(input))),
      );
    if (result !== 'unsat') return;
    ruleOutBelow(search, frames.length + 1);
    aig.rollback(size);
    yield;
  }
}
