import { create } from 'zustand';
import { counted } from '../../../base/wording.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { hasState, type Stimulus } from '../../../document/stimulus.ts';
import type { CircuitSource, SourceFile } from '../../../formats/source.ts';
import { type Notice, notifyError } from '../notices.ts';
import { pool } from '../pool.ts';

/** A document keeps its rows as text, and a link carries them all. */
const MOST_ROWS = 4096;

/** A drawing with tests is read with a frame for each edge, which means nothing where it turns out to have no state. */
export const withoutIdleClocks = (source: CircuitSource, netlist: Netlist): CircuitSource =>
  netlist.drawing && source.clocks && !hasState(netlist) ? { ...source, clocks: undefined } : source;

/** The drawings that were opened together last, where they are several circuits and not the parts of one. */
export const useDrawingFolder = create<{ files: readonly SourceFile[] }>(() => ({ files: [] }));

/** The tests inside a drawing, if it has some that can be read, and what is to be said of them once it is on show. */
export async function drawnStimulus(netlist: Netlist): Promise<{ stimulus?: Stimulus; notice?: Notice }> {
  if (!netlist.drawing?.tests.length) return {};
  try {
    const { stimulus, isCut } = await pool.run('check.drawnTests', netlist, { rows: MOST_ROWS });
    const text = `The page has the first ${counted(MOST_ROWS, 'row')} of this drawing's tests. xlens check runs them all.`;
    return { stimulus, notice: isCut ? { kind: 'warning', text, isOfDocument: true } : undefined };
  } catch (error) {
    notifyError(error);
    return {};
  }
}
