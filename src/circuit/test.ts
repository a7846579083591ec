import { type Netlist, Op, type XSourceKind } from './netlist.ts';

/**
 * A test is an initial state and an input vector for each frame. Each cell is 0, 1, `X`, or a named unknown:
 * `namedCell(k)` stands for `names[k]`, and its lowest bit negates it.
 */
export interface Test {
  /** A cell for each flip-flop. Without it, the netlist's own initial values hold. */
  readonly init?: Int32Array;
  /** For each frame, a cell for each input. */
  readonly frames: readonly Int32Array[];
  readonly names: readonly string[];
}

export const X = 2;

export const namedCell = (index: number): number => 4 + 2 * index;

/** A cell as a pattern file spells it. */
export function cellText(cell: number, names: readonly string[]): string {
  if (cell < namedCell(0)) return '01XX'[cell];
  return `${cell & 1 ? '~' : ''}${names[(cell >> 1) - 2]}`;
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
 * "unknown k". Its cells are 0, 1, or `unknownCell(k)`, whose lowest bit negates it.
 */
export interface BoundTest {
  readonly unknowns: readonly Unknown[];
  /** A cell for each flip-flop. */
  readonly init: Int32Array;
  /** For each frame, a cell for each input and then for each of the netlist's X sources. */
  readonly frames: readonly Int32Array[];
}

export const unknownCell = (index: number): number => 2 + 2 * index;

export const unknownOfCell = (cell: number): number => (cell >> 1) - 1;

/** Numbers the unknowns in order of entry: the initial state's, then each frame's. */
export function bindTest(netlist: Netlist, test: Test): BoundTest {
  const { inputs, xSources, flipFlops, op } = netlist;
  const unknowns: Unknown[] = [];
  const named: number[] = [];
  const add = (unknown: Unknown): number => unknownCell(unknowns.push(unknown) - 1);
  const bind = (cell: number, kind: 'input' | 'state', node: number, frame: number): number => {
    if (cell < X) return cell;
    // A net that was marked as an X source ignores the test.
    if (op[node] === Op.Unknown) return 0;
    if (cell < namedCell(0)) return add({ kind, node, frame });
    const index = (cell >> 1) - 2;
    named[index] ??= add({ kind, node, frame, name: test.names[index] });
    return named[index] ^ (cell & 1);
  };
  const given = test.init ?? flipFlops.initial;
  const init = flipFlops.state.map((node, i) => bind(given[i], 'state', node, 0));
  const frames = test.frames.map((vector, frame) => {
    const cells = new Int32Array(inputs.length + xSources.length);
    for (let i = 0; i < inputs.length; i++)
      cells[i] = vector[i] < X ? vector[i] : bind(vector[i], 'input', inputs[i], frame);
    for (let i = 0; i < xSources.length; i++) cells[inputs.length + i] = add({ ...xSources[i], frame });
    return cells;
  });
  return { unknowns, init, frames };
}
