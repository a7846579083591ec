// What the papers' experiments need of the sources, where no command does the step on its own.
import { finish } from '../../src/analyses/analysis.ts';
import { simulateBatch } from '../../src/analyses/faults/batch.ts';
import { packFaults } from '../../src/analyses/faults/list.ts';

export { finish } from '../../src/analyses/analysis.ts';
export { generateTests } from '../../src/analyses/atpg/generate.ts';
export { TernaryFaultSimulator } from '../../src/analyses/faults/engines/ternary.ts';
export { xRedundancy } from '../../src/analyses/faults/engines/x-redundant.ts';
export { Random } from '../../src/base/random.ts';
export { collapsedFaults } from '../../src/circuit/faults.ts';
export { fanoutCone } from '../../src/circuit/graph.ts';
export { Op } from '../../src/circuit/op.ts';
export { randomTests } from '../../src/circuit/random-tests.ts';
export { X } from '../../src/circuit/test.ts';
export { readBench } from '../../src/formats/bench/read.ts';
export { writePatternFile } from '../../src/formats/patterns/patterns.ts';
export { Miter } from '../../src/logic/encode/miter.ts';
export { unrolled } from '../../src/logic/encode/unrolled.ts';
export { AigSolver } from '../../src/solvers/aig/solver.ts';

/** Parts `faults` into those that `method` detects, by default under SOT, and those that it misses. */
export function sift(netlist, scan, tests, faults, method) {
  const batch = { strategy: 'sot', ...method, possible: false, scan, tests, faults: packFaults(faults) };
  const { detectedBy, open } = finish(
    simulateBatch(netlist, { ...batch, knownPossible: new Uint8Array(faults.length) }),
  );
  if (open.some(Boolean)) throw new Error(`${netlist.name}: faults were left undecided`);
  return { detected: faults.filter((_, i) => detectedBy[i] >= 0), missed: faults.filter((_, i) => detectedBy[i] < 0) };
}
