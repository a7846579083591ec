// What an X source is. Why, the story, triage and verify all ask here, so they cannot disagree. A record holds facts
// alone, and wording.ts makes phrases of them.
import { busName } from '../buses.ts';
import { flipFlopOfNode, isHiddenState } from '../lookup.ts';
import { type Netlist, perNetlist } from '../netlist.ts';
import { Op, type XSourceKind } from '../op.ts';
import { stateName } from '../written.ts';

/** A `flip-flop`, `latch` or `memory` is unknown by its initial value. `power-up` is that of a loop of gates. */
export type SourceKind = 'input' | 'flip-flop' | 'latch' | 'memory' | 'power-up' | XSourceKind;

export interface FileLine {
  /** As the reader was given it. Absent for the formats that have only one file and give no causes, such as `.bench`. */
  readonly file?: string;
  readonly line?: number;
}

/** A place where unknowns enter. It is plain data, so it passes from a worker as it is. */
export interface SourceRecord extends FileLine {
  readonly kind: SourceKind;
  readonly node: number;
  /** Of the net, the flip-flop or the memory bit. */
  readonly name: string;
  /** For a memory bit, the name of its memory. */
  readonly memory?: string;
  /** What the file says beyond `kind`, such as `division by zero` or `black box PLL`. It never holds the place. */
  readonly cause?: string;
  /** When the unknown enters, counted from 0. Absent where the record stands for all frames, and for an initial value. */
  readonly frame?: number;
}

const xSourcesByNode = perNetlist(
  ({ xSources, recorded = [] }) => new Map([...xSources, ...recorded].map((source) => [source.node, source])),
);

/** The record of an input, a bit of state or one of the netlist's `xSources`, for the unknown that enters in `frame`. */
export function sourceAt(netlist: Netlist, node: number, frame?: number): SourceRecord {
  const name = sourceName(netlist, node);
  const listed = xSourcesByNode(netlist).get(node);
  const common = { node, name, ...(listed?.place ?? placeOf(netlist, node)) };
  if (netlist.op[node] === Op.State) {
    if (isHiddenState(netlist, node)) return { ...common, kind: 'power-up' };
    const symbol = netlist.cells[netlist.cellOf[node]]?.symbol;
    if (symbol === 'memory') return { ...common, kind: 'memory', memory: busName(busName(name)) };
    return { ...common, kind: symbol === 'latch' ? 'latch' : 'flip-flop' };
  }
  // The unknown that settles a loop's races also chooses the state that it starts in.
  if (listed?.kind === 'race' && frame === 0) return { ...common, kind: 'power-up' };
  return { ...common, kind: listed?.kind ?? 'input', cause: listed?.cause, frame };
}

/** The name of the flip-flop or memory bit whose state a node is, or else that of its net. */
export const sourceName = (netlist: Netlist, node: number): string =>
  netlist.op[node] === Op.State ? stateName(netlist, flipFlopOfNode(netlist)[node]) : netlist.names[node];

/** Where the design's files define a node. */
export function placeOf({ file, lines, owner, origins }: Netlist, node: number): FileLine {
  const defined = origins?.others.has(node) || (lines[node] && !origins?.others.has(owner[node])) ? node : owner[node];
  return origins?.others.get(defined) ?? (lines[defined] > 0 ? { file, line: lines[defined] } : {});
}
