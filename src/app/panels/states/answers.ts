import type { SynchronisingEngine } from '../../../analyses/states/sets.ts';
import { describeCount, describeFrame, describeSynchronising } from '../../../analyses/states/wording.ts';
import { InputError } from '../../../base/errors.ts';
import { counted } from '../../../base/wording.ts';
import { type Answerer, type Asked, settingsFrom } from '../../kit/panel.ts';
import { pool } from '../../state/pool.ts';
import { statesSchema, type Watched, watchedIn } from './settings.ts';

const watched = ({ netlist, settings }: Asked): Watched =>
  watchedIn(netlist, settingsFrom(statesSchema, settings).registers);

/** The number of states that are possible in the frame `about`, counted from 1. */
const count: Answerer = async (asked) => {
  const { bits, names } = watched(asked);
  const frame = Number(asked.about) - 1;
  const set = (await pool.run('states.follow', asked.netlist, { test: asked.tests[0], bits }))[frame];
  if (set?.count === undefined) throw new InputError(`The states of frame ${asked.about} are not known.`);
  return { answer: describeCount(set), evidence: describeFrame(set, frame, names) };
};

/** Such as `4 frames`, or `none`. */
const shortest =
  (engine: SynchronisingEngine): Answerer =>
  async (asked) => {
    const { bits, names } = watched(asked);
    const found = await pool.run('states.synchronise', asked.netlist, { engine, bits });
    const answer = found.frames === undefined ? found.verdict : counted(found.frames, 'frame');
    return { answer, evidence: describeSynchronising(found, engine, names) };
  };

export default { count, shortest: shortest('exact'), seen: shortest('ternary') };
