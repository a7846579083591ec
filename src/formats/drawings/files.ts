import { advice } from '../../base/wording.ts';
import type { CircuitSource, SourceFile } from '../source.ts';

/** A file's name without its folders. Both tools find a sub-circuit's file by this. */
export const baseName = (path: string): string => path.split(/[\\/]/).at(-1) as string;

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** The paths of the files that a drawing takes sub-circuits and the words of ROMs from. It only searches the text, and so loads no parser. */
export function filesUsedBy({ text }: SourceFile): string[] {
  if (!/^\s*</.test(text)) return [];
  const uses = text.matchAll(
    /<elementName>([^<]+\.dig)<|<lib\b[^>]*\bdesc="file#([^"]+)"|>lastDataFile<\/string>\s*<file>([^<]+)</g,
  );
  const paths = [...uses].map(([, part, library, words]) => part ?? library ?? words);
  return [...new Set(paths)].map((path) => path.replace(/&(\w+);/g, (whole, name) => ENTITIES[name] ?? whole));
}

/** The files among `files` that a drawing uses, directly or through one another. */
function subCircuitsOf(top: SourceFile, files: readonly SourceFile[]): SourceFile[] {
  const used = new Set([top]);
  for (const file of used) for (const path of filesUsedBy(file)) used.add(fileNamed(files, path) ?? top);
  return [...used].slice(1);
}

/** A drawing, together with those of `files` that it uses. */
export function withSubCircuits(top: SourceFile, files: readonly SourceFile[]): CircuitSource {
  const libraries = subCircuitsOf(top, files);
  return libraries.length > 0 ? { ...top, libraries } : top;
}

/** Of several drawings, the one that uses most of the others, together with those. */
export function topDrawingOf(files: readonly SourceFile[]): CircuitSource {
  const used = ({ libraries = [] }: CircuitSource): number => libraries.length;
  return files.map((file) => withSubCircuits(file, files)).reduce((best, one) => (used(one) > used(best) ? one : best));
}

/** The tests inside a drawing move its clocks themselves, so they need a frame for each change of the inputs. */
export const forOwnTests = (source: CircuitSource): CircuitSource =>
  source.clocks !== 'edges' && /^\s*</.test(source.text) && source.text.includes('<testData>')
    ? { ...source, clocks: 'edges' }
    : source;

/** Finds a sub-circuit's file among those given. */
export function fileNamed(files: readonly SourceFile[], path: string): SourceFile | undefined {
  const wanted = baseName(path).normalize();
  const names = files.map(({ name }) => baseName(name).normalize());
  const index = names.indexOf(wanted);
  return files[index >= 0 ? index : names.findIndex((name) => name.toLowerCase() === wanted.toLowerCase())];
}

/** The first line of a file of words, as both tools write one. */
export const WORDS_HEADER = /^\s*v2\.0 raw\s/;

export const MISSING_FILE = 'its file is missing. Put it beside this one, or drop it on the page';

/** Whether a file is named as the chips that come with Digital are, such as `74161.dig`. */
export const isChipFile = (path: string): boolean => /^(74|4\d)\w{2,5}\.dig$/i.test(baseName(path));

export const MISSING_CHIP: string = `it is in the folder "lib" that comes with Digital. ${advice('Name that folder with -I', 'Drop that folder on the page, which remembers it')}`;
