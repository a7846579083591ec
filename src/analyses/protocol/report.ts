import type { Netlist } from '../../circuit/netlist.ts';
import type { BoundTest } from '../../circuit/test.ts';
import { Blur, type Check, type Content, contentText } from './protocol.ts';
import type { Finding } from './watch.ts';

/**
 * `x` is an X that the exact engine did not look at, and `undecided` one that outlasted its budget. The others but `ok`
 * are failures for certain: `mixed` is proved to depend on an X, or on several named unknowns.
 */
export type CellStatus = 'ok' | 'constant' | 'duplicate' | 'mixed' | 'missing' | 'changed' | 'x' | 'undecided';

export interface CellReport {
  readonly status: CellStatus;
  /** What the cell ends up with, what shows it, or what it changes to: `0`, `1`, `X`, `a` or `~a`. */
  readonly value?: string;
  /** Where the value enters: an input, or a flip-flop that starts with it. */
  readonly input?: string;
  /** Where the value shows. */
  readonly output?: string;
  /** Counted from 1: when the value enters, shows or is lost. Absent for a value that was there from the start. */
  readonly frame?: number;
  readonly inverted?: boolean;
  /** Another cell with the same named unknown. */
  readonly sameAs?: string;
  /** Set where the rules gave X and the exact engine was asked. */
  readonly exact?: true;
}

interface Entry {
  readonly input: string;
  /** From 0, or -1 for the initial state. */
  readonly frame: number;
  readonly content: Content;
}

/** By unknown, without its lowest bit, each place where the test applies it, in order of time. */
function entriesOf(netlist: Netlist, test: BoundTest): Map<number, Entry[]> {
  const entries = new Map<number, Entry[]>();
  const add = (input: string, frame: number, content: Content): void => {
    if (content < 2 || test.unknowns[(content >> 1) - 1].name === undefined) return;
    if (!entries.has(content >> 1)) entries.set(content >> 1, []);
    entries.get(content >> 1)?.push({ input, frame, content });
  };
  for (const [flipFlop, content] of test.init.entries()) add(netlist.flipFlops.names[flipFlop], -1, content);
  for (const [frame, contents] of test.frames.entries())
    for (const [column, input] of netlist.inputs.entries()) add(netlist.names[input], frame, contents[column]);
  return entries;
}

const blurStatus = (content: Content): CellStatus =>
  content === Blur.X ? 'x' : content === Blur.Mixed ? 'mixed' : 'undecided';

/** Judges what was found, cell by cell in the order of `findings`. */
export function reportsOf(
  netlist: Netlist,
  test: BoundTest,
  check: Check,
  findings: [number, Finding][],
): CellReport[] {
  const entries = check === 'init' ? entriesOf(netlist, test) : undefined;
  const holders = new Map<number, number[]>();
  for (const [cell, { content = 0 }] of findings)
    if (content >= 2 && (holders.get(content >> 1)?.length ?? 0) < 2)
      holders.set(content >> 1, [...(holders.get(content >> 1) ?? []), cell]);

  return findings.map(([cell, { content, frame: at, output }]): CellReport => {
    if (content === undefined) return { status: check === 'hold' ? 'ok' : 'missing' };
    const [value, frame] = [contentText(content, test), at === undefined ? undefined : at + 1];
    if (check === 'hold' && (content >= 0 || content === Blur.Mixed)) return { status: 'changed', value, frame };
    if (content < 2) return { status: content < 0 ? blurStatus(content) : 'constant', value, frame };
    if (output !== undefined)
      return { status: 'ok', value, output: netlist.names[output], frame, inverted: content !== test.init[cell] };
    // A name may be applied many times. Each gives the cell's value, and the latest before the write is its likely way in.
    const places = entries?.get(content >> 1) as Entry[];
    const entry = places.findLast((place) => place.frame <= (at ?? -1)) ?? places[0];
    const source = { input: entry.input, frame: entry.frame + 1 || undefined, inverted: entry.content !== content };
    const other = holders.get(content >> 1)?.find((holder) => holder !== cell);
    if (other === undefined) return { status: 'ok', value, ...source };
    return { status: 'duplicate', value, ...source, sameAs: netlist.flipFlops.names[other] };
  });
}
