import { create } from 'zustand';
import { InputError } from '../../../base/errors.ts';
import { pastLimit } from '../../../circuit/limits.ts';
import { isDrawing, isVerilog } from '../../../formats/detect.ts';
import type { SourceFile } from '../../../formats/source.ts';
import { type FormatRow, hasSuffixWhere } from '../../../formats/table.ts';
import { quotedNames } from '../../../formats/verilog/project/assemble.ts';
import { baseName } from '../../../formats/verilog/project/paths.ts';

const MOST_FILES = 20_000;
const SKIPPED_FOLDER = /(^|\/)(\.[^/]+|node_modules)\//;

/** The dumps of the folder that was opened last, where it has several. `opened` tells which document they go with. */
export const useFolderDumps = create<{ files: readonly File[]; opened?: number }>(() => ({ files: [] }));

const isOfKind = ({ name }: File, ...kinds: FormatRow['kind'][]): boolean =>
  hasSuffixWhere(name.replace(/\.gz$/i, ''), ({ kind }) => kinds.includes(kind));

const isCircuit = (file: File): boolean => isOfKind(file, 'circuit') || /\.xlens\.json(\.gz)?$/i.test(file.name);

/** The same file, called by its path. Its bytes are not copied. */
const atPath = (file: File, path: string): File => new File([file], path);

/** Every file below what was dropped. */
export async function filesBelow(entries: readonly FileSystemEntry[]): Promise<File[]> {
  const files: File[] = [];
  const waiting = [...entries];
  for (const entry of waiting) {
    if (waiting.length > MOST_FILES)
      throw new InputError(pastLimit('The folder holds more', MOST_FILES, 'files'), entries[0].name);
    if (entry.isFile) {
      const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
      files.push(atPath(file, entry.fullPath.slice(1)));
    } else if (entries.includes(entry) || !SKIPPED_FOLDER.test(`${entry.name}/`)) {
      const reader = (entry as FileSystemDirectoryEntry).createReader();
      const more = (): Promise<FileSystemEntry[]> =>
        new Promise((resolve, reject) => reader.readEntries(resolve, reject));
      for (let batch = await more(); batch.length > 0; batch = await more()) waiting.push(...batch);
    }
  }
  return files;
}

/** Asks for a folder, and gives its files if one is chosen. */
export function chooseFolder(onFiles: (files: File[]) => void): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', webkitdirectory: true });
  input.onchange = () => {
    const files = Array.from(input.files ?? [], (file) => atPath(file, file.webkitRelativePath));
    onFiles(files.filter(({ name }) => !SKIPPED_FOLDER.test(name.slice(name.indexOf('/')))));
  };
  input.click();
}

/** Of a folder's files, those that make its circuit. Pictures, scripts and the like are never read. */
export async function circuitFilesOf(
  folder: readonly File[],
  decode: (files: readonly File[]) => Promise<SourceFile[]>,
): Promise<SourceFile[]> {
  const files = folder.toSorted((a, b) => a.name.localeCompare(b.name, 'en'));
  const isDesign = ({ name }: File): boolean => isVerilog({ name, text: '' });
  const verilog = await decode(files.filter(isDesign));
  const circuits = verilog.length > 0 ? [] : files.filter(isCircuit);
  const areDrawings = circuits.length > 0 && circuits.every(({ name }) => isDrawing({ name, text: '' }));
  if (verilog.length === 0 && circuits.length !== 1 && !areDrawings) {
    const reason =
      circuits.length > 1 ? 'several circuits. Open one of them' : 'no circuit in a format that xlens reads';
    throw new InputError(`The folder holds ${reason}.`, files[0]?.name.split('/')[0]);
  }
  const companions = files.filter((file) => isOfKind(file, 'library', 'patterns'));
  const isPatterns = (file: File): boolean => isOfKind(file, 'patterns');
  const hasOneTest = companions.filter(isPatterns).length === 1;
  const named = quotedNames(verilog);
  // A test bench names its outputs too, and those may be of any kind and size.
  const mayBeRead = (file: File): boolean =>
    named.has(baseName(file.name)) &&
    !isDesign(file) &&
    !companions.includes(file) &&
    !/\.(vcd|fst|log)$/i.test(file.name);
  const attached = await Promise.all(files.filter(mayBeRead).map((file) => decode([file]).catch(() => [])));
  const wanted = [...circuits, ...companions.filter((file) => hasOneTest || !isPatterns(file))];
  return [...verilog, ...attached.flat(), ...(await decode(wanted))];
}
