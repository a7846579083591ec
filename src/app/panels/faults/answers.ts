import { STRATEGIES, Status } from '../../../analyses/faults/findings.ts';
import { findFaults } from '../../../circuit/faults.ts';
import { readResponses } from '../../../formats/patterns/responses.ts';
import { type Answerer, settingsFrom } from '../../kit/panel.ts';
import { pool } from '../../state/pool.ts';
import { STRATEGY_NAMES } from './coverage.ts';
import { chance } from './probability/answers.ts';
import { faultSettingsSchema, scanNamed } from './settings.ts';

const EVIDENCE = {
  sot: 'One observation is a constant in the good circuit, and the opposite constant in the faulty one.',
  rmot: 'No single observation is always wrong, but for all values of the unknowns one that should be fixed is.',
  mot: 'No observation that should be fixed has to be wrong, but the two circuits have no response in common.',
};

/** The first of `SOT`, `rMOT` and `MOT` under which the tests detect the fault `about`, or `none`. */
const strategy: Answerer = async ({ netlist, tests, settings, about }) => {
  const scan = scanNamed(netlist, settingsFrom(faultSettingsSchema, settings).scan);
  const rungs = STRATEGIES.map((each) => ({ engine: 'exact', strategy: each }) as const);
  let found = -1;
  await pool.run(
    'faults.simulateFaults',
    netlist,
    { tests, faults: findFaults(netlist, [about]), scan, rungs },
    {
      onReports(reports) {
        // Rung 0 is three-valued simulation, which is SOT too.
        for (const { chunk } of reports) if (chunk?.status[0] === Status.Detected) found = Math.max(0, chunk.rung - 1);
      },
    },
  );
  if (found < 0) return { answer: 'none', evidence: 'A chip with this fault can give a response that a good one can.' };
  return { answer: STRATEGY_NAMES[STRATEGIES[found]], evidence: EVIDENCE[STRATEGIES[found]] };
};

/** `faulty` or `may be good`, for the response `about` to the first test, with spaces between its frames. */
const evaluation: Answerer = async ({ netlist, tests: [test], settings, about }) => {
  const scan = scanNamed(netlist, settingsFrom(faultSettingsSchema, settings).scan);
  const source = { name: 'The question', text: about.replaceAll(' ', '\n') };
  const responses = readResponses(source, [test], netlist.outputs.length, scan.length);
  const [found] = await pool.run('faults.evaluateResponse', netlist, { tests: [test], responses, scan });
  if (found.verdict === 'faulty')
    return { answer: 'faulty', evidence: `No initial state explains the response as far as frame ${found.frame + 1}.` };
  const evidence =
    found.verdict === 'explained'
      ? `A good chip that starts from ${found.init.join('')} gives it.`
      : 'The budget ran out before it was proved faulty.';
  return { answer: 'may be good', evidence };
};

export default { chance, strategy, evaluation };
