// Three-valued fault simulation beside HOPE, and one worker against two.
import { writeFileSync } from 'node:fs';
import { circuit, meanRatio, median, peer, randomRows, scratch, table, timed, verdict, xlens } from '../support.mjs';

const AGAINST_HOPE = [
  ['iscas89/s35932', 2000],
  ['iscas89/s38584.1', 2000],
  ['iscas85/c7552', 20_000],
];

/** The same random vectors as a pattern file of ours and a test file of HOPE's. */
function writeVectors(file, count) {
  const rows = randomRows(xlens('info', file).json.inputs.length, count);
  writeFileSync(scratch('vectors.pat'), rows.join('\n'));
  writeFileSync(scratch('vectors.test'), rows.map((row, at) => `${at + 1}: ${row}\n`).join(''));
}

function besideHope(hope, [path, vectors]) {
  const file = circuit(`${path}.bench`);
  writeVectors(file, vectors);
  const ours = (workers) =>
    median(() =>
      xlens('faults', file, '--patterns', scratch('vectors.pat'), '--engine', 'ternary', '--workers', workers),
    );
  const [one, two] = [ours(1), ours(2)];
  if (one.stdout !== two.stdout) throw new Error(`${path}: one worker and two disagree`);
  const { faults, detected } = two.json.summary;
  const row = {
    circuit: path.split('/')[1],
    vectors,
    detected,
    'one worker, s': one.seconds,
    'two, s': two.seconds,
    'one worker, CPU s': one.cpuSeconds,
    MB: two.megabytes,
  };
  if (!hope) return row;
  const theirs = median(() => timed(hope, ['-t', 'vectors.test', file]));
  const figure = (label) => Number(new RegExp(`Number of ${label} faults\\s*: (\\d+)`).exec(theirs.stdout)?.[1]);
  if (figure('collapsed') !== faults || figure('detected') !== detected)
    throw new Error(
      `${path}: HOPE detects ${figure('detected')} of ${figure('collapsed')}, we ${detected} of ${faults}`,
    );
  return { ...row, 'HOPE, s': theirs.seconds, 'HOPE, MB': theirs.megabytes, ratio: two.seconds / theirs.seconds };
}

export function run() {
  const hope = peer('XLENS_HOPE', 'hope');
  const rows = AGAINST_HOPE.map((work) => besideHope(hope, work));
  table('Three-valued fault simulation', rows);
  if (hope) {
    const mean = meanRatio(rows);
    console.log(
      `\nAt most a quarter of HOPE's time, as a geometric mean: ${mean.toFixed(2)}, ${verdict(mean <= 0.25)}`,
    );
  }
  const scaling = [
    ['iscas85/c6288', '--random', 64, '--random-x', 16],
    ['iscas89/s510', '--random', 200, '--strategy', 'mot'],
  ].map(([path, ...flags]) => {
    const [one, two] = [1, 2].map((workers) =>
      xlens('faults', circuit(`${path}.bench`), ...flags, '--workers', workers),
    );
    if (one.stdout !== two.stdout) throw new Error(`${path}: one worker and two disagree`);
    const work = [path.split('/')[1], ...flags].join(' ');
    return { work, 'one worker, s': one.seconds, 'two, s': two.seconds, 'speed-up': one.seconds / two.seconds };
  });
  table('Exact fault simulation on one worker and two', scaling);
}
