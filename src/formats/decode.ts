import { Gunzip } from 'fflate';
import { InputError } from '../base/errors.ts';
import { LIMITS, pastLimit } from '../circuit/limits.ts';
import { binaryAigerToText, isBinaryAiger } from './aiger/binary.ts';
import { refuseForeignBytes } from './foreign.ts';
import type { SourceFile } from './source.ts';

export const beginsWith = (bytes: Uint8Array, magic: string): boolean =>
  [...magic].every((char, i) => bytes[i] === char.charCodeAt(0));

/** Refuses a file that is too large. Call it before reading one whose size is known. */
export function checkFileSize(name: string, bytes: number, what = 'The file is larger'): void {
  if (bytes > LIMITS.textBytes) throw new InputError(pastLimit(what, LIMITS.textBytes / 2 ** 20, 'MB'), name);
}

/** The one place where bytes become text. It undoes gzip, and works out the encoding. */
export function decodeFile(name: string, packed: Uint8Array): SourceFile {
  checkFileSize(name, packed.length);
  const bytes = beginsWith(packed, '\x1f\x8b') ? unpacked(name, packed) : packed;
  refuseForeignBytes(name, bytes);
  if (isBinaryAiger(bytes)) return { name, text: binaryAigerToText(name, bytes) };
  const text = decodeText(bytes);
  if (text.slice(0, 4096).includes('\0')) throw new InputError('This is not a text file.', name);
  return { name, text };
}

function unpacked(name: string, packed: Uint8Array): Uint8Array {
  const tooLarge = 'Unpacked, the file is larger';
  const chunks: Uint8Array[] = [];
  let size = 0;
  const stream = new Gunzip((chunk) => {
    size += chunk.length;
    checkFileSize(name, size, tooLarge);
    chunks.push(chunk);
  });
  // The last four bytes give the size, unless the file is cut short: then they may say more than gzip can reach.
  const stated =
    packed.length < 18 ? 0 : new DataView(packed.buffer, packed.byteOffset).getUint32(packed.length - 4, true);
  if (stated / packed.length < 1100) checkFileSize(name, stated, 'The gzip file is cut short or, unpacked, larger');
  const step = 1 << 16;
  try {
    for (let at = 0; at < packed.length; at += step)
      stream.push(packed.subarray(at, at + step), at + step >= packed.length);
  } catch (error) {
    if (error instanceof InputError) throw error;
    size = -1;
  }
  if (size < stated || size <= 0) throw new InputError('The gzip file is empty, damaged or cut short.', name);
  const bytes = new Uint8Array(size);
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

function decodeText(bytes: Uint8Array): string {
  const [a, b, c, d] = bytes;
  // Without a byte-order mark, UTF-16 shows by the zero half of each ASCII character.
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return new TextDecoder('utf-16le').decode(bytes);
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes.subarray(beginsWith(bytes, '\xef\xbb\xbf') ? 3 : 0));
  }
}
