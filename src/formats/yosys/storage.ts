// Yosys's word-level registers and memories.

import { equal } from '../../elaborate/words/arithmetic.ts';
import { constantWord, integerOf, isConstant } from '../../elaborate/words/constants.ts';
import type { Emitter, StoredBit } from '../../elaborate/words/emitter.ts';
import { type Bit, level, ONE, type Word, ZERO } from '../../elaborate/words/gates.ts';
import type { Memory } from '../../elaborate/words/memory.ts';
import type { WordCell } from './operators.ts';

export const REGISTER_CELLS: RegExp = /^\$(sr|dffe?|adffe?|aldffe?|sdff(c?e)?|dffsre?|a?dlatch|dlatchsr)$/;

export const MEMORY_CELLS: RegExp = /^\$mem(rd|wr|init)?(_v2)?$/;

const digitBit = ({ gates }: WordCell, digit?: string): Bit =>
  digit === 'x' || digit === 'z' ? gates.unknown('explicit x') : level(digit === '1');

/** By position, the bits of a register. */
export function storedBits(cell: WordCell): StoredBit[] {
  const { gates, type } = cell;
  const actives = new Map<string, Word>();
  const active = (pin: string, at = 0): Bit | undefined => {
    if (!actives.has(pin))
      actives.set(
        pin,
        cell.pin(pin).map((bit) => (cell.number(`${pin}_POLARITY`) ? bit : gates.not(bit))),
      );
    return actives.get(pin)?.[at];
  };
  const [D, loaded] = [cell.pin('D'), cell.pin('AD')];
  const [clock, load, clears] = [active('CLK'), active('ARST') ?? active('ALOAD') ?? ZERO, active('SRST') ?? ZERO];
  const given = active('EN') ?? level(clock !== undefined);
  const enable = type === '$sdffce' ? given : gates.or([given, clears]);
  const [cleared, reset] = [cell.digits('SRST_VALUE'), cell.digits('ARST_VALUE')];
  return Array.from({ length: cell.width('Q') }, (_, at) => {
    const value = loaded[at] ?? digitBit(cell, reset[at]);
    return {
      data: gates.mux(clears, D[at] ?? ZERO, digitBit(cell, cleared[at])),
      clock,
      enable,
      reset: active('CLR', at) ?? gates.and([load, gates.not(value)]),
      set: active('SET', at) ?? gates.and([load, value]),
    };
  });
}

/** Adds the write ports and first contents that a memory cell of any kind has. */
export function addWrites(cell: WordCell, memory: Memory): void {
  const { gates, type } = cell;
  const { width, first } = memory;
  const start = (at: number, bit?: Bit | string): void => {
    const value = bit === ZERO || bit === '0' ? 0 : bit === ONE || bit === '1' ? 1 : 2;
    if (bit !== undefined) memory.startAt(first + Math.floor(at / width), at % width, value);
  };
  if (type.startsWith('$meminit')) {
    const [address, enable] = [cell.pin('ADDR'), cell.pin('EN')];
    const base = isConstant(address) ? (Number(integerOf(address)) - first) * width : 0;
    for (const [at, bit] of cell.pin('DATA').entries()) if (enable[at % width] !== ZERO) start(base + at, bit);
    return;
  }
  if (type.startsWith('$memrd')) return;
  for (const [at, digit] of cell.digits('INIT').entries()) start(at, digit);
  const side = type.startsWith('$memwr') ? '' : 'WR_';
  for (const port of portsOf(cell, side, width)) {
    const [clock] = port.pin('CLK', 1);
    memory.writes.push({
      address: memory.addressOf(port.address, false),
      data: port.pin('DATA', width),
      enable: port.pin('EN', width),
      clock: port.flag('CLK_ENABLE') ? (port.flag('CLK_POLARITY') ? clock : gates.not(clock)) : undefined,
    });
  }
}

interface Port {
  readonly index: number;
  readonly address: Word;
  pin(name: string, width: number): Word;
  flag(name: string): boolean;
}

/** A port that is several words wide counts as one port for each word. */
function portsOf(cell: WordCell, side: string, width: number): Port[] {
  const count = Math.floor(cell.width(`${side}DATA`) / width);
  const lines = side ? cell.number('ABITS') : cell.width('ADDR');
  return Array.from({ length: count }, (_, index) => {
    const pin = (name: string, size: number): Word => {
      const from = side || cell.width(name) >= size * count ? index * size : 0;
      return cell.gates.resized(cell.pin(side + name).slice(from, from + size), size);
    };
    const low = side ? [] : constantWord(index, Math.ceil(Math.log2(count)));
    const address = [...low, ...pin('ADDR', Math.max(lines, 1)).slice(low.length)];
    return { index, address, pin, flag: (name) => cell.digits(side + name)[side ? index : 0] === '1' };
  });
}

/** Drives the nets of the cell's read ports. One with a clock has a register behind the memory. Call it after all writes. */
export function addReads(cell: WordCell, memory: Memory, emitter: Emitter, netsOf: (pin: string) => number[]): void {
  const { gates, type } = cell;
  if (/^\$mem(wr|init)/.test(type)) return;
  const { width, writes } = memory;
  const side = type.startsWith('$memrd') ? '' : 'RD_';
  const nets = netsOf(`${side}DATA`);
  for (const port of portsOf(cell, side, width)) {
    const address = memory.addressOf(port.address, false);
    let word = memory.read(address);
    const own = nets.slice(port.index * width, (port.index + 1) * width);
    if (!port.flag('CLK_ENABLE')) {
      for (const [at, net] of own.entries()) emitter.drive(net, word[at]);
      continue;
    }
    for (const [at, write] of writes.entries()) {
      const masked = (name: string): boolean =>
        cell.digits(side + name)[(side ? port.index * writes.length : 0) + at] === '1';
      const collides = masked('COLLISION_X_MASK');
      if (!collides && !masked('TRANSPARENCY_MASK') && !port.flag('TRANSPARENT')) continue;
      const size = Math.max(address.length, write.address.length);
      const isSame = equal(gates, gates.resized(address, size), gates.resized(write.address, size));
      word = word.map((bit, i) =>
        gates.mux(
          gates.and([isSame, write.enable[i]]),
          bit,
          collides ? gates.unknown('read during a write') : write.data[i],
        ),
      );
    }
    const [[edge], [enabled], [load], [clears]] = ['CLK', 'EN', 'ARST', 'SRST'].map((name) => port.pin(name, 1));
    const clock = port.flag('CLK_POLARITY') ? edge : gates.not(edge);
    const enable = port.flag('CE_OVER_SRST') ? enabled : gates.or([enabled, clears]);
    const [cleared, reset, initial] = ['SRST', 'ARST', 'INIT'].map((name) =>
      cell.digits(`${side}${name}_VALUE`).slice(port.index * width),
    );
    for (let at = width - 1; at >= 0; at--) {
      const value = digitBit(cell, reset[at]);
      emitter.store(own[at], {
        data: gates.mux(clears, word[at], digitBit(cell, cleared[at])),
        clock,
        enable,
        reset: gates.and([load, gates.not(value)]),
        set: gates.and([load, value]),
        initial: /^[01]$/.test(initial[at] ?? '') ? Number(initial[at]) : undefined,
      });
    }
  }
}
