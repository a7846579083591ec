// The fault-simulation half of Table II in Kochte et al., "Efficient BDD-based Fault Simulation in Presence of Unknown
// Values": of the faults that a pattern truly detects beyond three-valued simulation, how many the hybrid flow finds.
// The paper's reference is what every filling of the X's detects. It does not say whether outputs that are unknown in
// the good circuit count. Without them that is rMOT, so both are measured, and exact SOT too.
// Each pattern counts on its own, without dropping, so this calls the sources and not the command line.
import { generator } from '../full-scan.mjs';
import { loadSources, readNetlist } from '../in-process.mjs';
import { chosen } from '../sampling.mjs';
import { table } from '../support.mjs';

const PATTERNS = 64;
/** The widest reference is slow, and is measured for the first of these only. */
const UNKNOWNS = [4, 8, 16];
/** Random fillings rule out nearly all faults, and SAT decides the rest. */
const FILLINGS = 24;
const METHODS = [{ engine: 'rss' }, ...[5, 15, 50, 1000].map((nodeLimit) => ({ engine: 'bdd', nodeLimit }))];

/** For 4, 8 and 16 X's, in per cent: the precision of RSS and of each node limit. */
const PUBLISHED = {
  c1355: ['0 45.7 98.9 98.9 98.9', '0 0 31.6 98.1 99.9', '0 0 0 100 100'],
  c1908: ['10.5 81.5 91.6 91.6 91.6', '4.9 41.7 81.1 94.8 94.8', '3.4 42.9 46.3 88 98.3'],
  c2670: ['97.1 98.3 98.3 98.3 98.3', '95.3 99 99 99 99', '73.8 98.4 98.4 98.4 98.4'],
  c3540: ['88.6 96.1 96.1 96.1 96.1', '61.1 85.4 89.1 89.1 89.1', '24.8 66.3 84.5 89.2 89.2'],
  c5315: ['98.6 98.6 98.6 98.6 98.6', '95.2 98 98 98 98', '88.6 98.6 98.6 98.6 98.6'],
  c6288: ['60.3 91.5 99.4 99.4 99.4', '51.1 74.4 93 98.4 99.1', '39 46 65.5 66.2 93'],
  c7552: ['97 97.7 97.7 97.7 97.7', '94.1 98 98 98 98', '93.3 97.9 97.9 97.9 97.9'],
};

/** Those of `faults` that show at some output under every filling of the test's X's. */
function detectedByEveryFilling(sources, netlist, test, faults) {
  const { AigSolver, Miter, Op, X } = sources;
  const [vector] = test.frames;
  const random = generator(5);
  let left = faults;
  for (let round = 0; round < FILLINGS; round++) {
    const filled = { ...test, frames: [vector.map((bit) => (bit === X ? Math.round(random()) : bit))] };
    left = sources.sift(netlist, [], [filled], left, { engine: 'ternary' }).detected;
  }
  if (left.length === 0) return left;
  const op = netlist.op.slice();
  for (const [i, input] of netlist.inputs.entries()) op[input] = [Op.Zero, Op.One, Op.Unknown][vector[i]];
  const miter = new Miter({ ...netlist, op }, 'exact');
  const solver = new AigSolver(miter.aig);
  return left.filter((fault) => {
    miter.inject([fault]);
    solver.reset();
    for (const pin of miter.reachedPins) solver.addClause([miter.differs(pin) ^ 1]);
    const answer = solver.solve([], 1e9);
    if (answer === 'undecided') throw new Error(`${netlist.name}: SAT left a fault undecided`);
    return answer === 'unsat';
  });
}

function measure(sources, netlist, xInputs) {
  const counts = { sot: 0, rmot: 0, everyFilling: 0, found: METHODS.map(() => 0) };
  for (const test of sources.randomTests(netlist, { tests: PATTERNS, frames: 1, xInputs, seed: 1 })) {
    const sift = (faults, method) => sources.sift(netlist, [], [test], faults, method);
    const { missed } = sift(sources.collapsedFaults(netlist), { engine: 'ternary' });
    const rmot = sift(missed, { engine: 'exact', strategy: 'rmot' }).detected;
    const sot = sift(rmot, { engine: 'exact' }).detected;
    counts.rmot += rmot.length;
    counts.sot += sot.length;
    if (xInputs === UNKNOWNS[0]) counts.everyFilling += detectedByEveryFilling(sources, netlist, test, missed).length;
    for (const [at, method] of METHODS.entries()) counts.found[at] += sift(sot, method).detected.length;
  }
  return counts;
}

export async function run() {
  const sources = await loadSources();
  for (const [position, unknowns] of UNKNOWNS.entries()) {
    const rows = chosen(Object.keys(PUBLISHED)).map((name) => {
      const netlist = readNetlist(sources, `iscas85/${name}.bench`);
      const { sot, rmot, everyFilling, found } = measure(sources, netlist, unknowns);
      const percent = (count) => (rmot ? ((100 * count) / rmot).toFixed(1) : '-');
      const cells = METHODS.map(({ nodeLimit }, at) => [
        nodeLimit ? `BDD ${nodeLimit}` : 'RSS',
        `${percent(found[at])} (${Number(PUBLISHED[name][position].split(' ')[at]).toFixed(1)})`,
      ]);
      return { circuit: name, SOT: sot, rMOT: rmot, 'every filling': everyFilling || '', ...Object.fromEntries(cells) };
    });
    const what = 'extra detections, and the per cent of rMOT that each engine finds (published in brackets)';
    table(`Kochte et al., Table II, fault simulation with ${unknowns} X's: ${what}`, rows);
  }
}
