// Parts without state that both tools have. Each takes its pins, which bear the names that its comment gives.

import { times } from '../../../base/times.ts';
import { and, apply, not, ONE, or, unknown, xor, ZERO } from '../../../circuit/cells/expression.ts';
import { Op } from '../../../circuit/op.ts';
import { output, type PartKind, type Pin } from '../sheet.ts';
import { constantWord, difference, equal, hasValue, less, masked, type Signal, selected, sum } from './bit-vectors.ts';
import type { PartMaker } from './maker.ts';

export const GATES: Readonly<Record<string, Op>> = {
  AND: Op.And,
  NAND: Op.Nand,
  OR: Op.Or,
  NOR: Op.Nor,
  XOR: Op.Xor,
  XNOR: Op.Xnor,
  NOT: Op.Not,
  BUF: Op.Buf,
};

/** A gate over a bus is drawn as one block. */
export const signIfWide = (pins: readonly Pin[], sign: string): string | undefined =>
  pins.some(({ width }) => width > 1) ? sign : undefined;

interface GateOptions {
  /** Inputs that nothing touches do not count. */
  readonly ignoresOpenInputs?: boolean;
  /** With one of those, the output is X whatever the others are. */
  readonly failsOnOpenInput?: boolean;
  /** For XOR and XNOR: it asks whether exactly one input is 1. */
  readonly oneHot?: boolean;
  /** It drives only this value, and lets go for the other. */
  readonly drivesOnly?: 0 | 1;
}

function exactlyOne(inputs: readonly Signal[]): Signal {
  let [any, several]: Signal[] = [ZERO, ZERO];
  for (const bit of inputs) [any, several] = [or([any, bit]), or([several, and([any, bit])])];
  return and([any, not(several)]);
}

/** Any inputs, and `Y`. `name` is a key of `GATES`. */
export function gate(name: string, pins: readonly Pin[], options: GateOptions = {}): PartKind {
  const op = GATES[name];
  const { ignoresOpenInputs, failsOnOpenInput, oneHot, drivesOnly } = options;
  const build = (maker: PartMaker): void => {
    const used = pins.filter((pin) => pin.role === 'input' && (!ignoresOpenInputs || maker.isWired(pin.name)));
    const isBroken = failsOnOpenInput && used.length < pins.filter(({ role }) => role === 'input').length;
    const words = used.map((pin) => maker.word(pin.name));
    const value = maker.nets('Y').map((_, bit): Signal => {
      const of = words.map((word) => word[bit]);
      if (of.length === 0 || isBroken) return unknown('undriven');
      if (oneHot && of.length > 2) return op === Op.Xor ? exactlyOne(of) : not(exactlyOne(of));
      return of.length > 1 || op === Op.Not ? { op, of } : apply(op, of);
    });
    if (drivesOnly === undefined) maker.drive('Y', value);
    else
      maker.drive(
        'Y',
        constantWord(BigInt(-drivesOnly), value.length),
        value.map((bit) => xor([bit, drivesOnly ? ZERO : ONE])),
      );
  };
  return { pins, build, sign: signIfWide(pins, name), timing: 'gate' };
}

export function constantPart(value: bigint, width: number): PartKind {
  const build = (maker: PartMaker): void => maker.drive('Y', constantWord(value, width));
  const sign = width > 1 ? `0x${BigInt.asUintN(width, value).toString(16).toUpperCase()}` : undefined;
  return { pins: [output('Y', width)], build, constant: value, sign };
}

/** `D`, `EN` and `Y`. */
export function driver(pins: readonly Pin[], invertsData: boolean, invertsEnable = false): PartKind {
  const build = (maker: PartMaker): void =>
    maker.drive(
      'Y',
      maker.word('D').map((bit) => (invertsData ? not(bit) : bit)),
      invertsEnable ? not(maker.bit('EN')) : maker.bit('EN'),
    );
  return { pins, build };
}

/** `S`, `D0`, `D1`, …, `Y`, and perhaps `EN`, without which `Y` floats or is 0. */
export function multiplexer(pins: readonly Pin[], floats = false): PartKind {
  const build = (maker: PartMaker): void => {
    const select = maker.word('S');
    const value = selected(
      select,
      times(2 ** select.length, (index) => maker.word(`D${index}`)),
    );
    if (floats) maker.drive('Y', value, maker.bit('EN'));
    else maker.drive('Y', masked(value, maker.bit('EN')));
  };
  return { pins, build, sign: signIfWide(pins, 'MUX') };
}

interface DemultiplexerOptions {
  /** What the outputs that are not selected give. */
  readonly others: bigint | 'Z';
  /** All outputs float while `EN` is 0. Otherwise they are 0. */
  readonly floats?: boolean;
}

/** `S`, `Y0`, `Y1`, …, and perhaps `EN`. Without `D` it is a decoder. */
export function demultiplexer(pins: readonly Pin[], { others, floats }: DemultiplexerOptions): PartKind {
  const build = (maker: PartMaker): void => {
    const [select, enable] = [maker.word('S'), maker.bit('EN')];
    const data = maker.has('D') ? maker.word('D') : [ONE];
    for (let index = 0; index < 2 ** select.length; index++) {
      const isChosen = hasValue(select, BigInt(index));
      const rest = others === 'Z' ? data : constantWord(others, data.length);
      const value = selected([isChosen], [rest, data]);
      const drives = others === 'Z' ? isChosen : ONE;
      if (floats) maker.drive(`Y${index}`, value, and([drives, enable]));
      else maker.drive(`Y${index}`, masked(value, enable), or([drives, not(enable)]));
    }
  };
  return { pins, build, sign: pins.some(({ name }) => name === 'D') ? 'DEMUX' : 'DECODER' };
}

/** `A`, `B`, `CI`, `S` and `CO`. In a subtractor the carries are borrows. */
export function adder(pins: readonly Pin[], subtracts: boolean): PartKind {
  const build = (maker: PartMaker): void => {
    const total = (subtracts ? difference : sum)(maker.word('A'), maker.word('B'), maker.bit('CI'));
    maker.drive('S', total);
    maker.drive('CO', total.slice(-1));
  };
  return { pins, build, sign: subtracts ? '-' : '+' };
}

/** `A`, `B`, `GT`, `EQ` and `LT`. */
export function comparator(pins: readonly Pin[], signed: boolean): PartKind {
  const build = (maker: PartMaker): void => {
    const [a, b] = [maker.word('A'), maker.word('B')];
    maker.drive('GT', [less(b, a, signed)]);
    maker.drive('EQ', [equal(a, b)]);
    maker.drive('LT', [less(a, b, signed)]);
  };
  return { pins, build, sign: 'COMPARE' };
}

/** A part whose one output, `Y`, is a function of its inputs. */
export const operator = (
  sign: string,
  pins: readonly Pin[],
  value: (maker: PartMaker) => readonly Signal[],
): PartKind => ({ pins, sign, build: (maker) => maker.drive('Y', value(maker)) });
