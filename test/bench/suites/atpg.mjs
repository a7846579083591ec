// Test generation without unknowns: no aborts on ISCAS-85 and full-scan ISCAS-89, and Atalanta side by side.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { circuit, median, peer, scratch, table, timed, verdict, xlens } from '../support.mjs';

const ATALANTA_TESTS_ON_S38417 = 930;

export function run() {
  noAborts();
  const atalanta = peer('XLENS_ATALANTA', 'atalanta');
  const rows = ['iscas89/s38417.bench', 'itc99/b15.bench'].map((path) => sideBySide(circuit(path), atalanta));
  table('Full-scan test generation beside Atalanta', rows);
  const [s38417] = rows;
  table('Targets of test generation', [
    { target: 'no aborts on s38417 and b15', result: verdict(rows.every((row) => row.aborted === 0)) },
    {
      target: `at most ${ATALANTA_TESTS_ON_S38417} tests on s38417`,
      result: verdict(s38417.tests <= Math.min(ATALANTA_TESTS_ON_S38417, s38417['its tests'] ?? Infinity)),
    },
    { target: "at most twice Atalanta's time on s38417", result: atalanta ? verdict(s38417.ratio <= 2) : 'skipped' },
  ]);
}

function noAborts() {
  const files = ['iscas85', 'iscas89'].flatMap((set) =>
    readdirSync(circuit(set)).map((file) => circuit(`${set}/${file}`)),
  );
  const rows = files.map((file) => {
    const { json, seconds } = xlens('atpg', file, '--scan', 'all');
    const { faults, detected, untestable, aborted, tests } = json.summary;
    return { circuit: basename(file, '.bench'), faults, detected, untestable, aborted, tests, seconds };
  });
  table(
    'ISCAS-85 and full-scan ISCAS-89, from 2,000 faults up or with aborts',
    rows.filter((row) => row.faults >= 2000 || row.aborted > 0).sort((a, b) => a.faults - b.faults),
  );
  console.log(`\nNo aborted fault in ${rows.length} circuits: ${verdict(rows.every((row) => row.aborted === 0))}`);
}

function sideBySide(file, atalanta) {
  const ours = median(() => xlens('atpg', file, '--scan', 'all', '-o', scratch('xlens.test')));
  const { faults, detected, untestable, aborted, tests } = ours.json.summary;
  const { seconds, cpuSeconds, megabytes } = ours;
  const row = { circuit: basename(file, '.bench'), aborted, tests, seconds, 'CPU s': cpuSeconds, MB: megabytes };
  if (!atalanta) return row;
  writeFileSync(scratch('open.bench'), cutOpen(readFileSync(file, 'utf8')));
  const theirs = median(() => timed(atalanta, ['-R', '-t', 'atalanta.test', 'open.bench']));
  const figure = (label) => Number(new RegExp(`${label}\\s*:\\s*([\\d.]+)`).exec(theirs.stdout)?.[1]);
  const [itsFaults, redundant] = [figure('collapsed faults'), figure('redundant faults')];
  const itsDetected = Math.round((figure('Fault coverage') * itsFaults) / 100);
  // Atalanta's aborted faults may be of either kind, so its counts are lower bounds of ours.
  const agree = itsFaults === faults && redundant <= untestable && itsDetected <= detected;
  return {
    ...row,
    'Atalanta aborted': figure('aborted faults'),
    'its tests': figure('after compaction'),
    'its seconds': theirs.seconds,
    'its MB': theirs.megabytes,
    ratio: seconds / theirs.seconds,
    verdicts: agree ? 'agree' : 'DIFFER',
  };
}

/** Atalanta takes no flip-flops, and skips the first line. Each flip-flop becomes an input and an output. */
function cutOpen(text) {
  const flipFlop = /^\s*(\S+)\s*=\s*DFF\((.+)\)/gm;
  const ports = (kind) =>
    new Set(Array.from(text.matchAll(new RegExp(`^${kind}\\((.+)\\)`, 'gm')), (match) => match[1]));
  const [inputs, outputs] = [ports('INPUT'), ports('OUTPUT')];
  const gates = text.split('\n').filter((line) => /^[^#]*=/.test(line) && !line.includes('DFF('));
  for (const [, q, d] of text.matchAll(flipFlop)) {
    inputs.add(q);
    // The buffer keeps the faults of a D pin apart from those of another pin or output on the same net.
    outputs.add(`${q}_D`);
    gates.push(`${q}_D = BUFF(${d})`);
  }
  const declare = (kind, names) => Array.from(names, (name) => `${kind}(${name})`);
  return `# full scan\n${[...declare('INPUT', inputs), ...declare('OUTPUT', outputs), ...gates].join('\n')}\n`;
}
