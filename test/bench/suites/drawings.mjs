// Digital's longest example tests, each of which tries every input, under check --init 0.
import { join } from 'node:path';
import { root, table, verdict, xlens } from '../support.mjs';

const DRAWINGS = ['Adder8bit', 'DaddaMultiplier', 'FullAdderRC'];

export function run() {
  const rows = DRAWINGS.map((name) => {
    const path = join(root, '../shared/drawings/combinatorial', `${name}.dig`);
    const { json, seconds, cpuSeconds, megabytes } = xlens('check', path, '--init', '0');
    return {
      drawing: name,
      rows: json.summary.rows,
      seconds,
      'CPU seconds': cpuSeconds,
      MB: Math.round(megabytes),
      target: verdict(json.summary.passed === json.summary.rows),
    };
  });
  table("Every row of a drawing's own tests passes", rows);
}
