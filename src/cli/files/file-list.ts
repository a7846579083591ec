// The command files of Icarus Verilog, which most simulators take with -f too.
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { InputError, quoted } from '../../base/errors.ts';
import { readSourceFile } from './files.ts';

export interface FileList {
  readonly files: string[];
  readonly libraries: string[];
  /** Folders with a file for each module, named after it. */
  readonly libraryFolders: string[];
  readonly librarySuffixes: string[];
  readonly includeFolders: string[];
  /** Each as `NAME` or `NAME=VALUE`. */
  readonly defines: string[];
  readonly parameters: string[];
}

const PATH_FLAGS = new Map<string, keyof FileList>([
  ['-v', 'libraries'],
  ['-l', 'libraries'],
  ['-y', 'libraryFolders'],
  ['-I', 'includeFolders'],
  ['+libdir', 'libraryFolders'],
  ['+incdir', 'includeFolders'],
]);
const TEXT_FLAGS = new Map<string, keyof FileList>([
  ['-D', 'defines'],
  ['-P', 'parameters'],
  ['+define', 'defines'],
  ['+parameter', 'parameters'],
  ['+libext', 'librarySuffixes'],
]);
const LIST_FLAGS = ['-f', '-c', '-F'];
const WITHOUT_EFFECT = /^(\+timescale\+.*|-sv(erilog)?|\+v2k|-g20\d\d)$/;

export function readFileLists(paths: readonly string[]): FileList {
  const list: FileList = {
    files: [],
    libraries: [],
    libraryFolders: [],
    librarySuffixes: [],
    includeFolders: [],
    defines: [],
    parameters: [],
  };
  for (const path of paths) addList(list, path, []);
  return list;
}

function addList(list: FileList, file: string, above: readonly string[], startsBeside = false): void {
  if (above.includes(resolve(file))) throw new InputError('This list of files names itself.', file);
  const text = readSourceFile(file).text.replace(/(?<!\S)(\/\*[\s\S]*?\*\/|(\/\/|#).*)/g, (comment) =>
    comment.replace(/[^\n]/g, ''),
  );
  for (const [index, row] of text.split('\n').entries()) {
    const fail = (reason: string): never => {
      throw new InputError(reason, file, index + 1);
    };
    const expanded = row
      .trim()
      .replace(/\$[({](\w+)[)}]/g, (_, name) => process.env[name] ?? fail(`The variable ${quoted(name)} is not set.`))
      // A macro's text may hold a name such as `$clog2`, so only a folder is written without brackets.
      .replace(/\$(\w+)(?=\/)/g, (written, name) => process.env[name] ?? written);
    /** As in Icarus, a path starts at the current folder. One that is not there may start beside the list. `-F` turns that round. */
    const located = (path: string): string | undefined => {
      const places = isAbsolute(path) ? [path] : [path, join(dirname(file), path)];
      return (startsBeside ? places.reverse() : places).find((place) => existsSync(place));
    };
    // A line that is one path may have spaces in it.
    const words = expanded === '' ? [] : located(expanded) ? [expanded] : expanded.split(/\s+/);
    for (let word = words.shift(); word !== undefined; word = words.shift()) {
      if (WITHOUT_EFFECT.test(word)) continue;
      const [, flag = '', rest] = /^(-[a-zA-Z]|\+\w+)(.*)$/.exec(word) ?? [];
      const kind = PATH_FLAGS.get(flag) ?? TEXT_FLAGS.get(flag);
      if (flag && !kind && !LIST_FLAGS.includes(flag)) fail(`The option ${quoted(word)} is not supported.`);
      const values = flag.startsWith('+')
        ? rest.split('+').filter(Boolean)
        : [flag ? rest || (words.shift() ?? fail(`${flag} needs a value.`)) : word];
      for (const value of values) {
        if (kind && TEXT_FLAGS.has(flag)) list[kind].push(value);
        else if (kind === 'includeFolders') list[kind].push(located(value) ?? value);
        else {
          const path = located(value) ?? fail(`There is no file or folder ${quoted(value)}.`);
          if (LIST_FLAGS.includes(flag)) addList(list, path, [...above, resolve(file)], flag === '-F');
          else list[kind ?? 'files'].push(path);
        }
      }
    }
  }
}
