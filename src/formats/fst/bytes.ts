// The encodings that FST is made of. All throw a `RangeError` on bytes that make no sense.
import { unzlibSync } from 'fflate';

const decoder = new TextDecoder();

/** Reads numbers and names, one after the other. */
export class Cursor {
  constructor(
    readonly bytes: Uint8Array,
    public at = 0,
  ) {}

  get isDone(): boolean {
    return this.at >= this.bytes.length;
  }

  byte(): number {
    if (this.isDone) throw new RangeError('a block ends early');
    return this.bytes[this.at++];
  }

  /** Eight bytes, the highest first. */
  long(): number {
    return this.take(8).reduce((value, byte) => 256 * value + byte, 0);
  }

  /** LEB128: seven bits to a byte, the lowest first. */
  varint(isSigned = false): number {
    let value = 0;
    for (let weight = 1; ; weight *= 128) {
      const byte = this.byte();
      value += (byte & 127) * weight;
      if (byte < 128) return isSigned && byte & 64 ? value - 128 * weight : value;
    }
  }

  take(length: number): Uint8Array {
    if (!(length >= 0 && this.at >= 0 && this.at + length <= this.bytes.length))
      throw new RangeError('a block ends early');
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  rest(): Uint8Array {
    return this.take(this.bytes.length - this.at);
  }

  /** Up to the next zero byte. */
  text(): string {
    const end = this.bytes.indexOf(0, this.at);
    const text = decoder.decode(this.take(end - this.at));
    this.at++;
    return text;
  }
}

/** None of the three packings expands its bytes by more than this. */
const MOST_GROWTH = 1100;

/** The output of an unpacker, which takes bytes as they stand or repeats earlier ones. */
class Output {
  private readonly bytes: Uint8Array;
  private length = 0;

  constructor(packed: Uint8Array, length: number) {
    if (length > MOST_GROWTH * packed.length) throw new RangeError('a length is too large');
    this.bytes = new Uint8Array(length);
  }

  add(bytes: Uint8Array): void {
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  repeat(distance: number, count: number): void {
    const { bytes } = this;
    const end = this.length + count;
    if (distance < 1 || distance > this.length || end > bytes.length) throw new RangeError('packed data is broken');
    for (let at = this.length; at < end; at++) bytes[at] = bytes[at - distance];
    this.length = end;
  }

  finish(): Uint8Array {
    if (this.length < this.bytes.length) throw new RangeError('packed data ends early');
    return this.bytes;
  }
}

/** A count that goes on for as long as its bytes are 255. */
function longCount(input: Cursor): number {
  let count = 0;
  for (let byte = 255; byte === 255; count += byte) byte = input.byte();
  return count;
}

/** An LZ4 block. Each token counts the plain bytes that follow it, and then those to repeat. */
export function unpackLz4(packed: Uint8Array, length: number): Uint8Array {
  const [input, output] = [new Cursor(packed), new Output(packed, length)];
  const counted = (nibble: number): number => (nibble < 15 ? nibble : 15 + longCount(input));
  while (!input.isDone) {
    const token = input.byte();
    output.add(input.take(counted(token >> 4)));
    if (!input.isDone) output.repeat(input.byte() + 256 * input.byte(), 4 + counted(token & 15));
  }
  return output.finish();
}

/** FastLZ, whose first byte says which of its two levels is used. The second has longer and more distant repeats. */
export function unpackFastLz(packed: Uint8Array, length: number): Uint8Array {
  const [input, output] = [new Cursor(packed), new Output(packed, length)];
  const isSecondLevel = packed[0] >> 5 === 1;
  while (!input.isDone) {
    const token = input.at === 0 ? input.byte() & 31 : input.byte();
    if (token < 32) {
      output.add(input.take(token + 1));
      continue;
    }
    const more = token >> 5 < 7 ? 0 : isSecondLevel ? longCount(input) : input.byte();
    const near = 256 * (token & 31) + input.byte();
    const far = isSecondLevel && near === 8191 ? 256 * input.byte() + input.byte() : 0;
    output.repeat(1 + near + far, 2 + (token >> 5) + more);
  }
  return output.finish();
}

export function unpackZlib(packed: Uint8Array, length: number): Uint8Array {
  const output = new Output(packed, length);
  try {
    output.add(unzlibSync(packed));
  } catch {
    throw new RangeError('packed data is broken');
  }
  return output.finish();
}

/** A table is packed with zlib, unless that would not have made it smaller. */
export const unpackTable = (packed: Uint8Array, length: number): Uint8Array =>
  packed.length === length ? packed : unpackZlib(packed, length);
