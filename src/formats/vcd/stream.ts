// Files that are read piece by piece, and how a dump is told from its first bytes.
import { Gunzip } from 'fflate';
import { InputError } from '../../base/errors.ts';
import { formatByContent } from '../detect.ts';

/** A file that is read once, piece by piece. Each piece may be overwritten as soon as the next is asked for. */
export interface ByteStream {
  readonly name: string;
  /** Unknown for a pipe. */
  readonly size?: number;
  readonly pieces: Iterable<Uint8Array>;
  /** Reads any part of the file, for as long as `pieces` has not ended. A pipe cannot. */
  readAt?(at: number, length: number): Uint8Array;
}

/** Some of a file's unpacked bytes, with the share of the file that has been read so far. */
export interface Piece {
  readonly bytes: Uint8Array;
  readonly progress: number;
}

export const PIECE_BYTES = 1 << 18;
/** Gzip can expand a thousandfold, so it is fed in small steps. */
const PACKED_STEP = 1 << 13;
/** Enough of a file's start to tell what it is. */
export const HEAD_BYTES = 1 << 12;

export const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

export function streamOf(name: string, bytes: Uint8Array): ByteStream {
  const count = Math.ceil(bytes.length / PIECE_BYTES);
  const pieces = Array.from({ length: count }, (_, i) => bytes.subarray(i * PIECE_BYTES, (i + 1) * PIECE_BYTES));
  return { name, size: bytes.length, pieces, readAt: (at, length) => bytes.subarray(at, at + length) };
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

/** A gzip file that is cut short, as a simulator that was killed leaves it, gives what it holds and then `false`. */
export function* unpacked({ name, size = Infinity, pieces }: ByteStream, packed: boolean): Generator<Piece, boolean> {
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
  try {
    if (packed) gunzip.push(new Uint8Array(0), true);
  } catch {
    return false;
  }
  for (const bytes of ready) yield { bytes, progress: 1 };
  return true;
}

/** An FST file opens with its header block, of 329 bytes, or with the block that wraps all of it in gzip. */
function beginsAsFst(bytes: Uint8Array): boolean {
  const isHeader = [0, 0, 0, 0, 0, 0, 0, 1, 0x49].every((byte, at) => bytes[at] === byte);
  return isHeader || (bytes[0] === 0xfe && bytes[1] === 0 && isGzip(bytes.subarray(17)));
}

/** The kind of dump that a file which begins with `head` is, gzipped or not. */
export function dumpFormat(name: string, head: Uint8Array): 'vcd' | 'fst' | undefined {
  try {
    const [{ bytes }] = unpacked({ name, pieces: [head.subarray(0, HEAD_BYTES)] }, isGzip(head));
    if (beginsAsFst(bytes)) return 'fst';
    return formatByContent(new TextDecoder().decode(bytes.subarray(0, HEAD_BYTES))) === 'vcd' ? 'vcd' : undefined;
  } catch {
    return undefined;
  }
}
