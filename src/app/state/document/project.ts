import { InputError } from '../../../base/errors.ts';
import { counted } from '../../../base/wording.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { newDocument } from '../../../document/document.ts';
import { startingStimulus } from '../../../document/starting.ts';
import type { CircuitSource, SourceFile } from '../../../formats/source.ts';
import { ledBy } from '../../../formats/verilog/project/assemble.ts';
import { baseName, filesOf } from '../../../formats/verilog/project/paths.ts';
import { announced, readCircuit } from '../derived/circuit.ts';
import { notify } from '../notices.ts';
import { showDialog, useStore } from '../store.ts';
import { edit } from './history.ts';
import { openOwnDocument } from './open.ts';

/** The file of `source` that `file` is a new copy of. One that was chosen alone has lost its folders. */
export function oldCopyOf(source: CircuitSource, { name }: SourceFile): SourceFile | undefined {
  const files = filesOf(source);
  const namesakes = files.filter((file) => baseName(file.name) === name);
  return files.find((file) => file.name === name) ?? (namesakes.length === 1 ? namesakes[0] : undefined);
}

/** `source` with the texts of those of `copies` that it has an old copy of. */
export function withCopies(source: CircuitSource, copies: readonly SourceFile[]): CircuitSource {
  const texts = new Map(copies.map((copy) => [oldCopyOf(source, copy), copy.text]));
  const renewed = (file: SourceFile): SourceFile =>
    texts.has(file) ? { name: file.name, text: texts.get(file) as string } : file;
  const lists = (['sources', 'libraries', 'attachments'] as const).flatMap((key) =>
    source[key]?.some((file) => texts.has(file)) ? [[key, source[key].map(renewed)]] : [],
  );
  return { ...source, ...renewed(source), ...Object.fromEntries(lists) };
}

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
