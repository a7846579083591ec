import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { Random } from '../../src/base/random.ts';
import { wordOf } from '../../src/solvers/aig/aig.ts';
import { boundedCheck } from '../../src/solvers/safety/bmc.ts';
import { proveByInduction } from '../../src/solvers/safety/induction.ts';
import { isSafeInvariant } from '../../src/solvers/safety/invariant.ts';
import { aigWithLeaves, INPUT, supportOf } from '../../src/solvers/safety/machine.ts';
import { reachability } from '../../src/solvers/safety/pdr.ts';
import { Simulation } from '../../src/solvers/safety/simulation.ts';
import { traverse } from '../../src/solvers/safety/traversal.ts';
import { seeds } from '../support/circuits.ts';

const [INPUTS, LATCHES] = [2, 7];

function randomMachine(seed) {
  const random = new Random(seed);
  const aig = aigWithLeaves(INPUTS + LATCHES);
  const literals = Array.from({ length: INPUTS + LATCHES }, (_, i) => 2 * i + 2);
  const any = () => random.pick(literals) ^ random.below(2);
  for (let i = 0; i < 20; i++) literals.push(random.below(3) ? aig.and(any(), any()) : aig.xor(any(), any()));
  const next = Int32Array.from({ length: 1 + INPUTS + LATCHES }, (_, node) => (node <= INPUTS ? INPUT : any()));
  const anyLatch = () => 2 * (1 + INPUTS + random.below(LATCHES)) + random.below(2);
  return { aig, next, bad: [aig.andAll([anyLatch(), anyLatch(), anyLatch(), anyLatch(), any()])] };
}

/** One frame, with the leaves' values as the bits of a number. */
function step({ aig, next, bad }, leaves) {
  const words = Int32Array.from({ length: aig.size }, (_, node) => (node > 0 ? (leaves >> (node - 1)) & 1 : 0));
  aig.simulate(words);
  const bit = (literal) => wordOf(words, literal) & 1;
  const state = next.reduce((sum, literal, node) => sum + (literal === INPUT ? 0 : bit(literal) << (node - 1)), 0);
  return { state, fails: bit(bad[0]) === 1 };
}

function search(machine) {
  const depths = new Map([[0, 1]]);
  let shortest: number | undefined;
  for (const [from, depth] of depths)
    for (let inputs = 0; inputs < 2 ** INPUTS; inputs++) {
      const { state, fails } = step(machine, from | inputs);
      if (fails) shortest ??= depth;
      if (!depths.has(state)) depths.set(state, depth + 1);
    }
  return { shortest, states: [...depths.keys()] };
}

const breaks = (machine, run) =>
  run.reduce(({ state }, inputs) => step(machine, state | inputs[1] | (inputs[2] << 1)), { state: 0 }).fails;

const forMachines = (check, numRuns) =>
  fc.assert(
    fc.property(seeds, (seed) => {
      const machine = randomMachine(seed);
      check(machine, search(machine), { proved: false, clean: 0, budget: 1e6 });
    }),
    { numRuns },
  );

describe('safety checking, against explicit state search', () => {
  it.each([
    ['PDR', (machine, finding) => reachability(machine, machine.bad[0], [], finding, 1000)],
    ['traversal', (machine, finding) => traverse(machine, machine.bad[0], finding, 1000)],
  ])('%s gives a shortest counterexample or an invariant', (_, engine) => {
    forMachines((machine, { shortest }, finding) => {
      const invariant = finish(engine(machine, finding));
      expect(finding.run?.length).toBe(shortest);
      expect(finding.proved).toBe(shortest === undefined);
      expect(finding.run ? breaks(machine, finding.run) : finish(isSafeInvariant(machine, invariant, [0]))).toBe(true);
    }, 300);
  });

  it('bounded model checking gives a shortest counterexample within its bound', () => {
    forMachines((machine, { shortest = Infinity }, finding) => {
      const open = (frame) => (frame < 8 && finding.run?.length !== finding.clean + 1 ? [0] : []);
      finish(boundedCheck(machine, [finding], new Simulation(machine, [finding]), open, Infinity));
      expect(finding.clean).toBe(Math.min(shortest - 1, 8));
      if (shortest <= 8) expect([finding.run.length, breaks(machine, finding.run)]).toEqual([shortest, true]);
    }, 200);
  });

  it('induction keeps only latches that are never 1', () => {
    let found = 0;
    forMachines((machine, { states, shortest }) => {
      const support = supportOf(machine, machine.bad);
      const { zeros, proved } = finish(proveByInduction(machine, support, support.latches, [0]));
      if (proved.length > 0) expect(shortest).toBeUndefined();
      for (const latch of zeros) {
        found++;
        expect(states.some((state) => (state >> (latch - 1)) & 1)).toBe(false);
      }
    }, 200);
    expect(found).toBeGreaterThan(10);
  });

  it('the second check refuses what is not initial, not inductive or not safe', () => {
    const aig = aigWithLeaves(3);
    const machine = { aig, next: Int32Array.of(INPUT, INPUT, aig.and(2, 6), 4), bad: [4] };
    const holds = (cubes) => finish(isSafeInvariant(machine, cubes, [0]));
    expect(holds([[4], [6]])).toBe(true);
    for (const cubes of [[[4]], [], [[4], [6], [5]], [[4], [2]]]) expect(holds(cubes)).toBe(false);
  });
});
