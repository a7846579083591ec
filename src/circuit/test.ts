import type { Netlist } from './netlist.ts';
import { Op, type XSourceKind } from './op.ts';

/**
 * A test is an initial state and an input vector for each frame. Each entry is 0, 1, `X`, or a named unknown:
 * `namedEntry(k)` stands for `names[k]`, and its lowest bit negates it.
 */
export interface Test {
  /** An entry for each flip-flop. Without it, the netlist's own initial values hold. */
  readonly init?: Int32Array;
  /** For each frame, an entry for each input. */
  readonly frames: readonly Int32Array[];
  readonly names: readonly string[];
}

export const X = 2;

export const namedEntry = (index: number): number => 4 + 2 * index;

/** An entry as a pattern file spells it. */
export function entryText(entry: number, names: readonly string[]): string {
  if (entry < namedEntry(0)) return '01XX'[entry];
  return `${entry & 1 ? '~' : ''}${names[(entry >> 1) - 2]}`;
}

/** One of a test's independent unknowns, and where it first enters the circuit. */
export interface Unknown {
  readonly kind: 'input' | 'state' | XSourceKind;
  readonly node: number;
  /** Counted from 0, as everywhere below the user interface. */
  readonly frame: number;
  /** Set for a named unknown, which may enter in other places too. */
  readonly name?: string;
}

/**
 * A test whose unknowns are numbered, so that all engines, and the good and the faulty circuit, mean the same by
 * "unknown k". Its entries are 0, 1, or `unknownEntry(k)`, whose lowest bit negates it.
 */
export interface BoundTest {
  readonly unknowns: readonly Unknown[];
  /** An entry for each flip-flop. */
  readonly init: Int32Array;
  /** For each frame, an entry for each input and then for each of the netlist's X sources. */
  readonly frames: readonly Int32Array[];
}

export const unknownEntry = (index: number): number => 2 + 2 * index;

export const unknownOfEntry = (entry: number): number => (entry >> 1) - 1;

/** Numbers the unknowns in order of entry: the initial state's, then each frame's. */
export function bindTest(netlist: Netlist, test: Test): BoundTest {
  const { inputs, xSources, flipFlops, op } = netlist;
  const unknowns: Unknown[] = [];
  const named: number[] = [];
  const add = (unknown: Unknown): number => unknownEntry(unknowns.push(unknown) - 1);
  const bind = (entry: number, kind: 'input' | 'state', node: number, frame: number): number => {
    if (entry < X) return entry;
    // A net that was marked as an X source ignores the test.
    if (op[node] === Op.Unknown) return 0;
    if (entry < namedEntry(0)) return add({ kind, node, frame });
    const index = (entry >> 1) - 2;
    named[index] ??= add({ kind, node, frame, name: test.names[index] });
    return named[index] ^ (entry & 1);
  };
  const given = test.init ?? flipFlops.initial;
  const init = flipFlops.state.map((node, i) => bind(given[i], 'state', node, 0));
  const frames = test.frames.map((vector, frame) => {
    const entries = new Int32Array(inputs.length + xSources.length);
    for (let i = 0; i < inputs.length; i++)
      entries[i] = vector[i] < X ? vector[i] : bind(vector[i], 'input', inputs[i], frame);
    for (let i = 0; i < xSources.length; i++) entries[inputs.length + i] = add({ ...xSources[i], frame });
    return entries;
  });
  return { unknowns, init, frames };
}
