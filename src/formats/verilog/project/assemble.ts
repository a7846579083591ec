// Makes a project of files that come in a heap, as those of a dropped folder do, with no order and no roles.
import { formatOf, isVerilog } from '../../detect.ts';
import type { CircuitSource, SourceFile } from '../../source.ts';
import { baseName } from './paths.ts';

const withoutComments = (text: string): string => text.replace(/\/\/.*|\/\*[\s\S]*?\*\//g, '');

/** The modules that a file defines, whatever the macros are. */
export const modulesIn = ({ text }: SourceFile): string[] =>
  Array.from(withoutComments(text).matchAll(/\b(?:macro)?module\s+\\?([^\s(;#]+)/g), ([, name]) => name);

/** The names, without folders, that stand in quotes in any of `files`. */
export function quotedNames(files: readonly SourceFile[]): Set<string> {
  const strings = files.flatMap(({ text }) => [...text.matchAll(/\/\/.*|\/\*[\s\S]*?\*\/|"([^"\n]+)"/g)]);
  return new Set(strings.flatMap(([, path]) => (path ? baseName(path) : [])));
}

/** The project that `files` make, if any is Verilog, and the files that have no part in it. */
export function assembleProject(files: readonly SourceFile[]): { source?: CircuitSource; rest: SourceFile[] } {
  const verilog = files.filter(isVerilog);
  const named = files.length > 1 ? quotedNames(verilog) : new Set();
  const isNamed = ({ name }: SourceFile): boolean => named.has(baseName(name)) || /\.(hex|mem[hb]?)$/i.test(name);
  const hasModule = ({ text }: SourceFile): boolean => /\bendmodule\b/.test(text);
  const own = verilog.filter((file) => !isNamed(file) && hasModule(file));
  const [first, ...sources] = own.length > 0 ? own : verilog.slice(0, 1);
  if (!first) return { rest: [...files] };
  const others = files.filter((file) => file !== first && !own.includes(file));
  // Libraries are read first, which is what files of macros and packages need.
  const libraries = others.filter((file) =>
    isVerilog(file) ? hasModule(file) || !isNamed(file) : formatOf(file) === 'liberty',
  );
  const attachments = others.filter((file) => isNamed(file) && !libraries.includes(file));
  const lists = Object.entries({ sources, libraries, attachments }).filter(([, list]) => list.length > 0);
  return {
    source: { ...first, ...Object.fromEntries(lists) },
    rest: others.filter((file) => !libraries.includes(file) && !attachments.includes(file)),
  };
}

/** The same project with the file that defines `top` first, so that it is the one in the editor. */
export function ledBy(source: CircuitSource, top: string): CircuitSource {
  const { name, text, sources = [] } = source;
  if (sources.length === 0 || modulesIn(source).includes(top)) return source;
  const leader = sources.find((file) => modulesIn(file).includes(top));
  return leader
    ? { ...source, ...leader, sources: [{ name, text }, ...sources.filter((file) => file !== leader)] }
    : source;
}
