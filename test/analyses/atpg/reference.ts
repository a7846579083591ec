// Test generation by trying every test, on the naive simulator.
import { Random } from '../../../src/base/random.ts';
import { bindTest } from '../../../src/circuit/test.ts';
import { bench, randomBench } from '../../support/circuits.ts';
import { simulate } from '../../support/reference.ts';

/** A small sequential circuit with some X inputs and some scan flip-flops. */
export function randomProblem(seed) {
  const random = new Random(seed);
  const shape = {
    inputs: 2,
    flipFlops: random.below(3),
    gates: 5 + random.below(5),
    undriven: random.below(8) ? 0 : 1,
  };
  const netlist = bench(randomBench(seed, shape));
  const xInputs = shape.undriven ? [] : random.sample([0, 1], random.below(2));
  const scan = [...netlist.flipFlops.names.keys()].filter(() => random.below(2));
  return { netlist, access: { xInputs, scan } };
}

/** Every test of exactly `frames` frames. */
export function allTests(netlist, { xInputs, scan }, frames) {
  const bits = scan.length + frames * (netlist.inputs.length - xInputs.length);
  return Array.from({ length: 2 ** bits }, (_, choice) => {
    let used = 0;
    const cell = (free) => (free ? (choice >> used++) & 1 : 2);
    return {
      init: netlist.flipFlops.state.map((_, index) => cell(scan.includes(index))),
      frames: Array.from({ length: frames }, () => netlist.inputs.map((_, input) => cell(!xInputs.includes(input)))),
      names: [],
    };
  });
}

/** Those of `faults` that the test detects: in one three-valued run, or in a run for each assignment of the unknowns. */
export function detectedBy(netlist, scan, test, engine, faults) {
  if (faults.length === 0) return [];
  const bound = bindTest(netlist, test);
  const assignments = engine === 'exact' ? [...Array(2 ** bound.unknowns.length).keys()] : [undefined];
  const observations = [
    ...test.frames.flatMap((_, frame) => Array.from(netlist.outputPins, (node) => ({ frame, node }))),
    ...scan.map((index) => ({ frame: test.frames.length - 1, node: netlist.flipFlops.next[index] })),
  ];
  const holdingAlways = (claims, present, flip) =>
    assignments.reduce((left, assignment) => {
      const run = left.length > 0 && simulate(netlist, bound, assignment, present);
      return left.filter(({ frame, node, value }) => run[frame][node] === (value ^ flip));
    }, claims);
  const constant = holdingAlways(
    observations.flatMap((at) => [0, 1].map((value) => ({ ...at, value }))),
    [],
    0,
  );
  return faults.filter((fault) => holdingAlways(constant, [fault], 1).length > 0);
}

/** By fault, the fewest frames that detect it; absent where `most` are too few. */
export function shortestLengths(netlist, access, faults, engine, most) {
  const lengths = new Map();
  for (let frames = 1; frames <= most; frames++)
    for (const test of allTests(netlist, access, frames)) {
      const open = faults.filter((fault) => !lengths.has(fault));
      for (const fault of detectedBy(netlist, access.scan, test, engine, open)) lengths.set(fault, frames);
    }
  return lengths;
}
