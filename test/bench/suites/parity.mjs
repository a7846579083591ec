// Parity synthesis on ISCAS-85: the groups, the overhead beside duplication, and ABC's word on the result.
import { readFileSync, writeFileSync } from 'node:fs';
import { circuit, peer, scratch, table, timed, verdict, xlens } from '../support.mjs';

const CIRCUITS = ['c17', 'c432', 'c499', 'c880', 'c1355', 'c1908', 'c2670', 'c3540', 'c5315', 'c6288', 'c7552'];
const [MOST_SECONDS, MOST_MEGABYTES] = [120, 2048];

/** Whether ABC finds the protected circuit, without its two rails, equivalent to the original. */
function unchanged(abc, original, written) {
  writeFileSync(written, readFileSync(written, 'utf8').replace(/^OUTPUT\(check[01]\)$/gm, ''));
  return timed(abc, ['-c', `cec ${original} ${written}`]).stdout.includes('Networks are equivalent');
}

export function run() {
  const abc = peer('XLENS_ABC', 'berkeley-abc', 'abc', 'yosys-abc');
  const rows = CIRCUITS.map((name) => {
    const [original, written] = [circuit(`iscas85/${name}.bench`), scratch(`${name}.bench`)];
    const { json, seconds, cpuSeconds, megabytes } = xlens('parity', original, '-o', written);
    if (abc && !unchanged(abc, original, written)) throw new Error(`ABC finds that protection changed ${name}`);
    const overhead = (scheme) => `${Math.round((100 * json.cost[scheme].total) / json.cost.core)}%`;
    return {
      circuit: name,
      outputs: new Set(json.groups.flat()).size,
      groups: json.groups.length,
      'core gates': json.cost.core,
      parity: overhead('parity'),
      duplication: overhead('duplication'),
      'proved secure': json.faultSecure ? 'yes' : 'NO',
      seconds,
      'CPU seconds': cpuSeconds,
      MB: Math.round(megabytes),
      target: verdict(json.faultSecure && seconds <= MOST_SECONDS && !(megabytes > MOST_MEGABYTES)),
    };
  });
  table('A code proved fault secure within 2 minutes and 2 GB; overhead in two-input gates', rows);
  const [outputs, groups] = ['outputs', 'groups'].map((key) => rows.reduce((sum, row) => sum + row[key], 0));
  table('At most half as many groups as outputs', [{ outputs, groups, target: verdict(2 * groups <= outputs) }]);
}
