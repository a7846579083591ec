// Full-scan tests for the benchmarks of detection probability, and the run that they share.
import { writeFileSync } from 'node:fs';
import { scratch, xlens } from './support.mjs';

/** A seeded generator of numbers from 0 to 1 (Park and Miller), so that every run measures the same tests. */
export function generator(seed) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** A circuit's inputs, then its flip-flops, and a random `share` of them. */
function columnsOf(file, share) {
  const { inputs, flipFlops } = xlens('info', file).json;
  const random = generator(20180319);
  const all = [...inputs, ...flipFlops];
  const shuffled = all.map((name) => [random(), name]).sort(([a], [b]) => a - b);
  const unknown = new Set(shuffled.slice(0, Math.round(share * all.length)).map(([, name]) => name));
  return { inputs, flipFlops, unknown };
}

/** A file of random tests. A `share` of the inputs and flip-flops is X: the same ones in each test if `fixed`. */
export function randomPatterns(file, { tests, share, fixed }) {
  const { inputs, flipFlops, unknown } = columnsOf(file, share);
  const random = generator(7);
  const cell = (name) => ((fixed ? unknown.has(name) : random() < share) ? 'X' : Math.round(random()));
  const test = () => `init ${flipFlops.map(cell).join('')}\n${inputs.map(cell).join('')}\n`;
  const path = scratch('random.pat');
  writeFileSync(path, Array.from({ length: tests }, test).join(''));
  return path;
}

/** Runs `xlens probability`. `pairs` counts the faults and tests that it solved. */
export function characterize(file, patterns, ...flags) {
  const run = xlens('probability', file, '--patterns', patterns, '--scan', 'all', ...flags);
  const results = Object.values(run.json.faults);
  return { ...run, ...run.json.summary, results, pairs: results.reduce((sum, { tried }) => sum + tried, 0) };
}
