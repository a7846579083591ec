import { InputError, quoted } from '../../base/errors.ts';
import { listed } from '../../base/wording.ts';
import { withBits } from '../../circuit/buses.ts';
import { allFaults, collapsedFaults, type Fault, findFaults } from '../../circuit/faults.ts';
import { canBeMarked, withXSources } from '../../circuit/graph.ts';
import { netsMatching } from '../../circuit/groups.ts';
import { findNet, flipFlopNamer, namesOf, netsByName, positionsOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { checkScan } from '../../circuit/observations.ts';
import { flag, type List, listOf, type Rules, type Several, severalOf, texts } from './options.ts';

export interface MarkOptions {
  /** Nets to cut from their drivers and make X sources. */
  readonly xNets?: List;
}

export interface ScanOptions {
  /** The scan flip-flops: `all`, `auto` for the file's scan cells, or their names. */
  readonly scan?: List;
}

export interface FaultListOptions {
  /** Take every fault, and not one of each class of equivalent faults. */
  readonly uncollapsed?: boolean;
  /** Take only these faults, such as `G8/0`. */
  readonly fault?: Several;
}

export const FAULT_LIST_RULES: Rules<FaultListOptions> = { uncollapsed: flag, fault: texts };

/** The nets that a list names, in which a bus or a stretch of one stands for its bits. */
export function netsNamed(netlist: Netlist, list: List): number[] {
  const named = listOf(list).flatMap((name) => {
    const nets = netsMatching(netlist, name);
    return nets.length > 0 ? nets : findNet(netlist, name);
  });
  return [...new Set(named)];
}

/** The positions of the inputs that a list names, in which a bus stands for its bits. */
export function inputsNamed(netlist: Netlist, list: List = []): number[] {
  const inputs = namesOf(netlist, netlist.inputs);
  return [...new Set(positionsOf(withBits(listOf(list), inputs), inputs, 'input'))];
}

export function markedNetlist(netlist: Netlist, names: List = []): Netlist {
  const nets = netsNamed(netlist, names);
  const clock = nets.find((net) => !canBeMarked(netlist, net));
  if (clock !== undefined)
    throw new InputError(
      `Net ${quoted(netlist.names[clock])} carries a clock, so it cannot be made an X source here. Drive it with an X in the file.`,
    );
  return withXSources(netlist, nets);
}

export function chosenFaults(netlist: Netlist, { fault, uncollapsed }: FaultListOptions): readonly Fault[] {
  if (fault !== undefined) return findFaults(netlist, [...new Set(severalOf(fault))]);
  return uncollapsed ? allFaults(netlist) : collapsedFaults(netlist);
}

/** The indices of the flip-flops that `--scan` names, ascending. */
export function scanSet(netlist: Netlist, list: List = []): number[] {
  const scan = flipFlopsNamed(netlist, list);
  checkScan(netlist, scan);
  return scan;
}

function flipFlopsNamed(netlist: Netlist, list: List): number[] {
  const { flipFlops } = netlist;
  const names = listOf(list);
  const all = [...flipFlops.names.keys()];
  if (names.length === 1 && names[0] === 'all') return all;
  if (names.length === 1 && !flipFlops.names.includes(names[0])) {
    if (names[0] === 'auto') return all.filter((index) => flipFlops.scannable[index]);
    if (names[0] === 'none') return [];
  }
  return [
    ...new Set(positionsOf(withBits(names, flipFlops.names).map(flipFlopNamer(netlist)), flipFlops.names, 'flip-flop')),
  ].sort((a, b) => a - b);
}

/** The netlist with a saved document's X sources. A name that an older reader made up may be gone. */
export function withSavedSources(netlist: Netlist, names: readonly string[], warn: (reason: string) => void): Netlist {
  const lostSources = names.filter((name) => !netsByName(netlist).has(name));
  const marked = markedNetlist(
    netlist,
    names.filter((name) => !lostSources.includes(name)),
  );
  if (lostSources.length === 0) return marked;
  warn(`The document marks ${listed(lostSources)} as X, but the circuit has no such net.`);
  return { ...marked, lostSources };
}
