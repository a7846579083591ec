/**
 * A Verilog project: several files, with defines, included files and the contents of memories. A `CircuitSource` holds
 * all of them as text, so nothing here touches a disk. `preprocessProject` gives the parser its files with every macro
 * expanded, and `withAttachments` makes such a source from files that lie on a disk or in a dropped folder.
 */
import type { Problem } from '../../../base/errors.ts';
import { formatOf } from '../../detect.ts';
import type { CircuitSource, SourceFile } from '../../source.ts';
import { baseName, findAttachment } from './paths.ts';
import { type FindFile, Preprocessor } from './preprocess.ts';

export interface PreprocessedFile extends SourceFile {
  /** Its modules define cells, and none of them is the top unless it is asked for. */
  readonly isLibrary: boolean;
}

/** The names, without folders, of the files that any of `files` may include. */
export function includedNames(files: readonly SourceFile[]): Set<string> {
  return new Set(
    files.flatMap(({ text }) => [...text.matchAll(/`include\s*"([^"\n]+)"/g)].map(([, path]) => baseName(path))),
  );
}

/** The Verilog files of a project, in the order of reading: libraries, the main file, and the other sources. */
export function preprocessProject(
  source: CircuitSource,
  warnings: Problem[],
  find: FindFile = (path, from) => findAttachment(source, path, from),
): PreprocessedFile[] {
  const included = new Set<string>();
  const noting: FindFile = (path, from) => {
    const file = find(path, from);
    if (file) included.add(file.name);
    return file;
  };
  const preprocessor = new Preprocessor(noting, source.defines ?? {}, warnings);
  const read = (files: readonly SourceFile[], isLibrary: boolean): PreprocessedFile[] =>
    files.flatMap((file) =>
      included.has(file.name) && file !== source ? [] : { name: file.name, text: preprocessor.run(file), isLibrary },
    );
  const own = [source, ...(source.sources ?? [])];
  const libraries = (source.libraries ?? []).filter((file) => formatOf(file) === 'verilog');
  // A library that the design includes may be a fragment, which makes sense only where it is included.
  const wanted = libraries.length > 0 ? includedNames(own) : new Set();
  const [early, late] = [false, true].map((is) => libraries.filter(({ name }) => wanted.has(baseName(name)) === is));
  const [first, design] = [read(early, true), read(own, false)];
  return [...first, ...read(late, true), ...design];
}
