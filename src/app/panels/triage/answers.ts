import type { TriageReport } from '../../../analyses/triage/report.ts';
import { adviceOf } from '../../../analyses/triage/summary.ts';
import { groupedNames } from '../../../circuit/buses.ts';
import { runOf } from '../../../circuit/run.ts';
import { type Answerer, type Asked, settingsFrom } from '../../kit/panel.ts';
import { pool } from '../../state/pool.ts';
import { optionsOf, settingsSchema } from './settings.ts';

function reportOf({ netlist, tests, settings }: Asked): Promise<TriageReport> {
  const recording = { run: runOf(netlist.inputs.length, tests) };
  return pool.run('triage.triage', netlist, optionsOf(netlist, recording, settingsFrom(settingsSchema, settings)));
}

/** `real`, `false` or `clean` for the watched net `about`. */
const verdict: Answerer = async (asked) => {
  const { watched, causes } = await reportOf(asked);
  const cause = causes.find(({ net }) => net === asked.about);
  return {
    answer: watched[asked.about].verdict,
    evidence: cause?.sentence ?? `The report calls ${asked.about} ${watched[asked.about].verdict}.`,
  };
};

/** The name of the first cause. */
const cause: Answerer = async (asked) => {
  const { causes, sentence } = await reportOf(asked);
  return { answer: causes[0]?.name ?? 'none', evidence: sentence };
};

/** The resets that the `hardware` needs or, for any other `about`, that the simulator needs besides. */
const resets: Answerer = async (asked) => {
  const report = await reportOf(asked);
  const names = asked.about === 'hardware' ? report.resets : report.simulatorResets;
  return { answer: groupedNames(names ?? []).join(', ') || 'none', evidence: adviceOf(report).join(' ') };
};

export default { verdict, cause, resets };
