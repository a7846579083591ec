import { chancePercent } from '../../../../analyses/probability/summary.ts';
import { findFaults } from '../../../../circuit/faults.ts';
import type { Answerer } from '../../../kit/panel.ts';
import { pool } from '../../../state/pool.ts';

/** The detection probability of the fault `about` under the first test, without scan, as a percentage such as `12.5%`. */
export const chance: Answerer = async ({ netlist, tests, about }) => {
  const [fault] = findFaults(netlist, [about]);
  const found = await pool.run('probability.explain', netlist, { fault, test: tests[0], scan: [], compare: 'all' });
  const answer = chancePercent(found.chance);
  const { detects } = found;
  const share = detects ? `${detects.filter(Boolean).length} of the ${detects.length}` : `${answer} of the`;
  return { answer, evidence: `An output differs under ${share} assignments of the unknowns.` };
};
