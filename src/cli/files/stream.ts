import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { SourceFile } from '../../formats/source.ts';
import { type Dump, openPatternFile, PIECE_BYTES } from '../../formats/vcd/dump.ts';
import { fileError } from './files.ts';

function reading<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw fileError('read', name, error);
  }
}

/** Opens a pattern file, which may be a pipe. A VCD is left on the disk, and read piece by piece. */
export function streamPatternFile(path: string | URL): Dump | SourceFile {
  const name = typeof path === 'string' ? path : decodeURIComponent(path.pathname);
  const file = reading(name, () => openSync(path, 'r'));
  function* pieces(): Iterable<Uint8Array> {
    const buffer = new Uint8Array(PIECE_BYTES);
    const read = (): number => reading(name, () => readSync(file, buffer));
    try {
      for (let count = read(); count > 0; count = read()) yield buffer.subarray(0, count);
    } finally {
      closeSync(file);
    }
  }
  return openPatternFile({ name, size: fstatSync(file).size || undefined, pieces: pieces() });
}
