import type { SourceFile } from '../source.ts';

/** A file's name without its folders. Both tools find a sub-circuit's file by this. */
export const baseName = (path: string): string => path.split(/[\\/]/).at(-1) as string;

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** The paths of the files that a drawing takes sub-circuits from. It only searches the text, and so loads no parser. */
export function filesUsedBy({ text }: SourceFile): string[] {
  if (!/^\s*</.test(text)) return [];
  const uses = text.matchAll(/<elementName>([^<]+\.dig)<|<lib\b[^>]*\bdesc="file#([^"]+)"/g);
  const paths = [...uses].map(([, part, library]) => part ?? library);
  return [...new Set(paths)].map((path) => path.replace(/&(\w+);/g, (whole, name) => ENTITIES[name] ?? whole));
}

/** The same files, led by one that no other uses as a sub-circuit. */
export function topDrawingFirst(files: readonly SourceFile[]): SourceFile[] {
  const used = new Set(files.flatMap(filesUsedBy).map(baseName));
  const free = files.filter(({ name }) => !used.has(baseName(name)));
  const top = free.find((file) => filesUsedBy(file).length > 0);
  return top ? [top, ...files.filter((file) => file !== top)] : [...files];
}

/** Finds a sub-circuit's file among those given. */
export function fileNamed(files: readonly SourceFile[], path: string): SourceFile | undefined {
  const wanted = baseName(path).normalize();
  const names = files.map(({ name }) => baseName(name).normalize());
  const index = names.indexOf(wanted);
  return files[index >= 0 ? index : names.findIndex((name) => name.toLowerCase() === wanted.toLowerCase())];
}

export const MISSING_FILE = 'its file is missing. Put it beside this one, or drop it on the page';
