import { InputError } from '../../../base/errors.ts';
import { listed } from '../../../base/wording.ts';
import { isSavedFile, parseSavedFile, restoreDocument } from '../../../document/document.ts';
import { mayHoldHandIns } from '../../../document/hand-in.ts';
import { isLesson } from '../../../document/setup.ts';
import { checkFileSize } from '../../../formats/decode.ts';
import { isDrawing, isVerilog, kindOf } from '../../../formats/detect.ts';
import { fileNamed, filesUsedBy, forOwnTests, topDrawingOf, withSubCircuits } from '../../../formats/drawings/files.ts';
import { refuseForeignText } from '../../../formats/foreign.ts';
import type { CircuitSource, SourceFile } from '../../../formats/source.ts';
import { assembleProject } from '../../../formats/verilog/project/assemble.ts';
import { baseName, filesOf } from '../../../formats/verilog/project/paths.ts';
import { readCircuit } from '../derived/circuit.ts';
import { notify, notifyError } from '../notices.ts';
import { pool } from '../pool.ts';
import { warnOfStorage } from '../storage/autosave.ts';
import { showDialog, useStore } from '../store.ts';
import { editCircuit } from './actions.ts';
import { useDrawingFolder } from './drawings.ts';
import { circuitFilesOf, filesBelow, useFolderDumps } from './folders.ts';
import { undo } from './history.ts';
import { openCircuit, openOwnDocument } from './open.ts';
import { dumps, loadPatterns } from './patterns.ts';
import { oldCopyOf, openProject, withCopies } from './project.ts';
import { go } from './routes.ts';

export async function decodeFiles(files: readonly File[]): Promise<SourceFile[]> {
  const sources: SourceFile[] = [];
  for (const file of files) {
    checkFileSize(file.name, file.size);
    sources.push(await pool.decode(file.name, new Uint8Array(await file.arrayBuffer())));
  }
  return sources;
}

/** Gives the circuit on show more files that define its cells, if it can be read with them. */
export async function addLibraries(files: readonly SourceFile[]): Promise<void> {
  const { circuit } = useStore.getState().document;
  const renewed = withCopies(circuit, files);
  const libraries = [...(renewed.libraries ?? []), ...files.filter((file) => !oldCopyOf(circuit, file))];
  const source = libraries.length > 0 ? { ...renewed, libraries } : renewed;
  await readCircuit(source);
  if (useStore.getState().document.circuit !== circuit) return;
  editCircuit(source);
  if (libraries.length > 0)
    notify({ text: `${circuit.name} now takes its cells from ${libraries.map(({ name }) => name).join(', ')}.` });
}

async function openSaved(file: SourceFile): Promise<void> {
  const stored = parseSavedFile(file);
  if (!isLesson(stored)) return openOwnDocument(restoreDocument(stored, file.name));
  const lesson = (await import('../../../document/lesson.ts')).restoreLesson(stored, file.name);
  history.pushState(null, '', location.pathname + location.search);
  await (await import('../../lessons/session.ts')).openShared(lesson, 0);
}

/** Drawings that the one on show lacks complete it. Any others replace it. */
async function openDrawings(files: readonly SourceFile[]): Promise<boolean> {
  const { netlist, document } = useStore.getState();
  const { circuit } = document;
  const chips = await import('../storage/chips.ts');
  if (chips.isChipLibrary(files)) {
    await chips.keepChips(files).catch(warnOfStorage);
    notify({ text: "Digital's chips are now at hand for any drawing in this browser." });
    const whole = withSubCircuits(circuit, [...(circuit.libraries ?? []), ...files]);
    return Boolean(netlist?.drawing?.missing.length) && openCircuit({ ...circuit, libraries: whole.libraries });
  }
  const own = topDrawingOf(files);
  const lacksFile = files.flatMap(filesUsedBy).some((path) => !fileNamed(files, path));
  const top = lacksFile ? withSubCircuits(own, [...files, ...(await chips.keptChips())]) : own;
  if (netlist?.drawing?.missing.some((name) => fileNamed([top], name) || fileNamed(files.slice(0, 1), name)))
    return openCircuit(forOwnTests({ ...circuit, libraries: [...(circuit.libraries ?? []), ...files] }));
  const areSeveral = files.length > 1 + (own.libraries?.length ?? 0);
  useDrawingFolder.setState({ files: areSeveral ? files : [] });
  const opened = await openCircuit(forOwnTests(top));
  if (areSeveral)
    notify({
      kind: 'warning',
      text: `${top.name} is one of ${files.length} drawings, and does not use all the others.`,
      action: { label: 'Choose another', run: () => showDialog('open') },
      isOfDocument: true,
    });
  const { name, tops = [] } = useStore.getState().netlist ?? {};
  if (opened && !areSeveral && tops.length > 1)
    notify({
      text: `${name} is one of ${tops.length} circuits in ${top.name}.`,
      action: { label: 'Choose another', run: () => showDialog('open') },
      isOfDocument: true,
    });
  return opened;
}

/** Calls `load` once a circuit that could not be read has been opened and mended, unless another is opened instead. */
function whenMended(source: CircuitSource, load: () => Promise<void>): void {
  let isOnShow = useStore.getState().document.circuit === source;
  const stop = useStore.subscribe(({ opened, document, netlist }, before) => {
    if (opened !== before.opened) {
      isOnShow = document.circuit === source;
      if (!isOnShow) stop();
    } else if (isOnShow && netlist) {
      stop();
      load().catch(notifyError);
    }
  });
}

