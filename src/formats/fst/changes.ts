// A block of value changes holds one wave for each variable. Those that are followed are unpacked, and merged by time.
import { type Listener, VALUES } from '../vcd/signals.ts';
import { Cursor, unpackFastLz, unpackLz4, unpackTable, unpackZlib } from './bytes.ts';

/** A `$dumpon` or a `$dumpoff`. */
export interface Switch {
  readonly on: boolean;
  readonly time: number;
}

/** The values of one bit other than 0 and 1, in the order of their codes. */
const RARE_VALUES = Uint8Array.from('xzhuwl-x', (character) => VALUES[character.charCodeAt(0)]);

const UNPACKERS: Readonly<Record<string, typeof unpackZlib>> = { 4: unpackLz4, F: unpackFastLz };
const TIMES_PER_PAUSE = 2048;

interface Followed {
  readonly code: number;
  readonly slot: number;
  readonly width: number;
}

/** A variable's changes in one block, and the number that opens the next of them. */
interface Wave extends Followed {
  readonly changes: Cursor;
  opening: number;
  /** Another wave whose next change is at the same time. */
  next?: Wave;
}

/** By variable: where its wave starts, counted from 1; or 0 for none; or minus the number, from 1, of one with the same. */
function positionsIn(table: Cursor, isNew: boolean, count: number): number[] {
  const positions: number[] = [];
  let [position, alias] = [0, 0];
  while (!table.isDone) {
    const isEntry = table.bytes[table.at] % 2 === 1;
    const value = Math.floor(table.varint(isNew && isEntry) / 2);
    if (isEntry && value > 0) {
      position += value;
      positions.push(position);
    } else if (isEntry || value === 0) {
      alias = isNew ? value || alias : -table.varint();
      positions.push(alias);
    } else for (let left = value; left > 0 && positions.length < count; left--) positions.push(0);
  }
  return positions;
}

export class Player {
  private readonly followed: Followed[];
  /** The time whose changes are being set. */
  private time?: number;

  constructor(
    private readonly listener: Listener,
    private readonly widths: readonly number[],
    private readonly switches: Switch[],
    private readonly scale: number,
  ) {
    const { signals } = listener;
    this.followed = widths.flatMap((width, code) => {
      const variable = signals.variableCalled(`${code}`);
      if (variable < 0) return [];
      const slot = signals.firstSlot[variable];
      if (signals.firstSlot[variable + 1] - slot !== width) throw new RangeError('a variable has two widths');
      return { code, slot, width };
    });
  }

  /** Plays one block, yielding the share of it that is done. Its tables are found from its end. */
  *play(block: Cursor, isNew: boolean): Generator<number, void> {
    const { bytes } = block;
    const start = block.long();
    block.take(16);
    const [length, packedLength] = [block.varint(), block.varint(), block.varint()];
    const values = block.take(packedLength);
    if (this.time === undefined) this.begin(start, unpackTable(values, length));
    block.varint();
    const last = new Cursor(bytes, bytes.length - 24);
    const [timesLength, timesPacked, count] = [last.long(), last.long(), last.long()];
    const timesAt = bytes.length - 24 - timesPacked;
    const times = new Cursor(unpackTable(new Cursor(bytes, timesAt).take(timesPacked), timesLength));
    const tableLength = new Cursor(bytes, timesAt - 8).long();
    const waves = block.take(timesAt - 8 - tableLength - block.at);
    const positions = positionsIn(new Cursor(block.take(tableLength)), isNew, this.widths.length);
    if (count > timesLength) throw new RangeError('its times are miscounted');
    const due = new Array<Wave | undefined>(count);
    const plan = (wave: Wave, index: number): void => {
      if (wave.changes.isDone) return;
      const opening = wave.changes.varint();
      const at = index + Math.floor(opening / (wave.width > 1 ? 2 : opening % 2 ? 16 : 4));
      if (at >= count) throw new RangeError('a change has no time');
      wave.opening = opening;
      wave.next = due[at];
      due[at] = wave;
    };
    for (const wave of this.wavesIn(waves, positions)) plan(wave, 0);
    for (let [index, time] = [0, 0]; index < count && !this.listener.ended; index++) {
      time += times.varint();
      this.reach(time);
      for (let wave = due[index]; wave; wave = due[index]) {
        due[index] = wave.next;
        this.change(wave);
        plan(wave, index);
      }
      if (index % TIMES_PER_PAUSE === 0) yield index / count;
    }
  }

  finish(): void {
    this.listener.endTime((this.time ?? 0) * this.scale);
  }

  private begin(time: number, values: Uint8Array): void {
    this.reach(time);
    const starts = [0];
    for (const width of this.widths) starts.push(starts[starts.length - 1] + width);
    // NVC leaves this table empty.
    for (const { code, slot, width } of this.followed)
      this.spell(slot, values.subarray(starts[code], starts[code] + width));
  }

  /** `waves` opens with a letter for the packing. A wave ends where the next begins, and aliases share its bytes. */
  private wavesIn(waves: Uint8Array, positions: readonly number[]): Wave[] {
    const unpack = UNPACKERS[String.fromCharCode(waves[0])] ?? unpackZlib;
    const starts = positions.filter((position) => position > 0);
    const ends = new Map(starts.map((position, i) => [position, starts[i + 1] ?? waves.length]));
    const unpacked = new Map<number, Uint8Array>();
    return this.followed.flatMap((followed) => {
      const own = positions[followed.code];
      const position = own < 0 ? positions[-own - 1] : own;
      if (!(position > 0)) return [];
      if (!unpacked.has(position)) {
        const packed = new Cursor(waves.subarray(position, ends.get(position)));
        const length = packed.varint();
        unpacked.set(position, length > 0 ? unpack(packed.rest(), length) : packed.rest());
      }
      return { ...followed, changes: new Cursor(unpacked.get(position) as Uint8Array), opening: 0, next: undefined };
    });
  }

  private reach(time: number): void {
    const { listener, switches, scale } = this;
    if (this.time !== undefined && time < this.time) throw new RangeError('time goes back');
    if (this.time !== undefined && time > this.time) this.finish();
    this.time = time;
    for (; switches.length > 0 && switches[0].time <= time; switches.shift())
      listener.record(switches[0].on, switches[0].time * scale);
  }

  private change({ slot, width, changes, opening }: Wave): void {
    const { signals } = this.listener;
    if (width === 1) signals.set(slot, opening & 1 ? RARE_VALUES[(opening >> 1) & 7] : (opening >> 1) & 1);
    else if (opening & 1) this.spell(slot, changes.take(width));
    else
      for (let [bit, byte] = [0, 0]; bit < width; bit++) {
        if (bit % 8 === 0) byte = changes.byte();
        signals.set(slot + bit, (byte >> (7 - (bit % 8))) & 1);
      }
  }

  /** Sets bits from their characters. */
  private spell(slot: number, characters: Uint8Array): void {
    for (let bit = 0; bit < characters.length; bit++) this.listener.signals.set(slot + bit, VALUES[characters[bit]]);
  }
}
