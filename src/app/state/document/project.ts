import { InputError } from '../../../base/errors.ts';
import { counted } from '../../../base/wording.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { newDocument } from '../../../document/document.ts';
import { startingStimulus } from '../../../document/starting.ts';
import type { CircuitSource } from '../../../formats/source.ts';
import { ledBy } from '../../../formats/verilog/project/assemble.ts';
import { filesOf } from '../../../formats/verilog/project/paths.ts';
import { announced, readCircuit } from '../derived/circuit.ts';
import { notify } from '../notices.ts';
import { showDialog, useStore } from '../store.ts';
import { edit } from './history.ts';
import { openOwnDocument } from './open.ts';

/** Reads a project, with the file of its top module first unless the files need the order that they have. */
async function readProject(given: CircuitSource): Promise<{ source: CircuitSource; netlist: Netlist }> {
  const netlist = await readCircuit(given);
  const source = ledBy(given, netlist.name);
  const again = source === given ? netlist : await readCircuit(source).catch(() => undefined);
  return again?.name === netlist.name ? { source, netlist: again } : { source: given, netlist };
}

/** Opens a project and says whether it could be read. One that cannot be opens with its settings, to be mended there. */
export async function openProject(given: CircuitSource): Promise<boolean> {
  const { opened } = useStore.getState();
  const read = await announced(given.name, readProject(given)).catch((error) => {
    if (!(error instanceof InputError)) throw error;
  });
  if (opened > 0 && useStore.getState().opened !== opened) return false;
  if (!read) {
    openOwnDocument(newDocument(given));
    showDialog('project');
    return false;
  }
  openOwnDocument(newDocument(read.source, { stimulus: startingStimulus(read.netlist) }));
  notify({
    text: `Opened ${counted(filesOf(given).length, 'file')}, with ${read.netlist.name} as the top module.`,
    action: { label: 'Project…', run: () => showDialog('project') },
  });
  return true;
}

/** Puts `given` in place of the circuit on show, undoably, if it can be read. Another top module gets new patterns. */
export async function changeProject(given: CircuitSource): Promise<void> {
  const { document, netlist: before } = useStore.getState();
  const { source, netlist } = await readProject(given);
  if (useStore.getState().document.circuit !== document.circuit) return;
  if (before?.name === netlist.name) edit(() => ({ circuit: source }));
  else {
    const { view, xSources, panels } = newDocument(source);
    edit(() => ({ circuit: source, stimulus: startingStimulus(netlist), view, xSources, panels }));
  }
}
