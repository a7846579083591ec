// Names for people. The page imports this file, so it must not import a solver.

import { flipFlopOfNode, isHiddenState } from '../../circuit/lookup.ts';
import type { Loop, Netlist } from '../../circuit/netlist.ts';
import type { BoundTest, Unknown } from '../../circuit/test.ts';
import { loopOf, stateName } from '../../circuit/written.ts';
import { mixOfSymbol, unknownOfSymbol } from './symbolic.ts';

export const subscript = (number: number): string =>
  String(number).replace(/\d/g, (digit) => '₀₁₂₃₄₅₆₇₈₉'[Number(digit)]);

/** A bus has two unknowns, and is not always either of them. */
const BUS_CAUSES: Partial<Record<Unknown['kind'], string>> = { floating: 'float', contention: 'clash' };

/**
 * The loop whose net has this unknown as its value at power-up, if it is one. Most loops need none: they have one
 * unknown, which is the value that they end in. In the others a net need not end as it started, or as a race favours it.
 */
export function startedLoop(netlist: Netlist, { kind, node }: Unknown): Loop | undefined {
  return kind === 'state' && isHiddenState(netlist, node) ? loopOf(netlist, netlist.owner[node]) : undefined;
}

/** A net's name, or that of the open pin which it stands for. */
export const shownName = ({ names, openPins }: Netlist, node: number): string =>
  openPins?.get(names[node])?.symbol ?? names[node];

/** The net, flip-flop or memory bit at which an unknown enters. */
export function entryName(netlist: Netlist, { kind, node }: Unknown): string {
  return kind === 'state' ? stateName(netlist, flipFlopOfNode(netlist)[node]) : shownName(netlist, node);
}

/** By unknown: its own name, or else its net's, with the frame as a subscript where the test has several. */
export function unknownNames(netlist: Netlist, { unknowns, frames }: BoundTest): string[] {
  // A net called 1 or X must not pass for a value, nor two unknowns for one.
  const taken = new Set(['0', '1', 'X', ...unknowns.map(({ name }) => name)]);
  const started = new Set(netlist.lowering ? unknowns.flatMap((unknown) => startedLoop(netlist, unknown) ?? []) : []);
  const causeOf = (unknown: Unknown): string | undefined => {
    const loop = started.size > 0 ? loopOf(netlist, netlist.owner[unknown.node]) : undefined;
    if (!loop || !started.has(loop)) return BUS_CAUSES[unknown.kind];
    return unknown.kind === 'race' ? 'race' : startedLoop(netlist, unknown) ? 'start' : BUS_CAUSES[unknown.kind];
  };
  return unknowns.map((unknown) => {
    if (unknown.name !== undefined) return unknown.name;
    const net = entryName(netlist, unknown);
    const cause = causeOf(unknown);
    const plain = (cause ? `${cause}(${net})` : net) + (frames.length > 1 ? subscript(unknown.frame + 1) : '');
    let name = taken.has(plain) || /^(\d+|X[₀-₉]+)$/.test(plain) ? `[${plain}]` : plain;
    for (let copy = 2; taken.has(name); copy++) name = `${plain}#${copy}`;
    taken.add(name);
    return name;
  });
}

/** A wire's symbol: 0, 1, a, ¬a, the nameless X, or a mix X′, X″, X₃…, given the test's `unknownNames`. */
export function symbolName(symbol: number, names: readonly string[]): string {
  if (symbol < 2) return String(symbol);
  const mix = mixOfSymbol(symbol);
  if (mix === 0) return 'X';
  const name = mix < 0 ? names[unknownOfSymbol(symbol)] : `X${['′', '″'][mix - 1] ?? subscript(mix)}`;
  return symbol & 1 ? `¬${name}` : name;
}
