// Shortest synchronising sequences of the ISCAS-89 circuits with at most 21 flip-flops.
import { readdirSync, readFileSync } from 'node:fs';
import { circuit, table, verdict, xlens } from '../support.mjs';

const [MOST_FLIP_FLOPS, MOST_SECONDS] = [21, 10];

const answerOf = ({ verdict: found, frames, atLeast, best }) =>
  found === 'found' ? frames : found === 'none' ? 'none' : `undecided: ${atLeast} to ${best?.frames ?? 'none'}`;

export function run() {
  const rows = readdirSync(circuit('iscas89')).flatMap((name) => {
    const file = circuit(`iscas89/${name}`);
    const flipFlops = readFileSync(file, 'utf8').match(/DFF\(/g).length;
    if (flipFlops > MOST_FLIP_FLOPS) return [];
    const runs = ['exact', 'ternary'].map((engine) => xlens('states', file, '--synchronise', '--engine', engine));
    const [exact, ternary] = runs.map(({ json }) => answerOf(json.synchronising));
    const cpuSeconds = Math.max(...runs.map((one) => one.cpuSeconds || one.seconds));
    const target = verdict(cpuSeconds <= MOST_SECONDS);
    return {
      circuit: name.replace('.bench', ''),
      'flip-flops': flipFlops,
      exact,
      ternary,
      'CPU seconds': cpuSeconds,
      target,
    };
  });
  table('Frames of a shortest synchronising sequence, within 10 s', rows);
  const undecided = rows.filter(({ exact, ternary }) => /undecided/.test(`${exact}${ternary}`));
  console.log(`\nUndecided: ${undecided.map((row) => row.circuit).join(', ') || 'none'}.`);
}
