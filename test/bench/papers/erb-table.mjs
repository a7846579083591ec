// The ISCAS-89 rows of Table I in Erb et al., "Accurate Multi-Cycle ATPG in Presence of X-Values". The paper's figures
// are means over five choices of X sources, and the choice matters more than the method, so ours are means too.
import { chosen, mean, meanAndRange, seeds } from '../sampling.mjs';
import { circuit, table, xlens } from '../support.mjs';

const FRAMES = 3;

/**
 * The paper's faults and, by X ratio, its accurate results for three frames: detected faults, points gained over
 * three-valued generation with one frame, aborted faults, and seconds on one core of a 3.3 GHz Xeon in 2013.
 */
const PUBLISHED = {
  's9234.1': { faults: 13892, 1: [12899, 3.67, 76, 1109], 5: [11311, 10.58, 613, 8589] },
  's13207.1': { faults: 20184, 1: [19223, 1.21, 181, 3399], 5: [18466, 12.89, 309, 5349] },
  s35932: { faults: 51649, 1: [46861, 2.51, 0, 109], 5: [46745, 10.48, 0, 205] },
  s38417: { faults: 56605, 1: [55531, 1.58, 633, 8379], 5: [54865, 11.98, 828, 13580] },
};

function measure(name, ratio, seed) {
  const access = ['--scan', 'all', '--x-percent', ratio, '--seed', seed];
  const generate = (...flags) => xlens('atpg', circuit(`iscas89/${name}.bench`), ...access, '--workers', 1, ...flags);
  const baseline = generate('--engine', 'ternary').json.summary;
  const { json, cpuSeconds, megabytes } = generate('--frames', FRAMES);
  const percent = (count) => (100 * count) / json.summary.faults;
  const { detected, aborted } = json.summary;
  const [coverage, gain] = [percent(detected), percent(detected - baseline.detected)];
  return { seed, coverage, gain, aborted: percent(aborted), cpuSeconds, megabytes };
}

function row(name, ratio) {
  const runs = seeds().map((seed) => measure(name, ratio, seed));
  table(`${name} with ${ratio}% X sources, for each choice of them`, runs);
  const all = (field) => runs.map((each) => each[field]);
  const [detected, gain, aborted, seconds] = PUBLISHED[name][ratio];
  const percent = (count) => (100 * count) / PUBLISHED[name].faults;
  return {
    circuit: name,
    'X sources, %': ratio,
    'coverage, %': meanAndRange(all('coverage')),
    'published coverage': percent(detected),
    'points gained': meanAndRange(all('gain')),
    'published gain': gain,
    'aborted, %': mean(all('aborted')),
    'published aborted': percent(aborted),
    'CPU seconds': meanAndRange(all('cpuSeconds'), 0),
    'published seconds': seconds,
  };
}

export function run() {
  const rows = chosen(Object.keys(PUBLISHED)).flatMap((name) => [1, 5].map((ratio) => row(name, ratio)));
  table(`Erb et al., Table I, ${FRAMES} frames: mean and range over ${seeds().length} choices of X sources`, rows);
  console.log("\nThe paper's times are from one core of 2013, so they do not compare the methods alone.");
}
