// Verilog: generated modules agree with Icarus, and what would expand without end is refused in time.

import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compareWithIcarus } from '../../formats/verilog/icarus.mjs';
import { RUNAWAYS } from '../../formats/verilog/runaways.mjs';
import { peer, root, scratch, table, verdict } from '../support.mjs';

const MODULES = Number(process.env.XLENS_BENCH_MODULES ?? 2000);
const BATCH = 100;

async function agreement() {
  const xlens = await import(join(root, 'dist/node/index.js'));
  const total = { modules: MODULES, 'known bits': 0, 'unknown bits': 0, disagreements: 0 };
  for (let seed = 0; seed < MODULES; seed += BATCH) {
    const { disagreements, known, unknown } = await compareWithIcarus(xlens, seed, Math.min(BATCH, MODULES - seed));
    for (const text of disagreements) console.error(text);
    total['known bits'] += known;
    total['unknown bits'] += unknown;
    total.disagreements += disagreements.length;
  }
  return { ...total, target: verdict(total.disagreements === 0) };
}

function refusal([input, [text, limit]]) {
  writeFileSync(scratch('runaway.v'), text);
  const start = performance.now();
  const args = ['--max-old-space-size=2048', join(root, 'dist/node/xlens.js'), 'info', scratch('runaway.v')];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 60_000 });
  const seconds = (performance.now() - start) / 1000;
  return { input, seconds: seconds.toFixed(1), target: verdict(status === 2 && limit.test(stderr) && seconds < 10) };
}

export async function run() {
  if (peer('XLENS_IVERILOG', 'iverilog')) table('Generated modules against Icarus Verilog', [await agreement()]);
  table('Refused within 10 s under a 2 GB heap, naming the limit', Object.entries(RUNAWAYS).map(refusal));
}
