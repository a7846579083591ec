import { readdirSync, statSync } from 'node:fs';
import { join, parse, resolve } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { formatOf, isDrawing, isVerilog } from '../../formats/detect.ts';
import { refuseForeignText } from '../../formats/foreign.ts';
import type { CircuitSource, SourceFile } from '../../formats/source.ts';
import { withAttachments } from '../../formats/verilog/project/attachments.ts';
import { parseDefines, parseParameters } from '../../formats/verilog/project/settings.ts';
import type { FileList } from './file-list.ts';
import { readSourceFile } from './files.ts';
import { withSubCircuits } from './sub-circuits.ts';

function fileAt(path: string): SourceFile | undefined {
  let isFile = false;
  try {
    isFile = statSync(path).isFile();
  } catch {
    // Any string in the Verilog is tried, and most are no path at all.
  }
  return isFile ? readSourceFile(path) : undefined;
}

/** The files of the library folders whose names the design mentions, directly or through one another. */
function modulesFromFolders(design: readonly SourceFile[], list: FileList): SourceFile[] {
  const suffixes = ['.v', '.sv', ...list.librarySuffixes];
  const offered = new Map<string, string>();
  for (const folder of list.libraryFolders.toReversed())
    for (const entry of statSync(folder).isDirectory() ? readdirSync(folder) : [])
      if (suffixes.includes(parse(entry).ext)) offered.set(parse(entry).name, join(folder, entry));
  if (offered.size === 0) return [];
  for (const { text } of design) for (const [, name] of text.matchAll(/^\s*module\s+([\w$]+)/gm)) offered.delete(name);
  const files = [...design];
  for (const { text } of files)
    for (const [word] of text.matchAll(/\/\/.*|\/\*[\s\S]*?\*\/|[\w$]+/g)) {
      const path = offered.get(word);
      offered.delete(word);
      if (path) files.push(readSourceFile(path));
    }
  return files.slice(design.length);
}

const added = <T>(before: readonly T[] | undefined, more: readonly T[]): readonly T[] | undefined =>
  more.length > 0 ? [...(before ?? []), ...more] : before;

type Texts = Readonly<Record<string, string>>;
const merged = (before: Texts | undefined, more: Texts): Texts | undefined =>
  Object.keys(more).length > 0 ? { ...before, ...more } : before;

/** `first` with all else that the command line gives. Unless `isWhole`, the files that it names are read from the disk. */
export function withProject(first: CircuitSource, list: FileList, isWhole: boolean): CircuitSource {
  const paths = new Map(list.files.map((path) => [resolve(path), path]));
  paths.delete(resolve(first.name));
  const others = [...paths.values()].map(readSourceFile);
  if (isDrawing(first) && others.every(isDrawing))
    return withSubCircuits(first, [...others, ...list.libraries.map(readSourceFile)], isWhole, list.includeFolders);
  const isLiberty = (file: SourceFile): boolean => formatOf(file) === 'liberty';
  const sources = others.filter((file) => !isLiberty(file));
  const stranger = [first, ...sources].find((file) => !isVerilog(file));
  if (stranger && sources.length > 0) {
    for (const file of [first, ...sources]) refuseForeignText(file);
    const advice = 'Give tests with --patterns, and the definitions of cells with --liberty.';
    throw new InputError(`Only Verilog may come in several files, and this is not Verilog. ${advice}`, stranger.name);
  }
  const given = [...others.filter(isLiberty), ...list.libraries.map(readSourceFile)];
  const source = {
    ...first,
    sources: added(first.sources, sources),
    libraries: added(first.libraries, [...given, ...modulesFromFolders([first, ...sources, ...given], list)]),
    includeFolders: added(first.includeFolders, list.includeFolders),
    defines: merged(first.defines, parseDefines(list.defines)),
    parameters: merged(first.parameters, parseParameters(list.parameters)),
  };
  if (stranger && list.parameters.length > 0) throw new InputError('Only Verilog has parameters for -P.', first.name);
  return isWhole ? source : withAttachments(source, fileAt);
}
