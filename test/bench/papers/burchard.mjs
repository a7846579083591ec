// Figures 3 to 7 of Burchard, Erb and Becker, "Characterization of Possibly Detected Faults by Accurately Computing
// their Detection Probability". The published figures here are those that its text and tables state in numbers.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { characterize } from '../full-scan.mjs';
import { chosen } from '../sampling.mjs';
import { circuit, peer, scratch, table, timed, xlens } from '../support.mjs';

/** From Tables I and II: possibly detected faults, and tests for each, by the percentage of inputs that is always X. */
const PUBLISHED = {
  b15: { 0: [111, 2.11], 1: [58, 8.24], 2: [390, 5.94] },
  b17: { 0: [566, 2.97], 1: [116, 4.97], 2: [427, 10.22] },
  b20: { 0: [134, 2.14], 1: [77, 25.52], 2: [128, 20.27] },
  b21: { 0: [139, 2.05], 1: [2555, 11.88], 2: [2403, 10.28] },
  b22: { 0: [83, 2.48], 1: [232, 13.56], 2: [1940, 14.92] },
};

/**
 * The faults that the paper characterises are those for which its commercial tool found no test, so the effort of test
 * generation decides which they are. With no conflicts to spend, xlens gives up on hard faults as such a tool does.
 */
const [LOW_EFFORT, HIGH_EFFORT] = [0, 100];

/** Three-valued ATPG makes the tests, as in the paper: cubes, or with `percent` of the inputs and flip-flops always X. */
function experiment(name, percent, budget = HIGH_EFFORT, [file, ...library] = [circuit(`itc99/${name}.bench`)]) {
  const patterns = scratch('atpg.pat');
  const setting = percent === 0 ? ['--cubes'] : ['--x-percent', percent];
  const flags = ['--engine', 'ternary', '--scan', 'all', ...setting, '--budget', budget, '-o', patterns];
  const { json, cpuSeconds } = xlens('atpg', file, ...library, ...flags);
  return { name, percent, budget, generation: { ...json, cpuSeconds }, ...characterize(file, patterns, ...library) };
}

/** The paper's circuits are mapped to the complex cells of the NanGate library. This does the same to b15, with ABC. */
function mappedB15() {
  const abc = peer('XLENS_ABC', 'berkeley-abc', 'abc');
  if (!abc) return;
  const [library, mapped] = [scratch('nangate45.lib'), scratch('b15.v')];
  writeFileSync(library, gunzipSync(readFileSync(circuit('lib/nangate45_typ.lib.gz'))));
  const script = `read_lib -w ${library}; read_bench ${circuit('itc99/b15.bench')}; strash; dch; amap -m; write_verilog ${mapped}`;
  timed(abc, ['-q', script]);
  const files = [mapped, '--liberty', library];
  const runs = [LOW_EFFORT, HIGH_EFFORT].map((budget) => experiment('b15', 0, budget, files));
  table(`Burchard, Table I: b15 as ${xlens('info', ...files).json.gates} NanGate cells`, runs.map(cubes));
  table('Burchard, Figure 3: the same', runs.map(groups));
}

function cubes({ name, budget, generation: { summary, bits, cpuSeconds } }) {
  const { tests, untestable, aborted } = summary;
  const unspecified = (100 * bits.unspecified) / (bits.specified + bits.unspecified);
  return {
    circuit: name,
    budget,
    tests,
    'bits left X, %': unspecified,
    untestable,
    aborted,
    'CPU seconds': cpuSeconds,
  };
}

const meanPercent = (results) =>
  results.length === 0 ? '' : (100 * results.reduce((sum, { value }) => sum + value, 0)) / results.length;

function groups(each) {
  const [faults, tests] = PUBLISHED[each.name][each.percent];
  const share = (count) => (100 * count) / (each.possiblyDetected || 1);
  return {
    circuit: each.name,
    'always X, %': each.percent,
    budget: each.budget,
    'possibly detected': each.possiblyDetected,
    published: faults,
    'tests tried for each': each.pairs / (each.possiblyDetected || 1),
    'published tests for each': tests,
    'always, %': share(each.always),
    'sometimes, %': share(each.sometimes),
    'never, %': share(each.never),
    'undecided, %': share(each.undecided),
  };
}

function means(each) {
  const sometimes = each.results.filter(({ probability }) => probability && !probability.endsWith('/1'));
  return {
    circuit: each.name,
    'always X, %': each.percent,
    budget: each.budget,
    'mean of all, %': meanPercent(each.results),
    'mean of sometimes detected, %': meanPercent(sometimes),
    'CPU ms for a fault and test': (1000 * each.cpuSeconds) / each.pairs,
  };
}

function histogram(runs) {
  const tenths = Array.from({ length: 10 }, (_, tenth) => `${10 * tenth}% to ${10 * tenth + 10}%`);
  const exact = { '0/1': 'exactly 0%', '1/2': 'exactly 50%', '1/1': 'exactly 100%' };
  const binOf = ({ probability, value }) => exact[probability] ?? tenths[Math.min(9, Math.floor(10 * value))];
  const bins = [exact['0/1'], ...tenths.slice(0, 5), exact['1/2'], ...tenths.slice(5), exact['1/1']];
  const faultsIn = (bin) => runs.map(({ name, results }) => [name, results.filter((one) => binOf(one) === bin).length]);
  return bins.map((bin) => ({ probability: bin, ...Object.fromEntries(faultsIn(bin)) }));
}

export function run() {
  const names = chosen(Object.keys(PUBLISHED)).filter((name) => {
    const present = existsSync(circuit(`itc99/${name}.bench`));
    if (!present) console.log(`SKIPPED: itc99/${name}.bench is absent.`);
    return present;
  });
  const plain = names.flatMap((name) => [LOW_EFFORT, HIGH_EFFORT].map((budget) => experiment(name, 0, budget)));
  table('Burchard, Table I: the test cubes', plain.map(cubes));
  table('Burchard, Figure 3: the faults that test cubes only possibly detect', plain.map(groups));
  console.log('\nPublished: 79% of all formulas are always detected.');
  table('Burchard, Figure 4: mean detection probability', plain.map(means));
  console.log(
    '\nPublished: 99% for b21 and 77% for p100k; about 37% to 50% among the sometimes detected; 25 ms (b20) to 33 s',
    '(p388k) for a fault and test, and 6.7 s on average.',
  );
  if (names.includes('b15')) mappedB15();
  const forced = names.flatMap((name) => [1, 2].map((percent) => experiment(name, percent)));
  table('Burchard, Figure 5: ATPG tests with 1% and 2% of the inputs always X', forced.map(groups));
  console.log('\nPublished: far fewer faults are always or never detected than in Figure 3, and a few time out.');
  table('Burchard, Figure 6: mean detection probability', forced.map(means));
  console.log('\nPublished: the mean varies widely with the circuit and with the share of X inputs.');
  table('Burchard, Figure 7: faults by probability, 2% X', histogram(forced.filter(({ percent }) => percent === 2)));
  console.log('\nPublished, for the industrial circuit p378k: spread widely, with peaks at 50% and 100%.');
}
