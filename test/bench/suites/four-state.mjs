// The verilog engine shows what Icarus shows, x for x, on generated modules with X's on their inputs and in their state.

import { join } from 'node:path';
import { compareFourStates } from '../../formats/verilog/four-state.mjs';
import { peer, root, table, verdict } from '../support.mjs';

const MODULES = Number(process.env.XLENS_BENCH_MODULES ?? 2000);
const BATCH = 100;

export async function run() {
  if (!peer('XLENS_IVERILOG', 'iverilog')) return;
  const xlens = await import(join(root, 'dist/node/index.js'));
  const total = { modules: MODULES, bits: 0, "x's": 0, 'unlike three values': 0, disagreements: 0 };
  for (let seed = 0; seed < MODULES; seed += BATCH) {
    const { disagreements, bits, unknown, unlikeTernary } = await compareFourStates(
      xlens,
      seed,
      Math.min(BATCH, MODULES - seed),
    );
    for (const text of disagreements) console.error(text);
    total.bits += bits;
    total["x's"] += unknown;
    total['unlike three values'] += unlikeTernary;
    total.disagreements += disagreements.length;
  }
  table('The verilog engine against Icarus Verilog', [{ ...total, target: verdict(total.disagreements === 0) }]);
}
