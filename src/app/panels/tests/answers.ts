import type { FaultVerdict } from '../../../analyses/atpg/verdict.ts';
import { findFaults } from '../../../circuit/faults.ts';
import type { Logic } from '../../../logic/encode/access.ts';
import { type Answerer, type Asked, settingsFrom } from '../../kit/panel.ts';
import { pool } from '../../state/pool.ts';
import { optionsOf, settingsSchema } from './settings.ts';
import { briefly, explained } from './wording.ts';

/** The length of the fault's shortest test in one logic, without scan: `1 frame`, `2 frames`, … or `no test`. */
const shortestIn =
  (logic: Logic): Answerer =>
  async ({ netlist, settings, about }: Asked) => {
    const options = {
      ...optionsOf(netlist, settingsFrom(settingsSchema, settings), []),
      faults: findFaults(netlist, [about]),
    };
    const verdictIn = async (engine: Logic): Promise<FaultVerdict> =>
      (await pool.run('atpg.generateTests', netlist, { ...options, engine })).verdicts[0];
    const [exact, ternary] = [await verdictIn('exact'), await verdictIn('ternary')];
    const verdict = logic === 'exact' ? exact : ternary;
    const answer = verdict.status === 'untestable' ? 'no test' : briefly(verdict);
    return { answer, evidence: explained(exact, ternary, options.frames) };
  };

export default { shortest: shortestIn('exact'), 'shortest-ternary': shortestIn('ternary') };
