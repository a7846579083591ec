import { type Dirent, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { LIMITS } from '../../circuit/limits.ts';
import { baseName, fileNamed, filesUsedBy, WORDS_HEADER } from '../../formats/drawings/files.ts';
import type { CircuitSource, SourceFile } from '../../formats/source.ts';
import { hasSuffixWhere } from '../../formats/table.ts';
import { readSourceFile } from './files.ts';

/** Digital looks through all the folders below a drawing's own. This stops where that would take long. */
const MOST_FOLDERS = 500;

const namesDrawing = (name: string): boolean => hasSuffixWhere(name, ({ isDrawing }) => isDrawing);

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The drawings in a folder and below it, the nearest first. They are not read. */
function drawingsUnder(top: string): SourceFile[] {
  const [folders, found] = [[top], [] as SourceFile[]];
  for (const folder of folders)
    for (const entry of entriesOf(folder)) {
      const name = join(folder, entry.name);
      if (!entry.isDirectory()) {
        if (namesDrawing(name)) found.push({ name, text: '' });
      } else if (folders.length < MOST_FOLDERS && !/^(\.|node_modules$)/.test(entry.name)) folders.push(name);
    }
  return found;
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The first of these that is a file of a ROM's words. A drawing may name any path, so nothing else is taken. */
function wordsIn(paths: readonly string[]): SourceFile[] {
  const isWords = (path: string): boolean =>
    statSync(path).size <= LIMITS.textBytes && WORDS_HEADER.test(readFileSync(path, 'latin1'));
  const found = paths.find((path) => isFile(path) && isWords(path));
  return found ? [readSourceFile(found)] : [];
}

/** A drawing together with the files of its sub-circuits: those given, those that lie beside it, and those in `folders`. */
export function withSubCircuits(
  source: CircuitSource,
  given: readonly SourceFile[],
  isWhole: boolean,
  folders: readonly string[],
): CircuitSource {
  const files: SourceFile[] = [source, ...(source.libraries ?? []), ...given];
  let nearby: SourceFile[] | undefined;
  for (const file of isWhole ? [] : files)
    for (const path of filesUsedBy(file)) {
      if (fileNamed(files, path)) continue;
      const beside = join(dirname(file.name), path.replaceAll('\\', '/'));
      if (!isFile(beside)) nearby ??= [dirname(source.name), ...folders].flatMap(drawingsUnder);
      const found = isFile(beside) ? beside : fileNamed(nearby ?? [], baseName(path))?.name;
      if (found && namesDrawing(found)) files.push(readSourceFile(found));
      else if (!namesDrawing(path)) files.push(...wordsIn([beside, join(dirname(file.name), baseName(path))]));
    }
  return files.length > 1 ? { ...source, libraries: files.slice(1) } : source;
}
