/**
 * The files that commands read and write. This file reads and writes whole ones, and stream.ts long ones. The others
 * find what belongs together: the files of a Verilog project, of a `-f` list, of a drawing's sub-circuits, of a lesson.
 */
import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  lstatSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { checkFileSize, decodeFile } from '../../formats/decode.ts';
import type { SourceFile } from '../../formats/source.ts';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  ENOTDIR: 'its path goes through a file as if that were a folder',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'its name is too long',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would pass the limit on the size of a file',
};

export function fileError(doing: string, path: string, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new InputError(`Cannot ${doing} it: ${REASONS[code] ?? message}.`, path);
}

export function readSourceFile(path: string): SourceFile {
  let bytes: Uint8Array;
  try {
    checkFileSize(path, statSync(path).size);
    bytes = readFileSync(path);
  } catch (error) {
    throw error instanceof InputError ? error : fileError('read', path, error);
  }
  return decodeFile(path, bytes);
}

/** Where the symbolic links from `path` end, though no file need be there yet. */
function linkTarget(path: string): string {
  let target = path;
  while (lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink())
    target = resolve(realpathSync(dirname(target)), readlinkSync(target));
  return target;
}

/** Whether a new file may take the place of `old`. A device, a pipe or a file with a second name must stay itself. */
function isReplaceable(path: string, old?: Stats): boolean {
  if (/^\/(dev\/(std|fd\/)|proc\/)/.test(resolve(path))) return false;
  return old === undefined || (old.isFile() && old.nlink === 1);
}

/** Writes beside `target` and renames, so that an interrupted run leaves the old file or the new, never half of one. */
function replaceFile(target: string, content: string | Uint8Array, old?: Stats): void {
  const draft = join(dirname(target), `.xlens-${process.pid}.tmp`);
  try {
    writeFileSync(draft, content, { mode: old?.mode });
    if (old) {
      const made = statSync(draft);
      if (made.uid !== old.uid || made.gid !== old.gid) chownSync(draft, old.uid, old.gid);
      chmodSync(draft, old.mode);
    }
    renameSync(draft, target);
  } catch (error) {
    rmSync(draft, { force: true });
    // The file may be ours to write where its folder or its owner's name is not.
    if (!old || !['EACCES', 'EPERM', 'EBUSY'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
    writeFileSync(target, content);
  }
}

/** Writes through symbolic links, and keeps the mode and the owner of a file that is there already. */
export function writeOutputFile(path: string, content: string | Uint8Array): void {
  // Opening it again would empty a file that standard output is being appended to.
  if (path === '/dev/stdout') return void process.stdout.write(content);
  try {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old) accessSync(path, constants.W_OK);
    if (isReplaceable(path, old)) replaceFile(linkTarget(path), content, old);
    else writeFileSync(path, content);
  } catch (error) {
    throw fileError('write', path, error);
  }
}
