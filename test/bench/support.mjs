// What the benchmark suites share: where inputs and peers are, timing of whole processes, and tables.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** A file in the folder of benchmark circuits. */
export const circuit = (path) => join(process.env.XLENS_CIRCUITS ?? join(root, '../shared/circuits'), path);

const folder = mkdtempSync(join(tmpdir(), 'xlens-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
export const scratch = (name = '') => join(folder, name);

/** A peer's path, from its setting (such as XLENS_ABC) or else from PATH. An absent peer is announced. */
export function peer(setting, ...names) {
  const onPath = names.flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((dir) => join(dir, name)));
  const found = [process.env[setting], ...onPath].find((path) => path && existsSync(path));
  if (!found) console.log(`SKIPPED: ${names[0]} is absent; set ${setting} to its path.`);
  return found;
}

const TIME = '/usr/bin/time';

/** Runs a whole process once. Peak memory and CPU time need GNU time, and are NaN without it. */
export function timed(program, args, options = {}) {
  const report = scratch('time.txt');
  const line = existsSync(TIME) ? [TIME, '-f', '%M %U %S', '-o', report, program, ...args] : [program, ...args];
  const start = performance.now();
  const run = spawnSync(line[0], line.slice(1), { cwd: folder, encoding: 'utf8', maxBuffer: 1 << 30, ...options });
  const seconds = (performance.now() - start) / 1000;
  const [kilobytes, user, system] =
    line[0] === TIME ? readFileSync(report, 'utf8').trim().split('\n').at(-1).split(' ') : [];
  const { status, stdout, stderr } = run;
  return { seconds, cpuSeconds: Number(user) + Number(system), megabytes: kilobytes / 1024, status, stdout, stderr };
}

/** Runs the built command line with `--json`; the document is in `json`. */
export function xlens(...args) {
  const run = timed(process.execPath, [join(root, 'dist/node/xlens.js'), ...args.map(String), '--json']);
  if (run.status > 1) throw new Error(`xlens ${args.join(' ')}: ${run.stderr}`);
  return { ...run, json: JSON.parse(run.stdout) };
}

/** The run of median time among `runs` calls of `measure`; XLENS_BENCH_RUNS sets their number. */
export function median(measure, runs = Number(process.env.XLENS_BENCH_RUNS ?? 3)) {
  return Array.from({ length: runs }, measure).sort((a, b) => a.seconds - b.seconds)[runs >> 1];
}

/** Seeded random vectors of 0s and 1s, as text. A shorter list is the start of a longer one. */
export function randomRows(width, count, seed = 1) {
  let state = seed;
  const bit = () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) >>> 31;
  };
  return Array.from({ length: count }, () => Array.from({ length: width }, bit).join(''));
}

/** The geometric mean of the rows' `ratio`. */
export const meanRatio = (rows) => rows.reduce((product, { ratio }) => product * ratio, 1) ** (1 / rows.length);

export const verdict = (met) => (met ? 'met' : 'MISSED');

/** Prints rows, which are objects with the same keys, as a Markdown table. */
export function table(title, rows) {
  if (rows.length === 0) return;
  const text = (cell) =>
    typeof cell === 'number' && !Number.isInteger(cell) ? cell.toFixed(cell < 100 ? 2 : 0) : cell;
  const line = (cells) => `| ${cells.map(text).join(' | ')} |`;
  const keys = Object.keys(rows[0]);
  const lines = [keys, keys.map(() => '---'), ...rows.map((row) => keys.map((key) => row[key] ?? ''))].map(line);
  console.log(`\n### ${title}\n\n${lines.join('\n')}`);
}
