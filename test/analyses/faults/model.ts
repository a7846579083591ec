// Detection by the definitions, on the naive simulator.
import { Random } from '../../../src/base/random.ts';
import { allFaults } from '../../../src/circuit/faults.ts';
import { withXSources } from '../../../src/circuit/graph.ts';
import { bindTest } from '../../../src/circuit/test.ts';
import { bench, randomBench, randomTest } from '../../support/circuits.ts';
import { enumerate, simulate } from '../../support/reference.ts';

/** The observed values of a run, in order. */
export function response(netlist, scan, run) {
  const captured = scan.map((flipFlop) => run.at(-1)[netlist.flipFlops.next[flipFlop]]);
  return [...run.flatMap((values) => Array.from(netlist.outputPins, (node) => values[node])), ...captured];
}

function singleObservation(good, faulty) {
  if (good.some((value, i) => value < 2 && faulty[i] === 1 - value)) return 'detected';
  return good.some((value, i) => value < 2 && faulty[i] === 2) ? 'possibly-detected' : 'undetected';
}

/** By fault, what one test does in three-valued simulation. */
export function ternaryStatuses(netlist, scan, test, faults) {
  const bound = bindTest(netlist, test);
  const run = (present) => response(netlist, scan, simulate(netlist, bound, undefined, present));
  const good = run([]);
  return faults.map((fault) => singleObservation(good, run([fault])));
}

/** By fault, what one test does under each strategy, by enumeration. */
export function exactStatuses(netlist, scan, test, faults) {
  const bound = bindTest(netlist, test);
  const responses = (present) => enumerate(netlist, bound, present).map((run) => response(netlist, scan, run));
  const constants = (all) => all[0].map((value, i) => (all.every((other) => other[i] === value) ? value : 2));
  const goodResponses = responses([]);
  const good = constants(goodResponses);
  const explained = new Set(goodResponses.map(String));
  return faults.map((fault) => {
    const all = responses([fault]);
    const sot = singleObservation(good, constants(all));
    const restricted = all.every((faulty) => singleObservation(good, faulty) === 'detected');
    const disjoint = all.every((faulty) => !explained.has(String(faulty)));
    return { sot, rmot: restricted ? 'detected' : sot, mot: disjoint ? 'detected' : sot };
  });
}

/** The status that a list of tests gives, from the status under each. */
export const best = (statuses) => ['detected', 'possibly-detected', 'undetected'].find((s) => statuses.includes(s));

/** A small circuit, combinational or with some scan flip-flops, with tests of up to `frames` frames. */
export function randomCase(seed, { gates = 14, tests = 3, frames = 3, unknowns = 4 } = {}) {
  const random = new Random(seed);
  const flipFlops = random.below(4);
  const plain = bench(randomBench(seed, { inputs: 3, flipFlops, gates, outputs: 3 }));
  const marked = random.below(5) === 0;
  const netlist = marked ? withXSources(plain, [random.pick(plain.nets)]) : plain;
  return {
    netlist,
    scan: [...netlist.flipFlops.names.keys()].filter(() => random.below(2)),
    faults: allFaults(netlist),
    tests: Array.from({ length: tests }, () =>
      randomTest(netlist, random.word(), {
        frames: flipFlops ? 1 + random.below(frames) : 1,
        unknowns: marked ? 1 : unknowns,
        named: !marked && random.below(4) === 0,
      }),
    ),
  };
}
