// The chips of gates in Evolution's library TTL. Each has 14 pins, of which 7 is the ground and 14 the supply.

import { and, apply, not, ZERO } from '../../circuit/cells/expression.ts';
import { GATES } from '../drawings/parts/logic.ts';
import type { PartMaker } from '../drawings/parts/maker.ts';
import { input, movedPins, output, type PartKind, type Pin, triState, turned } from '../drawings/sheet.ts';
import type { Attributes, PartTable } from './attributes.ts';

// For each gate, the pins of its inputs and then that of its output.
const TWO_INPUTS = '1 2 3, 4 5 6, 9 10 8, 12 13 11';
const THREE_INPUTS = '1 2 13 12, 3 4 5 6, 9 10 11 8';
const FOUR_INPUTS = '1 2 4 5 6, 9 10 12 13 8';

const CHIPS: readonly (readonly [number: string, gate: string, pinout: string])[] = [
  ['7400', 'NAND', TWO_INPUTS],
  ['7402', 'NOR', '2 3 1, 5 6 4, 8 9 10, 11 12 13'],
  ['7404', 'NOT', '1 2, 3 4, 5 6, 9 8, 11 10, 13 12'],
  ['7408', 'AND', TWO_INPUTS],
  ['7410', 'NAND', THREE_INPUTS],
  ['7411', 'AND', THREE_INPUTS],
  ['7420', 'NAND', FOUR_INPUTS],
  ['7421', 'AND', FOUR_INPUTS],
  ['7427', 'NOR', THREE_INPUTS],
  ['7430', 'NAND', '1 2 3 4 5 6 11 12 8'],
  ['7432', 'OR', TWO_INPUTS],
  ['7486', 'XOR', TWO_INPUTS],
];

/** Pins count along the bottom from the left, and back along the top. */
function pinAt(make: typeof input, name: string): Pin {
  const number = Number(name);
  return number <= 7 ? make(name, 1, 20 * number - 10, 30) : make(name, 1, 290 - 20 * number, -30);
}

function chip(number: string, gate: string, pinout: string, attributes: Attributes): PartKind {
  const gates = pinout.split(', ').map((pins) => pins.split(' '));
  const hasPower = attributes.flag('VccGndPorts');
  const pins = [
    ...gates.flatMap((names) => names.slice(0, -1).map((name) => pinAt(input, name))),
    ...gates.map((names) => pinAt(hasPower ? triState : output, names[names.length - 1])),
    ...(hasPower ? [pinAt(input, '7'), pinAt(input, '14')] : []),
  ];
  const build = (maker: PartMaker): void => {
    const isPowered = and([maker.bit('14'), not(maker.bit('7', ZERO))]);
    for (const names of gates) {
      const operands = names.slice(0, -1).map((name) => maker.bit(name));
      maker.drive(names[names.length - 1], [apply(GATES[gate], operands)], isPowered);
    }
  };
  return { pins: movedPins(pins, (point) => turned(point, attributes.facing)), build, sign: number };
}

export const CHIP_PARTS: PartTable = Object.fromEntries(
  CHIPS.map(([number, gate, pinout]) => [number, (attributes) => chip(number, gate, pinout, attributes)]),
);
