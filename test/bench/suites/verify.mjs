// X verification with a seeded 10% of the flip-flops outside the scan chains and three X inputs, beside ABC's pdr.
import { circuit, median, peer, scratch, table, timed, verdict, xlens } from '../support.mjs';

const CIRCUITS = ['iscas89/s5378', 'iscas89/s13207.1', 'iscas89/s38417', 'itc99/b17'];
const SEED = Number(process.env.XLENS_SEED ?? 1);
/** ABC gets this long for a problem; what it leaves open is not compared. */
const ABC_SECONDS = Number(process.env.XLENS_ABC_SECONDS ?? 20);

/** The non-scan flip-flops start unknown, which makes them X sources too, or at 0, which makes the X's go further. */
const STARTS = ['X', '0'];

function sample(items, count, seed) {
  let state = seed;
  const next = () => {
    state = (state * 48271) % 2147483647;
    return state;
  };
  const keyed = items.map((item) => ({ item, key: next() }));
  return keyed
    .sort((a, b) => a.key - b.key)
    .slice(0, count)
    .map(({ item }) => item);
}

function problemOf(path) {
  const file = circuit(`${path}.bench`);
  const { inputs, flipFlops } = xlens('info', file).json;
  const unscanned = new Set(sample(flipFlops, Math.round(flipFlops.length / 10), 7919 * SEED));
  const scan = flipFlops.filter((name) => !unscanned.has(name));
  return ['verify', file, '--scan', scan.join(), '--x-inputs', sample(inputs, 3, 104729 * SEED).join()];
}

/** `pdr -a` names the outputs that fail, and counts those that it proves and leaves open. */
function runAbc(abc, aiger) {
  const run = timed(abc, ['-c', `read ${aiger}; pdr -a -T ${ABC_SECONDS}`]);
  const failed = new Set(Array.from(run.stdout.matchAll(/Output +(\d+) was (?:trivially )?asserted/g), (m) => +m[1]));
  const counts = /Proved = (\d+)\. Disproved = (\d+)\. Undecided = (\d+)/.exec(run.stdout);
  if (!counts || +counts[2] !== failed.size) throw new Error(`Unexpected output from ABC: ${run.stdout.slice(-400)}`);
  return { ...run, failed, open: +counts[3] };
}

function compare(abc, name, start, args, meaning) {
  const aiger = scratch('problem.aig');
  xlens(...args, '--engine', meaning, '--aiger', aiger);
  const ours = median(() => xlens(...args, '--engine', meaning, '--sources', 'none'));
  const once = runAbc(abc, aiger);
  const theirs = once.seconds < 2 ? median(() => runAbc(abc, aiger)) : once;
  const names = xlens('info', aiger).json.outputs.map((output) => output.replace(/\$fails$/, ''));
  for (const [position, point] of names.entries()) {
    const found = ours.json.points[point].verdict;
    const wrong = theirs.failed.has(position) ? found === 'pass' : found === 'fail' && theirs.open === 0;
    if (wrong) throw new Error(`${name}, ${meaning}: ABC disagrees on ${point}, which xlens calls ${found}.`);
  }
  return {
    circuit: name,
    start,
    meaning,
    'xlens, s': ours.seconds,
    'xlens CPU, s': ours.cpuSeconds,
    'xlens open': ours.json.summary.explored,
    'ABC, s': theirs.seconds,
    'ABC CPU, s': theirs.cpuSeconds,
    'ABC open': theirs.open,
    verdicts: theirs.open === 0 ? 'equal' : 'equal where ABC ends',
    ratio: ours.seconds / theirs.seconds,
    'at most 3': verdict(ours.seconds <= 3 * theirs.seconds),
  };
}

export function run() {
  const abc = peer('XLENS_ABC', 'berkeley-abc', 'abc');
  const [whole, beside] = [[], []];
  for (const path of CIRCUITS) {
    const name = path.split('/')[1];
    const problem = problemOf(path);
    for (const start of STARTS) {
      const args = [...problem, '--init', start];
      const { json, seconds, megabytes } = xlens(...args);
      const points = Object.values(json.points);
      const decided = points.filter((point) => point.verdict !== 'explored' && point.ternary.verdict !== 'explored');
      const share = (100 * decided.length) / points.length;
      whole.push({
        circuit: name,
        start,
        ...json.summary,
        'decided, %': share,
        'undecided sources': points.flatMap((point) => point.undecidedSources ?? []).length,
        seconds,
        MB: megabytes,
        '99%, 2 min, 2 GB': verdict(share >= 99 && seconds <= 120 && !(megabytes > 2048)),
      });
      if (abc) for (const meaning of ['ternary', 'exact']) beside.push(compare(abc, name, start, args, meaning));
    }
  }
  table('X verification: both meanings, with dangerous sources', whole);
  table(`X verification beside ABC's pdr -a on the exported problem (stopped after ${ABC_SECONDS} s)`, beside);
}
