// A dump records what the world around a design did: what its black boxes gave, and what drove its released inout ports.
import type { Netlist, XSource } from './netlist.ts';
import { Op } from './op.ts';

/** Whether the value of an X source is decided outside the design. Its net then shows that value. */
export function isOutside({ cells, cellOf, names, inouts }: Netlist, { node, kind }: XSource): boolean {
  if (kind === 'floating') return inouts?.includes(names[node]) === true;
  return kind === 'black-box' && (cells[cellOf[node]]?.symbol ?? kind) === kind;
}

/** The netlist in which those of `names` that are such sources are further inputs. Node ids stay. */
export function withRecordedSources(netlist: Netlist, names: readonly string[] = []): Netlist {
  const wanted = new Set(names);
  const isRecorded = (source: XSource): boolean => wanted.has(netlist.names[source.node]) && isOutside(netlist, source);
  const recorded = netlist.xSources.filter(isRecorded);
  if (recorded.length === 0) return netlist;
  const op = netlist.op.slice();
  for (const { node } of recorded) op[node] = Op.Input;
  const inputs = Int32Array.from([...netlist.inputs, ...recorded.map(({ node }) => node)]);
  return { ...netlist, op, inputs, recorded, xSources: netlist.xSources.filter((source) => !isRecorded(source)) };
}
