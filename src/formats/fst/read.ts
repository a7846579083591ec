/**
 * GTKWave's FST, as Tim Hutt's "FST Format Specification" describes it. A file is a row of blocks: a header, value changes
 * for one stretch of time after another, and then the widths, the times of `$dumpoff` and the names. This file finds the
 * blocks and reads the last three, and changes.ts plays one stretch at a time. To its listener it is a VCD like any other.
 */
import { gunzipSync } from 'fflate';
import { InputError } from '../../base/errors.ts';
import { Header } from '../vcd/header.ts';
import type { Dump } from '../vcd/signals.ts';
import { Cursor, unpackLz4, unpackTable } from './bytes.ts';
import { Player, type Switch } from './changes.ts';

interface Parts {
  readonly size: number;
  readAt(at: number, length: number): Uint8Array;
  close?(): void;
}

export type FstFile = { readonly name: string } & (Parts | { readonly whole: Uint8Array });

const Block = { Blackouts: 2, Widths: 3, Gzip: 4, Lz4: 6, Lz4Twice: 7, NewChanges: 8, Wrapper: 254 } as const;
const CHANGES = [1, 5, Block.NewChanges];
const NAMES = [Block.Gzip, Block.Lz4, Block.Lz4Twice];

const Tag = { Attribute: 252, AttributeEnd: 253, Scope: 254, UpScope: 255 } as const;
const SOURCE_PLACES = [4, 5];
/** By number, the types of variable that a VCD's reader must tell from a wire. */
const TYPES: Readonly<Record<number, string>> = {
  0: 'event',
  3: 'real',
  4: 'real',
  18: 'port',
  20: 'realtime',
  21: 'string',
  29: 'shortreal',
};

/** Where the header block has the timescale and the writer's name. */
const [EXPONENT_AT, WRITER_AT, WRITER_BYTES] = [73, 74, 128];
const NO_WIDTH = 2 ** 32 - 1;

interface Place {
  readonly type: number;
  readonly at: number;
  readonly length: number;
}

function gunzipped(packed: Uint8Array): Uint8Array {
  try {
    return gunzipSync(packed);
  } catch {
    throw new RangeError('packed data is broken');
  }
}

function partsOf(file: FstFile): Parts {
  const inMemory = (bytes: Uint8Array): Parts => ({
    size: bytes.length,
    readAt: (at, length) => bytes.subarray(at, at + length),
  });
  const parts = 'whole' in file ? inMemory(file.whole) : file;
  if (parts.readAt(0, 1)[0] !== Block.Wrapper) return parts;
  return { ...inMemory(gunzipped(parts.readAt(17, parts.size - 17))), close: parts.close };
}

function blocksOf({ size, readAt }: Parts): Place[] {
  const places: Place[] = [];
  for (let at = 0; at + 9 <= size; ) {
    const start = new Cursor(readAt(at, 9));
    const [type, length] = [start.byte(), start.long() - 8];
    at += 9;
    if (length < 0 || at + length > size) break;
    places.push({ type, at, length });
    at += length;
  }
  return places;
}

function unpackNames(type: number, block: Cursor): Uint8Array {
  const length = block.long();
  if (type === Block.Gzip) return gunzipped(block.rest());
  if (type === Block.Lz4) return unpackLz4(block.rest(), length);
  const between = block.varint();
  return unpackLz4(unpackLz4(block.rest(), between), length);
}

/** A variable's code is its number among those that are no aliases. */
function declare(header: Header, names: Cursor): void {
  for (let count = 0; !names.isDone; ) {
    const tag = names.byte();
    if (tag === Tag.UpScope) header.leave();
    else if (tag === Tag.Scope) {
      header.enter(names.byte() === 0 ? 'module' : 'other', names.text());
      names.text();
    } else if (tag === Tag.Attribute) {
      const [type, subtype] = names.take(2);
      // Those that give a place in the source have a number for a name, which may be 0.
      if (type === 0 && SOURCE_PLACES.includes(subtype)) names.varint();
      names.text();
      names.varint();
    } else if (tag !== Tag.AttributeEnd) {
      names.byte();
      const [name, width, alias] = [names.text(), names.varint(), names.varint()];
      const code = alias > 0 ? alias - 1 : count++;
      header.declare([TYPES[tag] ?? 'wire', `${width}`, `${code}`, ...name.split(' ')]);
    }
  }
}

/** By variable, the bytes that its value takes at the start of a stretch. A real has eight, and a string none. */
function widthsIn(block: Cursor): number[] {
  const length = block.long();
  block.long();
  const table = new Cursor(unpackTable(block.take(block.bytes.length - block.at), length));
  const widths: number[] = [];
  while (!table.isDone) widths.push(table.varint());
  return widths.map((width) => (width === NO_WIDTH ? 0 : width || 8));
}

function switchesIn(block: Cursor): Switch[] {
  const switches: Switch[] = [];
  for (let [left, time] = [block.varint(), 0]; left > 0; left--) {
    const on = block.byte() !== 0;
    time += block.varint();
    switches.push({ on, time });
  }
  return switches;
}

export function fstDump(file: FstFile): Dump {
  const { name } = file;
  const blamed = (error: unknown): unknown =>
    error instanceof RangeError ? new InputError(`The FST file is damaged: ${error.message}.`, name) : error;
  try {
    const parts = partsOf(file);
    const places = blocksOf(parts);
    const open = ({ at, length }: Place): Cursor => new Cursor(parts.readAt(at, length));
    const find = (...types: number[]): Place | undefined => places.find(({ type }) => types.includes(type));
    const [names, widths, blackouts] = [find(...NAMES), find(Block.Widths), find(Block.Blackouts)];
    if (!names || !widths)
      throw new InputError(
        'The FST file is cut off before its names, which a simulator writes last. Let the run finish, or record a VCD.',
        name,
      );
    const header = new Header(name);
    const start = parts.readAt(0, WRITER_AT + WRITER_BYTES);
    header.setExponent((start[EXPONENT_AT] << 24) >> 24);
    header.version = new TextDecoder().decode(start.subarray(WRITER_AT)).replace(/\0.*/s, '');
    declare(header, new Cursor(unpackNames(names.type, open(names))));
    return {
      name,
      header,
      *changes(listener) {
        try {
          const switches = blackouts ? switchesIn(open(blackouts)) : [];
          const player = new Player(listener, widthsIn(open(widths)), switches, header.scale);
          for (const place of places.filter(({ type }) => CHANGES.includes(type)))
            for (const share of player.play(open(place), place.type === Block.NewChanges))
              yield (place.at + share * place.length) / parts.size;
          player.finish();
          return undefined;
        } catch (error) {
          throw blamed(error);
        } finally {
          parts.close?.();
        }
      },
    };
  } catch (error) {
    throw blamed(error);
  }
}
