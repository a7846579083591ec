import { counted } from '../../../base/words.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { hasState, type Stimulus } from '../../../document/stimulus.ts';
import type { CircuitSource } from '../../../formats/source.ts';
import { notify, notifyError } from '../notices.ts';
import { pool } from '../pool.ts';

/** A document keeps its rows as text, and a link carries them all. */
const MOST_ROWS = 4096;

/** A drawing with tests is read with a frame for each edge, which means nothing where it turns out to have no state. */
export const withoutIdleClocks = (source: CircuitSource, netlist: Netlist): CircuitSource =>
  netlist.drawing && source.clocks && !hasState(netlist) ? { ...source, clocks: undefined } : source;

/** The tests inside a drawing, if it has some that can be read. */
export async function drawnStimulus(netlist: Netlist): Promise<Stimulus | undefined> {
  if (!netlist.drawing?.tests.length) return undefined;
  try {
    const { stimulus, isCut } = await pool.run('check.drawnTests', netlist, { rows: MOST_ROWS });
    const text = `The page has the first ${counted(MOST_ROWS, 'row')} of this drawing's tests. xlens check runs them all.`;
    if (isCut) notify({ kind: 'warning', text });
    return stimulus;
  } catch (error) {
    notifyError(error);
    return undefined;
  }
}
