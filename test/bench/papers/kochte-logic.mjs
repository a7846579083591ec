// The logic-simulation half of Table II in Kochte et al., "Efficient BDD-based Fault Simulation in Presence of Unknown
// Values": the share of false X's among the pessimistic ones, and how many of them each engine finds.
import { circuit, table, xlens } from '../support.mjs';

const PATTERNS = 64;
const LIMITS = [5, 15, 50, 1000];

/** For 4, 8 and 16 X's, in per cent: the mean and the largest FEX share, then the precision of RSS and of each limit. */
const PUBLISHED = {
  c1355: [
    [33.3, 48.3, 22.7, 58.1, 100, 100, 100],
    [21.3, 42.9, 32.4, 33, 53, 98.9, 100],
    [5.1, 13.2, 97.8, 97.8, 97.8, 99.7, 100],
  ],
  c1908: [
    [5.7, 37.2, 13.3, 86, 100, 100, 100],
    [4.5, 32.2, 0.5, 32.3, 79.9, 100, 100],
    [2.2, 23.2, 0.1, 38.5, 40.5, 82.5, 100],
  ],
  c2670: [
    [20.5, 71.9, 98.1, 100, 100, 100, 100],
    [12.5, 50.1, 93.5, 100, 100, 100, 100],
    [15.4, 62.4, 86.5, 100, 100, 100, 100],
  ],
  c3540: [
    [28.5, 71, 87, 100, 100, 100, 100],
    [17.9, 48.2, 71.8, 96.8, 100, 100, 100],
    [8.7, 24.8, 44.3, 85.5, 96.7, 100, 100],
  ],
  c5315: [
    [27.7, 51.5, 99.4, 100, 100, 100, 100],
    [23.4, 55.5, 95.1, 100, 100, 100, 100],
    [19.7, 34.4, 88.5, 99.9, 100, 100, 100],
  ],
  c6288: [
    [38.4, 53.3, 86.8, 98.6, 100, 100, 100],
    [23.7, 36.9, 88.9, 97, 99.6, 100, 100],
    [11.8, 21.1, 92, 96.9, 99.4, 99.7, 99.9],
  ],
  c7552: [
    [22.2, 44.8, 97.6, 100, 100, 100, 100],
    [20.8, 42.4, 92.8, 100, 100, 100, 100],
    [19.7, 38.4, 90.5, 100, 100, 100, 100],
  ],
};

const COLUMNS = ['FEX share', 'largest share', 'RSS', ...LIMITS.map((limit) => `BDD ${limit}`)];

function shareOf({ frames: [classes] }) {
  const count = (pattern) => Object.values(classes).filter((name) => pattern.test(name)).length;
  return count(/fex/) / count(/ex/);
}

function measure(name, unknowns) {
  const sim = (...flags) =>
    xlens('sim', circuit(`iscas85/${name}.bench`), '--random', PATTERNS, '--random-x', unknowns, ...flags).json;
  const { summary, tests } = sim();
  if (summary.undecided > 0) throw new Error(`${name}: the exact engine left nets undecided`);
  const engines = [['rss'], ...LIMITS.map((limit) => ['bdd', '--node-limit', limit])];
  const precision = engines.map((flags) => sim('--summary', '--engine', ...flags).summary.fex / summary.fex);
  return [summary.fex / summary.pex, Math.max(...tests.map(shareOf)), ...precision];
}

export function run() {
  const rows = Object.entries(PUBLISHED).flatMap(([name, published]) =>
    [4, 8, 16].map((unknowns, row) => {
      const cells = measure(name, unknowns).map((share, i) => [
        COLUMNS[i],
        `${(100 * share).toFixed(1)} (${published[row][i].toFixed(1)})`,
      ]);
      return { circuit: name, "X's": unknowns, ...Object.fromEntries(cells) };
    }),
  );
  table(`Kochte et al., Table II, logic simulation: per cent over ${PATTERNS} patterns (published in brackets)`, rows);
}
