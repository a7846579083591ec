import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { SourceFile } from '../../formats/source.ts';
import { type Dump, openPatternFile } from '../../formats/vcd/dump.ts';
import { PIECE_BYTES } from '../../formats/vcd/stream.ts';
import { fileError } from './files.ts';

function reading<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw fileError('read', name, error);
  }
}

/** Standard input may have been left so that it does not wait for its writer. */
function readSome(file: number, buffer: Uint8Array): number {
  for (;;)
    try {
      return readSync(file, buffer);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
}

/** What has come through each pipe that is to be read twice. */
const piped = new Map<string, Uint8Array[]>();

/** Opens a pattern file, which may be a pipe, or `-` for standard input. A dump is left on the disk, and read piece by piece. */
export function streamPatternFile(path: string | URL, isReadTwice = false): Dump | SourceFile {
  const isStandard = path === '-' || path === '/dev/stdin';
  const name = isStandard ? 'standard input' : typeof path === 'string' ? path : decodeURIComponent(path.pathname);
  const earlier = piped.get(name);
  piped.delete(name);
  if (earlier) return openPatternFile({ name, pieces: earlier });
  const file = isStandard ? 0 : reading(name, () => openSync(path, 'r'));
  function* pieces(): Iterable<Uint8Array> {
    const buffer = new Uint8Array(PIECE_BYTES);
    const read = (): number => reading(name, () => readSome(file, buffer));
    try {
      for (let count = read(); count > 0; count = read()) {
        piped.get(name)?.push(buffer.slice(0, count));
        yield buffer.subarray(0, count);
      }
    } finally {
      if (!isStandard) closeSync(file);
    }
  }
  const readAt = (at: number, length: number): Uint8Array => {
    const bytes = new Uint8Array(length);
    return bytes.subarray(
      0,
      reading(name, () => readSync(file, bytes, 0, length, at)),
    );
  };
  const stats = fstatSync(file);
  if (isReadTwice && (isStandard || !stats.isFile())) piped.set(name, []);
  return openPatternFile({ name, pieces: pieces(), ...(stats.isFile() && { size: stats.size || undefined, readAt }) });
}
