import { variableOf } from '../../base/literal.ts';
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

/** Where a test applies each unknown. A place is a position in the initial state followed by all the input vectors. */
class Entries {
  private readonly contents: Int32Array;
  /** By unknown its last place, and by place the one before with the same unknown, or -1. */
  private readonly last: Int32Array;
  private readonly earlier: Int32Array;

  constructor(
    private readonly netlist: Netlist,
    private readonly test: BoundTest,
  ) {
    const width = netlist.inputs.length;
    this.contents = new Int32Array(test.init.length + width * test.frames.length);
    this.contents.set(test.init);
    for (const [frame, row] of test.frames.entries())
      this.contents.set(row.subarray(0, width), test.init.length + width * frame);
    this.last = new Int32Array(test.unknowns.length + 1).fill(-1);
    this.earlier = this.contents.map((content, place) => {
      const before = this.last[variableOf(content)];
      this.last[variableOf(content)] = place;
      return before;
    });
  }

  /** Each use of a name gives the cell's value, and the latest within the first `frames` is its likely way in. */
  wayIn(content: Content, frames: number): Pick<CellReport, 'input' | 'frame' | 'inverted'> {
    const { inputs, names, flipFlops } = this.netlist;
    const start = this.test.init.length;
    let place = this.last[variableOf(content)];
    while (place >= start + inputs.length * frames && this.earlier[place] >= 0) place = this.earlier[place];
    const inverted = this.contents[place] !== content;
    if (place < start) return { input: flipFlops.names[place], inverted };
    const frame = Math.floor((place - start) / inputs.length) + 1;
    return { input: names[inputs[(place - start) % inputs.length]], frame, inverted };
  }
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
  const entries = new Entries(netlist, test);
  /** By unknown, the first and the last cell that has it. */
  const [first, last] = [0, 1].map(() => new Int32Array(test.unknowns.length + 1).fill(-1));
  for (const [cell, { content = 0 }] of findings) {
    if (content < 2) continue;
    if (first[variableOf(content)] < 0) first[variableOf(content)] = cell;
    last[variableOf(content)] = cell;
  }

  return findings.map(([cell, { content, frame: at, output }]): CellReport => {
    if (content === undefined) return { status: check === 'hold' ? 'ok' : 'missing' };
    const [value, frame] = [contentText(content, test), at === undefined ? undefined : at + 1];
    if (check === 'hold' && (content >= 0 || content === Blur.Mixed)) return { status: 'changed', value, frame };
    if (content < 2) return { status: content < 0 ? blurStatus(content) : 'constant', value, frame };
    if (output !== undefined)
      return { status: 'ok', value, output: netlist.names[output], frame, inverted: content !== test.init[cell] };
    const way = entries.wayIn(content, frame ?? 0);
    const other = (first[variableOf(content)] === cell ? last : first)[variableOf(content)];
    const sameAs = other === cell ? undefined : netlist.flipFlops.names[other];
    const status = other === cell ? 'ok' : 'duplicate';
    return { status, value, input: way.input, frame: way.frame, inverted: way.inverted, sameAs };
  });
}
