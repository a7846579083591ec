import { checkFileSize, decodeFile } from '../decode.ts';
import { formatOf } from '../detect.ts';
import { fstDump } from '../fst/read.ts';
import type { SourceFile } from '../source.ts';
import { vcdDump } from './scanner.ts';
import type { Dump } from './signals.ts';
import { type ByteStream, dumpFormat, HEAD_BYTES, isGzip, joined, streamOf, unpacked } from './stream.ts';

export type { Dump };

/** A dump stays a stream. Any other pattern file is read whole. */
export function openPatternFile(stream: ByteStream): Dump | SourceFile {
  const { name, size = 0, readAt } = stream;
  const source = stream.pieces[Symbol.iterator]();
  const close = (): void => void source.return?.();
  const taken: Uint8Array[] = [];
  let count = 0;
  const takeUpTo = (bytes: number): void => {
    for (let next = source.next(); !next.done; next = source.next()) {
      taken.push(next.value.slice());
      count += next.value.length;
      checkFileSize(name, count);
      if (count >= bytes) return;
    }
  };
  takeUpTo(HEAD_BYTES);
  const head = joined(taken);
  function* pieces(): Iterable<Uint8Array> {
    try {
      yield head;
      yield* { [Symbol.iterator]: () => source };
    } finally {
      close();
    }
  }
  try {
    const format = dumpFormat(name, head);
    const content = unpacked({ ...stream, pieces: pieces() }, isGzip(head));
    if (format === 'vcd') return vcdDump(name, content);
    // An FST file has its names at the end, so one that can only be read from the start must be held whole.
    if (format === 'fst' && readAt && count < size && !isGzip(head)) return fstDump({ name, size, readAt, close });
    if (format === 'fst') return fstDump({ name, whole: joined(Array.from(content, ({ bytes }) => bytes.slice())) });
    checkFileSize(name, size);
    takeUpTo(Infinity);
    return decodeFile(name, joined(taken));
  } catch (error) {
    close();
    throw error;
  }
}

/** A file as a dump, if it is one. */
export function dumpOf(file: Dump | SourceFile): Dump | undefined {
  if ('changes' in file) return file;
  const { name, text } = file;
  if (formatOf(file) !== 'vcd') return undefined;
  return vcdDump(name, unpacked(streamOf(name, new TextEncoder().encode(text)), false));
}
