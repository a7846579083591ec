import type { CircuitSource, SourceFile } from '../../source.ts';

export const baseName = (path: string): string => path.replace(/^.*[\\/]/, '');

/** With its last slash, or empty. */
export const folderOf = (path: string): string => path.slice(0, path.length - baseName(path).length);

export const isAbsolute = (path: string): boolean => /^([a-z]:)?[\\/]/i.test(path);

/** With forward slashes, and without the `.` and `..` that cancel. */
export function normalPath(path: string): string {
  const steps: string[] = [];
  for (const step of path.split(/[\\/]/)) {
    if (step === '..' && steps.length > 0 && steps.at(-1) !== '..') steps.pop();
    else if (step !== '.' && step !== '') steps.push(step);
  }
  return (/^[\\/]/.test(path) ? '/' : '') + steps.join('/');
}

/** Where the file that `from` calls `path` may be, the likeliest first. */
export function placesOf({ name, includeFolders = [] }: CircuitSource, path: string, from: string): string[] {
  if (isAbsolute(path)) return [normalPath(path)];
  const folders = [folderOf(from), ...includeFolders.map((folder) => `${folder || '.'}/`), '', folderOf(name)];
  return [...new Set(folders.map((folder) => normalPath(folder + path)))];
}

export const filesOf = (source: CircuitSource): SourceFile[] => [
  source,
  ...(source.sources ?? []),
  ...(source.attachments ?? []),
  ...(source.libraries ?? []),
];

/**
 * The file that `from` names by `include` or `$readmemh`. Files that were dropped on the page have lost their folders,
 * so where no path fits, the one file whose path ends most like it will do.
 */
export function findAttachment(source: CircuitSource, path: string, from: string): SourceFile | undefined {
  const wanted = baseName(path);
  const namesakes = filesOf(source).filter(({ name }) => baseName(name) === wanted);
  for (const place of placesOf(source, path, from)) {
    const file = namesakes.find(({ name }) => normalPath(name) === place);
    if (file) return file;
  }
  const others = namesakes.filter(({ name }) => name !== from);
  const steps = normalPath(path).split('/');
  for (let skipped = 0; skipped < steps.length; skipped++) {
    const ending = `/${steps.slice(skipped).join('/')}`;
    const fitting = others.filter(({ name }) => `/${normalPath(name)}`.endsWith(ending));
    if (fitting.length > 0) return fitting.every(({ text }) => text === fitting[0].text) ? fitting[0] : undefined;
  }
  return undefined;
}

/** The same project without the folders that all its files lie in, which are no business of those who get a link. */
export function withoutCommonFolder(source: CircuitSource, absolute: (path: string) => string): CircuitSource {
  const stepsOf = (path: string): string[] => normalPath(absolute(path)).split('/');
  const own = [source, ...(source.sources ?? []), ...(source.attachments ?? [])];
  const shared = own
    .map(({ name }) => stepsOf(name).slice(0, -1))
    .reduce((before, steps) => before.filter((_, i) => before.slice(0, i + 1).every((step, j) => step === steps[j])));
  // Files that share little more than the root, as a design and a PDK do, would keep the user's name in their paths.
  const common = shared.length > 2 ? shared : stepsOf(source.name).slice(0, -1);
  const inside = (path: string): string | undefined => {
    const steps = stepsOf(path);
    return common.every((step, i) => step === steps[i]) ? steps.slice(common.length).join('/') : undefined;
  };
  const moved = ({ name, text }: SourceFile): SourceFile => ({ name: inside(name) ?? baseName(name), text });
  return {
    ...source,
    ...moved(source),
    sources: source.sources?.map(moved),
    attachments: source.attachments?.map(moved),
    libraries: source.libraries?.map(moved),
    includeFolders: source.includeFolders?.flatMap((folder) => inside(folder) ?? []),
  };
}
