import { InputError } from '../../../base/errors.ts';
import type { CircuitSource, SourceFile } from '../../source.ts';
import { filesOf, normalPath, placesOf } from './paths.ts';
import { preprocessProject } from './project.ts';

/** Comments, addresses and digits, which is all that a file for `$readmemh` holds. */
const isMemoryFile = ({ text }: SourceFile): boolean =>
  !/[^\s\da-fxz_@?]/i.test(text.replace(/\/\/.*|\/\*[\s\S]*?\*\//g, ''));

/** Each string in preprocessed Verilog, with the file that it stands in and whether `$readmem` takes it directly. */
function* stringsIn({ name, text }: SourceFile): Generator<{ path: string; from: string; isRead: boolean }> {
  let from = name;
  const marks = /\/\/.*|\/\*[\s\S]*?\*\/|\\\S+|(`line \d+ |\$readmem[hb]\s*\(\s*)?"((?:[^"\\\n]|\\.)*)"/g;
  for (const [, before, path] of text.matchAll(marks)) {
    if (before?.startsWith('`')) from = JSON.parse(`"${path}"`);
    else if (path) yield { path, from, isRead: before !== undefined };
  }
}

/** `source` with the files that its Verilog names. `open` gives the file at a path, if there is one. */
export function withAttachments(source: CircuitSource, open: (path: string) => SourceFile | undefined): CircuitSource {
  const given = filesOf(source);
  if (!given.some(({ text }) => text.includes('`include') || text.includes('$readmem'))) return source;
  const known = new Map(given.map((file) => [normalPath(file.name), file]));
  const attachments = [...(source.attachments ?? [])];
  const find = (path: string, from: string, fits?: (file: SourceFile) => boolean): SourceFile | undefined => {
    for (const place of placesOf(source, path, from)) {
      if (known.has(place)) return known.get(place);
      const file = open(place);
      if (!file || fits?.(file) === false) continue;
      known.set(place, file);
      attachments.push(file);
      return file;
    }
    return undefined;
  };
  /** Reading the circuit reports what is wrong, with all that has been found by then. */
  const attempt = <T>(work: () => T): T | undefined => {
    try {
      return work();
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
  const files = attempt(() => preprocessProject(source, [], find)) ?? [];
  if (files.some(({ text }) => text.includes('$readmem'))) {
    // A memory's file is often named by a parameter, so any string may be one.
    const parameters = { name: source.name, text: Object.values(source.parameters ?? {}).join('\n') };
    for (const file of [...files, parameters])
      for (const { path, from, isRead } of stringsIn(file))
        if (isRead) find(path, from);
        else attempt(() => find(path, from, isMemoryFile));
  }
  return attachments.length > 0 ? { ...source, attachments } : source;
}
