import type { CheckResult } from '../../../analyses/self-check/check.ts';
import { coreOf } from '../../../analyses/self-check/core.ts';
import { describeCheck } from '../../../analyses/self-check/wording.ts';
import { InputError, quoted } from '../../../base/errors.ts';
import { listedNames } from '../../../circuit/buses.ts';
import { faultName } from '../../../circuit/faults.ts';
import { type Answerer, type Asked, settingsFrom } from '../../kit/panel.ts';
import { pool } from '../../state/pool.ts';
import { settingsSchema } from './settings.ts';

const check = ({ netlist, settings }: Asked): Promise<CheckResult> =>
  pool.run('selfcheck.check', netlist, settingsFrom(settingsSchema, settings));

/** `not fault secure`, `only fault secure` or `totally self-checking`. */
const verdict: Answerer = async (asked) => {
  const result = await check(asked);
  const { faultSecure, selfTesting } = result;
  const [, evidence] = describeCheck(result);
  if (faultSecure === false) return { answer: 'not fault secure', evidence };
  if (faultSecure === null || selfTesting === null) return { answer: 'undecided', evidence };
  return { answer: selfTesting ? 'totally self-checking' : 'only fault secure', evidence };
};

/** The gate nearest the outputs that has an insecure fault, or `none`. */
const culprit: Answerer = async (asked) => {
  const { netlist } = asked;
  const result = await check(asked);
  const [found] = result.faults.filter(({ corruption }) => corruption).sort((a, b) => b.fault.node - a.fault.node);
  if (!found?.corruption)
    return { answer: result.faultSecure ? 'none' : 'undecided', evidence: describeCheck(result)[1] };
  const wrong = listedNames(found.corruption.wrong.map((output) => coreOf(netlist).outputNames[output]));
  const evidence = `Under the input ${found.corruption.input}, ${faultName(netlist, found.fault)} flips ${wrong}.`;
  return { answer: netlist.names[found.fault.node], evidence };
};

/** The critical multiplicity of the fault `about`, or `never`. */
const critical: Answerer = async (asked) => {
  const { netlist, settings, about } = asked;
  const singles = (await check(asked)).faults;
  const index = singles.findIndex(({ fault }) => faultName(netlist, fault) === about);
  if (index < 0) throw new InputError(`The fault ${quoted(about)} is not among those checked.`);
  const grading = await pool.run('selfcheck.grade', netlist, { ...settingsFrom(settingsSchema, settings), singles });
  const { grade, sequence } = grading.faults[index];
  if (grade === 'unknown') return { answer: 'undecided', evidence: 'No corruption was found, and none ruled out.' };
  if (!sequence) return { answer: 'never', evidence: 'The alarm always comes first.' };
  const names = sequence.map((fault) => faultName(netlist, fault));
  return { answer: `${names.length}`, evidence: `It takes ${names.join(', then ')}, and provably no fewer.` };
};

export default { verdict, culprit, critical };
