import { readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { InputError } from '../base/errors.ts';
import { checkFileSize, decodeFile } from '../formats/decode.ts';
import type { SourceFile } from '../formats/source.ts';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  ENOSPC: 'the disk is full',
};

function fileError(doing: string, path: string, error: unknown): InputError {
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

/** Writes beside `path` and renames, so that an interrupted run leaves the old file or the new, never half of one. */
export function writeOutputFile(path: string, content: string | Uint8Array): void {
  const draft = `${path}.${process.pid}.tmp`;
  try {
    // A device or pipe, such as /dev/stdout, must be written to and not replaced.
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) writeFileSync(path, content);
    else {
      writeFileSync(draft, content);
      renameSync(draft, path);
    }
  } catch (error) {
    rmSync(draft, { force: true });
    throw fileError('write', path, error);
  }
}
