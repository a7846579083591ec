import { Gunzip } from 'fflate';
import { InputError } from '../../base/errors.ts';
import { checkFileSize, decodeFile } from '../decode.ts';
import { formatByContent, formatOf } from '../detect.ts';
import type { SourceFile } from '../source.ts';

/** A file that is read once, piece by piece. Each piece may be overwritten as soon as the next is asked for. */
export interface ByteStream {
  readonly name: string;
  /** Unknown for a pipe. */
  readonly size?: number;
  readonly pieces: Iterable<Uint8Array>;
}

/** The text of a VCD, piece by piece, with the share of the file that has been read so far. */
export interface Dump {
  readonly name: string;
  readonly pieces: Iterable<{ readonly bytes: Uint8Array; readonly progress: number }>;
}

export const PIECE_BYTES = 1 << 18;
/** Gzip can expand a thousandfold, so it is fed in small steps. */
const PACKED_STEP = 1 << 13;
/** Enough of a file's start to tell what it is. */
export const HEAD_BYTES = 1 << 12;

const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

const beginsAsDump = (start: string): boolean => formatByContent(start) === 'vcd';

export function streamOf(name: string, bytes: Uint8Array): ByteStream {
  const count = Math.ceil(bytes.length / PIECE_BYTES);
  const pieces = Array.from({ length: count }, (_, i) => bytes.subarray(i * PIECE_BYTES, (i + 1) * PIECE_BYTES));
  return { name, size: bytes.length, pieces };
}

export function joined(pieces: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return bytes;
}

/** A gzip file that is cut short gives what it holds, as a simulator that was killed leaves it. */
function* unpacked({ name, size = Infinity, pieces }: ByteStream, packed: boolean): Dump['pieces'] {
  const ready: Uint8Array[] = [];
  const gunzip = new Gunzip((bytes) => ready.push(bytes));
  let read = 0;
  for (const piece of pieces) {
    read += piece.length;
    if (!packed) yield { bytes: piece, progress: read / size };
    for (let at = 0; packed && at < piece.length; at += PACKED_STEP) {
      try {
        gunzip.push(piece.slice(at, at + PACKED_STEP));
      } catch {
        throw new InputError('The gzip file is damaged.', name);
      }
      for (const bytes of ready.splice(0)) yield { bytes, progress: read / size };
    }
  }
}

/** Whether a file that begins with `head` is a VCD, gzipped or not. */
export function isDump(name: string, head: Uint8Array): boolean {
  try {
    const [first] = unpacked({ name, pieces: [head.subarray(0, HEAD_BYTES)] }, isGzip(head));
    return first !== undefined && beginsAsDump(new TextDecoder().decode(first.bytes.subarray(0, HEAD_BYTES)));
  } catch {
    return false;
  }
}

/** A VCD stays a stream. Any other pattern file is read whole. */
export function openPatternFile(stream: ByteStream): Dump | SourceFile {
  const { name, size = 0 } = stream;
  const source = stream.pieces[Symbol.iterator]();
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
      source.return?.();
    }
  }
  try {
    if (isDump(name, head)) return { name, pieces: unpacked({ ...stream, pieces: pieces() }, isGzip(head)) };
    checkFileSize(name, size);
    takeUpTo(Infinity);
    return decodeFile(name, joined(taken));
  } catch (error) {
    source.return?.();
    throw error;
  }
}

/** A file as a dump, if it is one. */
export function dumpOf(file: Dump | SourceFile): Dump | undefined {
  if ('pieces' in file) return file;
  const { name, text } = file;
  if (formatOf(file) !== 'vcd') return undefined;
  return { name, pieces: unpacked(streamOf(name, new TextEncoder().encode(text)), false) };
}
