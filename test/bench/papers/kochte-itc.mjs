// Tables III and IV of Kochte et al., "Efficient BDD-based Fault Simulation in Presence of Unknown Values", by the
// steps of its section V-B: some flip-flops are left out of the scan chain, three-valued ATPG aims at the faults in
// their cones that random patterns miss, and the hybrid engines simulate its tests.
import { writeFileSync } from 'node:fs';
import { cpuTimed, loadSources, readNetlist } from '../in-process.mjs';
import { chosen } from '../sampling.mjs';
import { circuit, scratch, table, xlens } from '../support.mjs';

const RATIOS = [1, 2, 5];
const CHOICES = 16;
const RANDOM_PATTERNS = 1024;
const CONFLICTS = 100;
const METHODS = [{ engine: 'rss' }, { engine: 'bdd', nodeLimit: 5 }, { engine: 'bdd', nodeLimit: 50 }];

/** By X ratio: the false X's that RSS finds and what each node limit adds to that, then the same for faults. */
const PUBLISHED = {
  b14: {},
  b15: {},
  b17: { 1: '24167 82 82 0 0 0', 2: '55246 4292 4292 6 0 0', 5: '266100 45146 45182 391 50 50' },
  b18_opt: {
    1: '459523 67 67 500 0 0',
    2: '783480 191796 192780 703 851 851',
    5: '1263002 998238 1043837 1482 240 240',
  },
};

/** The paper takes the choice of X sources "with average behavior". Here that is the one whose cone has the median size. */
function typicalChoice({ Random, fanoutCone }, netlist, ratio) {
  const all = [...netlist.flipFlops.names.keys()];
  const choices = Array.from({ length: CHOICES }, (_, seed) => {
    const unscanned = new Random(seed + 1).sample(all, Math.round((all.length * ratio) / 100));
    const cone = new Set(
      fanoutCone(
        netlist,
        unscanned.map((index) => netlist.flipFlops.state[index]),
      ),
    );
    return { scan: all.filter((index) => !unscanned.includes(index)), cone };
  });
  return choices.sort((a, b) => a.cone.size - b.cone.size)[CHOICES / 2];
}

function testsFor(sources, netlist, ratio) {
  const { scan, cone } = typicalChoice(sources, netlist, ratio);
  const access = { xInputs: [], scan };
  const [model, random] = [sources.unrolled(netlist, access, 1), new sources.Random(1)];
  const randomTests = Array.from({ length: RANDOM_PATTERNS }, () => model.testOf([], random));
  const inCone = sources.collapsedFaults(netlist).filter(({ node }) => cone.has(node));
  const faults = sources.sift(netlist, scan, randomTests, inCone, { engine: 'ternary' }).missed;
  const options = { access, engine: 'ternary', frames: 1, faults, conflicts: CONFLICTS };
  const { tests, verdicts } = sources.finish(sources.generateTests(netlist, options));
  return { scan, tests, missed: faults.filter((_, i) => verdicts[i].status !== 'detected') };
}

function measure(sources, name, ratio) {
  const path = `itc99/${name}.bench`;
  const netlist = readNetlist(sources, path);
  const { scan, tests, missed } = testsFor(sources, netlist, ratio);
  const patterns = scratch('itc.pat');
  writeFileSync(patterns, sources.writePatternFile(netlist, tests));
  const logic = METHODS.map(({ engine, nodeLimit }) => {
    const flags = ['--engine', engine, ...(nodeLimit ? ['--node-limit', nodeLimit] : []), '--workers', 1];
    const { json, cpuSeconds } = xlens('sim', circuit(path), '--patterns', patterns, '--summary', ...flags);
    return { result: json.summary.fex, milliseconds: 1000 * cpuSeconds };
  });
  const faults = METHODS.map((method) =>
    cpuTimed(() => sources.sift(netlist, scan, tests, missed, method).detected.length),
  );
  const gains = ([rss, ...others]) => [rss.result, ...others.map(({ result }) => result - rss.result)];
  const published = PUBLISHED[name][ratio]?.split(' ');
  const titles = ["false X's, RSS", '+ BDD 5', '+ BDD 50', 'faults, RSS', 'faults + BDD 5', 'faults + BDD 50'];
  const cells = [...gains(logic), ...gains(faults)].map((count, i) => [
    titles[i],
    published ? `${count} (${published[i]})` : count,
  ]);
  const perPattern = (runs) => runs.map(({ milliseconds }) => (milliseconds / tests.length).toFixed(1)).join(', ');
  return {
    'X, %': ratio,
    tests: tests.length,
    'faults left': missed.length,
    ...Object.fromEntries(cells),
    'logic, CPU ms a pattern': perPattern(logic),
    'faults, CPU ms a pattern': perPattern(faults),
  };
}

export async function run() {
  const sources = await loadSources();
  for (const name of chosen(Object.keys(PUBLISHED)))
    for (const ratio of RATIOS)
      table(`Kochte et al., Tables III and IV, ${name} (published in brackets)`, [measure(sources, name, ratio)]);
  console.log('\nPublished for b19 at 5%, in ms a pattern: logic 390, 840, 880; faults 1210, 1220, 1230.');
}
