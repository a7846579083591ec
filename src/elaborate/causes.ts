import { type Netlist, Role, type XSource } from '../circuit/netlist.ts';
import type { XSourceKind } from '../circuit/op.ts';

const CAUSES: Partial<Record<XSourceKind, string>> = {
  undriven: 'net that nothing drives',
  constant: 'explicit x',
  floating: 'floating net',
  contention: 'drivers that disagree',
};

/**
 * Gives each X source its cause, such as `division by zero`, and its place. `known` has the causes that the reader noted,
 * by the name of the net. `locate` gives the true place of a node's line, where that may lie outside the main `file`.
 */
export function withCauses(
  netlist: Netlist,
  known: ReadonlyMap<string, string>,
  file: string,
  locate = (line: number): XSource['place'] => (line > 0 ? { file, line } : undefined),
): Netlist {
  const { names, role, lines, cells, cellOf } = netlist;
  const causeOf = ({ node, kind }: XSource): string => {
    const cell = cells[cellOf[node]];
    if (cell?.symbol === 'memory')
      return cell.type === 'ROM' ? 'read of a word that the ROM lacks' : 'address out of range';
    if (cell && kind === 'black-box') return `black box ${cell.type}${cell.name ? `, instance ${cell.name}` : ''}`;
    if (cell && kind === 'constant') return `x from ${cell.type}`;
    return (role[node] === Role.Net ? known.get(names[node]) : undefined) ?? CAUSES[kind] ?? kind;
  };
  const xSources = netlist.xSources.map((source) => {
    if (source.cause || source.kind === 'race' || source.kind === 'oscillation') return source;
    const line = lines[source.node];
    return { ...source, cause: causeOf(source), place: line ? locate(line) : undefined };
  });
  return { ...netlist, file, xSources };
}
