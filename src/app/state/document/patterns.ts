import { describeProblem, InputError } from '../../../base/errors.ts';
import { formatOf } from '../../../formats/detect.ts';
import type { SourceFile } from '../../../formats/source.ts';
import { readCircuit } from '../derived/circuit.ts';
import { notify } from '../notices.ts';
import { pool } from '../pool.ts';
import { useStore } from '../store.ts';
import { edit } from './history.ts';

export const dumps = (): Promise<typeof import('../recording/load.ts')> => import('../recording/load.ts');

/** Replaces the document's tests with those of a pattern file, undoably. */
export async function loadPatterns(file: SourceFile): Promise<void> {
  const { netlist, document } = useStore.getState();
  if (!netlist) throw new InputError('Open a circuit before its patterns.', file.name);
  if (formatOf(file) === 'vcd') return (await dumps()).loadDump(new File([file.text], file.name));
  const { stimulus, warnings } = await pool.run(
    'patterns.read',
    netlist.memories ? await readCircuit(document.circuit) : netlist,
    file,
  );
  if (useStore.getState().document.circuit !== document.circuit) return;
  edit(({ view }) => ({ stimulus, view: { ...view, sequence: 0, frame: 0, pins: [] } }));
  for (const warning of warnings) notify({ kind: 'warning', text: describeProblem(warning), isOfDocument: true });
}
