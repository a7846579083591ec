// The fault-simulation half of Table II in Kochte et al., "Efficient BDD-based Fault Simulation in Presence of Unknown
// Values": of the faults that a pattern truly detects beyond three-valued simulation, how many the hybrid flow finds.
// The reference here is exact SOT. The paper's is what every assignment of the X's detects at any output, which is more.
// Each pattern counts on its own, without dropping, so this calls the sources and not the command line.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runnerImport } from 'vite';
import { circuit, root, table } from '../support.mjs';

const PATTERNS = 64;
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

const SOURCES = [
  'formats/bench',
  'circuit/faults',
  'circuit/random-tests',
  'analyses/analysis',
  'analyses/faults/list',
  'analyses/faults/part',
];

async function loadSources() {
  const loaded = await Promise.all(SOURCES.map((path) => runnerImport(join(root, 'src', `${path}.ts`))));
  return Object.assign({}, ...loaded.map(({ module }) => ({ ...module })));
}

function measure(sources, netlist, xInputs) {
  const found = METHODS.map(() => 0);
  let extra = 0;
  for (const test of sources.randomTests(netlist, { tests: PATTERNS, frames: 1, xInputs, seed: 1 })) {
    const sift = (faults, method, detected = true) => {
      const knownPossible = new Uint8Array(faults.length);
      const part = {
        ...method,
        strategy: 'sot',
        possible: false,
        scan: [],
        tests: [test],
        faults: sources.packFaults(faults),
        knownPossible,
      };
      const { detectedBy, open } = sources.finish(sources.simulatePart(netlist, part));
      if (open.some(Boolean)) throw new Error(`${netlist.name}: the exact engine left faults undecided`);
      return faults.filter((_, fault) => detectedBy[fault] >= 0 === detected);
    };
    const beyond = sift(sift(sources.collapsedFaults(netlist), { engine: 'ternary' }, false), { engine: 'exact' });
    extra += beyond.length;
    for (const [at, method] of METHODS.entries()) found[at] += sift(beyond, method).length;
  }
  return { extra, found };
}

export async function run() {
  const sources = await loadSources();
  const rows = Object.entries(PUBLISHED).flatMap(([name, published]) => {
    const netlist = sources.readBench({ name, text: readFileSync(circuit(`iscas85/${name}.bench`), 'utf8') });
    return [4, 8, 16].map((unknowns, row) => {
      const { extra, found } = measure(sources, netlist, unknowns);
      const cells = METHODS.map(({ nodeLimit }, at) => [
        nodeLimit ? `BDD ${nodeLimit}` : 'RSS',
        `${extra ? ((100 * found[at]) / extra).toFixed(1) : '-'} (${Number(published[row].split(' ')[at]).toFixed(1)})`,
      ]);
      return { circuit: name, "X's": unknowns, 'extra detections': extra, ...Object.fromEntries(cells) };
    });
  });
  table(`Kochte et al., Table II, fault simulation: per cent over ${PATTERNS} patterns (published in brackets)`, rows);
}
