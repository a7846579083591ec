// Carter, Rosen, Smith and Pitchumani, "Restricted Symbolic Evaluation Is Fast and Useful", section 3.

import { InputError, quoted, suggestion } from '../../base/errors.ts';
import { variableOf } from '../../base/literal.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { type BoundTest, bindTest, namedEntry, type Test, unknownOfEntry, X } from '../../circuit/test.ts';
import { startingState } from '../../circuit/written.ts';

export const CHECKS = ['init', 'readout', 'hold'] as const;
export type Check = (typeof CHECKS)[number];

export const RULES = ['simple', 'refined'] as const;
export type Rules = (typeof RULES)[number];

export interface Protocol {
  readonly test: Test;
  readonly check: Check;
  readonly rules: Rules;
  /** The flip-flops under test. */
  readonly cells: readonly number[];
  /** By default as many as the test has. The test's last vector fills any further ones. */
  readonly frames?: number;
}

/** What a cell or output holds: 0, 1, a named unknown as a bound test's cell, or one of `Blur`. */
export type Content = number;

export const Blur = {
  /** The rules lost track of it. */
  X: -1,
  /** Proved to be no constant and no single named unknown. */
  Mixed: -2,
  /** The exact engine ran out of budget. */
  Undecided: -3,
} as const;

export function contentText(content: Content, { unknowns }: BoundTest): string {
  if (content < 2) return content < 0 ? 'X' : String(content);
  return `${content & 1 ? '~' : ''}${unknowns[unknownOfEntry(content)].name}`;
}

/**
 * The flip-flops that `names` stand for: each is a flip-flop's name, or what comes before a bracket in the names of a
 * memory, a word or a register. Without names they are the bits of all memories or, where there is none, all flip-flops.
 */
export function cellsNamed({ flipFlops, cells, cellOf }: Netlist, names: readonly string[] = []): number[] {
  const all = [...flipFlops.names.keys()];
  if (all.length === 0) throw new InputError('The circuit has no flip-flop, latch or memory for a protocol to check.');
  if (names.length === 0) {
    const bits = all.filter((index) => cells[cellOf[flipFlops.state[index]]]?.symbol === 'memory');
    return bits.length > 0 ? bits : all;
  }
  const [wanted, met] = [new Set(names), new Set<string>()];
  const chosen = all.filter((index) => {
    const name = flipFlops.names[index];
    const stems = [name, ...Array.from(name.matchAll(/\[/g), (bracket) => name.slice(0, bracket.index))];
    for (const stem of stems) if (wanted.has(stem)) met.add(stem);
    return stems.some((stem) => wanted.has(stem));
  });
  const missing = names.find((name) => !met.has(name));
  if (missing === undefined) return chosen;
  if (missing === 'all' && names.length === 1) return all;
  const known = [...new Set(flipFlops.names.flatMap((name) => [name.split('[')[0], name]))];
  throw new InputError(`There is no flip-flop or memory ${quoted(missing)}.${suggestion(missing, known)}`);
}

/**
 * The protocol's test, with the cells starting as the check demands: X to be initialised, and else a named unknown
 * each. A name that the test gives a cell stays, unless the check could mistake another use of it for the cell:
 * any at all for a read-out, and another cell's for a hold.
 */
export function bindProtocol(netlist: Netlist, { test, check, cells, frames: count }: Protocol): BoundTest {
  const last = test.frames.length - 1;
  const frames = Array.from({ length: count ?? last + 1 }, (_, frame) => test.frames[Math.min(frame, last)]);
  const init = Int32Array.from(startingState(netlist, test.init));
  const names = [...test.names];
  const uses = new Int32Array(variableOf(namedEntry(names.length)));
  if (check === 'readout') for (const row of [init, ...frames]) for (const cell of row) uses[variableOf(cell)]++;
  else for (const cell of cells) uses[variableOf(init[cell])]++;
  for (const cell of cells) {
    if (check === 'init') init[cell] = X;
    else if (init[cell] < namedEntry(0) || uses[variableOf(init[cell])] > 1)
      init[cell] = namedEntry(names.push(netlist.flipFlops.names[cell]) - 1);
  }
  return bindTest(netlist, { init, frames, names });
}
