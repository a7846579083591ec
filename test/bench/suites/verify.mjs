// X verification with a seeded 10% of the flip-flops outside the scan chains and three X inputs, beside ABC's pdr.
import { writeFileSync } from 'node:fs';
import { circuit, meanRatio, median, peer, scratch, table, timed, verdict, xlens } from '../support.mjs';

const CIRCUITS = ['iscas89/s5378', 'iscas89/s13207.1', 'iscas89/s38417', 'itc99/b17'];
const SEED = Number(process.env.XLENS_SEED ?? 1);
/** ABC gets this long for a problem. */
const ABC_SECONDS = Number(process.env.XLENS_ABC_SECONDS ?? 10);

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

/** Runs ABC on the problem without the outputs `dropped`. `failed` has the outputs that it found asserted. */
function runAbc(abc, aiger, commands, dropped = []) {
  const script = scratch('script.abc');
  writeFileSync(script, [`read ${aiger}`, ...dropped.map((output) => `zeropo -N ${output}`), commands, ''].join('\n'));
  const run = timed(abc, ['-f', script]);
  const asserted = run.stdout.matchAll(/Output +(\d+) was (?:trivially )?asserted/g);
  return { ...run, failed: new Set(Array.from(asserted, (match) => Number(match[1]))) };
}

/** How many of our verdicts ABC confirms. Where `pdr -a` ran out of time, it gets the failures and the passes apart. */
function confirmed(abc, aiger, points, pdr) {
  const having = (wanted) => [...points.keys()].filter((output) => points[output].verdict === wanted);
  const [passes, fails] = [having('pass'), having('fail')];
  const allBut = (kept) => [...points.keys()].filter((output) => !kept.includes(output));
  const failed = new Set(pdr.failed);
  let proved = pdr.open === 0;
  if (!proved) {
    const depth = Math.max(1, ...fails.map((output) => points[output].frame));
    // Without -x, which keeps the counterexamples, bmc3 -a crashes.
    for (const search of ['sim3 -a -F 16 -W 16 -R 16', `bmc3 -a -x -F ${depth}`]) {
      const left = fails.filter((output) => !failed.has(output));
      if (left.length === 0) break;
      for (const output of runAbc(abc, aiger, `${search} -T ${ABC_SECONDS}`, allBut(left)).failed) failed.add(output);
    }
    const proof = runAbc(abc, aiger, `pdr -T ${ABC_SECONDS}`, allBut(passes));
    if (/was asserted/.test(proof.stdout)) throw new Error('ABC refutes a point that xlens passes.');
    proved = /Property proved/.test(proof.stdout);
  }
  const missed = fails.filter((output) => !failed.has(output));
  const wrong = [...passes.filter((output) => failed.has(output)), ...(pdr.open === 0 ? missed : [])];
  if (wrong.length > 0) throw new Error(`ABC disagrees on the outputs ${wrong.join(', ')}.`);
  return fails.length - missed.length + (proved ? passes.length : 0);
}

/** A long run is steady enough to be measured once. */
function steady(measure) {
  const first = measure();
  return first.seconds < 2 ? median(measure) : first;
}

function compare(abc, args, meaning) {
  const aiger = scratch('problem.aig');
  xlens(...args, '--engine', meaning, '--aiger', aiger);
  const ours = steady(() => xlens(...args, '--engine', meaning, '--sources', 'none'));
  const theirs = steady(() => runAbc(abc, aiger, `pdr -a -T ${ABC_SECONDS}`));
  const counts = /Disproved = (\d+)\. Undecided = (\d+)/.exec(theirs.stdout);
  if (Number(counts?.[1]) !== theirs.failed.size) throw new Error(`Unexpected from ABC: ${theirs.stdout.slice(-400)}`);
  const open = Number(counts[2]);
  const points = xlens('info', aiger).json.outputs.map((output) => ours.json.points[output.replace(/\$fails$/, '')]);
  return {
    meaning,
    'xlens, s': ours.seconds,
    'xlens CPU, s': ours.cpuSeconds,
    'xlens, MB': ours.megabytes,
    'xlens open': ours.json.summary.explored,
    'ABC, s': theirs.seconds,
    'ABC CPU, s': theirs.cpuSeconds,
    'ABC, MB': theirs.megabytes,
    'ABC open': open,
    'ABC confirms': `${confirmed(abc, aiger, points, { ...theirs, open })} of ${points.length}`,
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
    // ABC starts from the finished AIGER problem, while xlens must also start Node and read the netlist.
    const reading = median(() => xlens('info', problem[1])).seconds;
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
      if (abc)
        for (const meaning of ['ternary', 'exact'])
          beside.push({ circuit: name, start, ...compare(abc, args, meaning), 'xlens info, s': reading });
    }
  }
  table('X verification: both meanings, with dangerous sources', whole);
  table(`X verification beside ABC's pdr -a on the exported problem (stopped after ${ABC_SECONDS} s)`, beside);
  if (abc) console.log(`\nThe geometric mean of the ratios is ${meanRatio(beside).toFixed(2)}.`);
}
