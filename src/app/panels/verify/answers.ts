import type { PointVerdict } from '../../../analyses/verify/check-points.ts';
import { isFalseAlarm } from '../../../analyses/verify/results.ts';
import { type Answerer, type Asked, settingsFrom } from '../../kit/panel.ts';
import { pool } from '../../state/pool.ts';
import { conditionsOf, settingsSchema } from './settings.ts';

async function check({ netlist, tests, settings, about }: Asked): Promise<PointVerdict & { falseAlarm: boolean }> {
  const chosen = settingsFrom(settingsSchema, settings);
  const conditions = conditionsOf(netlist, chosen, chosen.fromTimeline ? tests[0] : undefined);
  const [point] = (await pool.run('verify.verify', netlist, { ...conditions, only: [about] })).points;
  return { ...(point.exact as PointVerdict), falseAlarm: isFalseAlarm(point) };
}

/** `pass`, `fail` or `false alarm` for the point `about`. */
const verdict: Answerer = async (asked) => {
  const found = await check(asked);
  if (found.falseAlarm)
    return {
      answer: 'false alarm',
      evidence: 'Three-valued logic finds an X there, and two copies provably never differ.',
    };
  const evidence = found.verdict === 'pass' ? 'It is proved for all time.' : `The search ends in frame ${found.frame}.`;
  return { answer: found.verdict, evidence };
};

/** The first frame in which the point can fail, or `never`. */
const frame: Answerer = async (asked) => {
  const found = await check(asked);
  if (found.verdict !== 'fail') return { answer: 'never', evidence: 'There is no counterexample.' };
  return { answer: `${found.frame}`, evidence: `A test does it in frame ${found.frame}, and provably none sooner.` };
};

export default { verdict, frame };