/** Some of the files of the project on show replace their old copies. Says whether these are such files. */
function renewProject(files: readonly SourceFile[]): boolean {
  const { circuit } = useStore.getState().document;
  // All of the design's own files together are a new start.
  const own = [circuit, ...(circuit.sources ?? [])];
  const copies = files.map((file) => oldCopyOf(circuit, file));
  if (
    !isVerilog(circuit) ||
    files.length === 0 ||
    copies.includes(undefined) ||
    own.every((file) => copies.includes(file))
  )
    return false;
  editCircuit(withCopies(circuit, files));
  notify({
    text: `Replaced ${listed(files.map(({ name }) => name))} in the project.`,
    action: { label: 'Undo', run: undo },
  });
  return true;
}

/** Takes each file for what it is. Verilog files make one project; a netlist in another format takes its modules from the rest. */
async function openSources(files: readonly SourceFile[], dump?: File): Promise<void> {
  const saved = files.find(isSavedFile);
  if (saved) return openSaved(saved);
  if (!dump && renewProject(files)) return;
  const wanted = [...files.flatMap(filesUsedBy), ...(useStore.getState().netlist?.drawing?.missing ?? [])];
  const drawings = files.filter((file) => isDrawing(file) || wanted.some((path) => fileNamed([file], path)));
  if (drawings.length > 0) {
    const others = files.filter((file) => !drawings.includes(file));
    if ((await openDrawings(drawings)) && others.length > 0) await openSources(others);
    return;
  }
  const { source: project, rest } = assembleProject(files);
  for (const file of rest) refuseForeignText(file);
  const isProject = project !== undefined && !rest.some((file) => kindOf(file) === 'circuit');
  const ofKind = (kind: ReturnType<typeof kindOf>): SourceFile[] =>
    (isProject ? rest : [...rest, ...files.filter((file) => !rest.includes(file))]).filter(
      (file) => kindOf(file) === kind,
    );
  const [circuit, ...modules] = ofKind('circuit');
  const libraries = [...ofKind('library'), ...modules];
  const [patterns, ...unused] = ofKind('patterns');
  if (unused.length > 0) throw new InputError('Open one pattern file at a time.', unused[0].name);
  const source = isProject ? project : circuit && (libraries.length > 0 ? { ...circuit, libraries } : circuit);
  const complete = async (): Promise<void> => {
    if (!circuit && libraries.length > 0) await addLibraries(libraries);
    if (dump) await (await dumps()).loadDump(dump);
    else if (patterns) await loadPatterns(patterns);
  };
  const open = isProject && filesOf(project).length > 1 ? openProject : openCircuit;
  if (!source || (await open(source))) return complete();
  whenMended(source, complete);
  const tests = dump ?? patterns;
  if (tests && useStore.getState().document.circuit === source)
    notify({ text: `${tests.name} will be opened once the design can be read.` });
}

export const openDump = (file: File): void => {
  showDialog();
  dumps()
    .then(({ loadDump }) => loadDump(file))
    .catch(notifyError);
};

function offerDumps(files: readonly File[]): void {
  if (files.length === 0) return;
  useFolderDumps.setState({ files, opened: useStore.getState().opened });
  const offer = (text: string, label: string, run: () => void): void =>
    notify({ kind: 'warning', text, action: { label, run }, isOfDocument: true });
  if (files.length > 2) offer(`The folder has ${files.length} waveforms.`, 'Choose one', () => showDialog('open'));
  else
    for (const file of files)
      offer(`The folder has two waveforms. One is ${file.name}.`, `Open ${baseName(file.name)}`, () => openDump(file));
}

const marks = (): Promise<typeof import('../../homework/marks.ts')> => import('../../homework/marks.ts');

async function openUnlessHandIns(files: readonly File[], read: typeof decodeFiles): Promise<void> {
  const mayBe = useStore.getState().dialog === 'grade' || files.some(mayHoldHandIns);
  if (mayBe && (await (await marks()).takeHandIns(files))) return;
  showDialog();
  // A dump may be far too large to read whole.
  const suspects = files.filter(({ name }) => /\.(vcd|fst|dump|gz)$/i.test(name));
  const found = suspects.length > 0 ? await (await dumps()).dumpsAmong(suspects) : [];
  if (found.length > 1 && read === decodeFiles) throw new InputError('Open one waveform at a time.', found[1].name);
  await openSources(
    await read(files.filter((file) => !found.includes(file))),
    found.length === 1 ? found[0] : undefined,
  );
  offerDumps(found.length > 1 ? found : []);
}

export function openFiles(files: readonly File[]): void {
  openUnlessHandIns(files, decodeFiles).catch(notifyError);
}

export function openFolder(files: readonly File[]): void {
  openUnlessHandIns(files, (rest) => circuitFilesOf(rest, decodeFiles)).catch(notifyError);
}

export const openEntries = (entries: readonly FileSystemEntry[]): Promise<void> => filesBelow(entries).then(openFolder);

export function openPasted(text: string): void {
  showDialog();
  const link = /^\s*\w+:\/\/[^\s#]*#(\S+)\s*$/.exec(text);
  if (link) go(link[1]);
  else if (text.includes('xlens:v')) marks().then(({ addPasted }) => addPasted(text), notifyError);
  else openSources([{ name: 'pasted', text }]).catch(notifyError);
}
