// The flags that name blocks and buses.
import { InputError, quoted } from '../base/errors.ts';
import { findNet, netsByName, positionsOf } from '../circuit/lookup.ts';
import type { Netlist } from '../circuit/netlist.ts';
import { NO_NET } from '../circuit/structure.ts';
import { Bundler, shownBuses } from '../schematic/blocks/bundles.ts';
import type { Folding } from '../schematic/blocks/fold.ts';
import { blocksOf, isDrawable, lineageOf } from '../schematic/blocks/tree.ts';
import { type WaveRow, waveRowsOf, wavesFor } from '../schematic/blocks/wave-rows.ts';

interface FoldingFlags {
  readonly open?: readonly string[];
  readonly inside?: string;
  readonly split?: readonly string[];
}

/** A block that is named opens together with those around it. */
export function foldingOf(netlist: Netlist, { open, inside, split }: FoldingFlags): Folding {
  if (!open && !inside && !split) return {};
  const { byPath } = blocksOf(netlist);
  const [paths, blocks] = [[...byPath.keys()], [...byPath.values()]];
  const lineages = (names: readonly string[]): string[] =>
    positionsOf(names, paths, 'block').flatMap((position) => {
      if (!isDrawable(blocks[position]))
        throw new InputError(`Block ${quoted(paths[position])} is too large to draw: choose a cone with --net NAME.`);
      return lineageOf(blocks[position]).map(({ path }) => path);
    });
  const says = (word: string, names?: readonly string[]): boolean => names?.join() === word;
  if (split && !says('all', split))
    positionsOf(
      split,
      shownBuses(netlist).map(({ name }) => name),
      'bus',
    );
  return {
    open: open && (says('none', open) ? [] : lineages(says('all', open) ? paths : open)),
    inside: inside && lineages([inside]).at(-1),
    split: says('all', split) ? 'all' : split,
  };
}

/** The net of this name, or the nets of the bus. */
export function netsCalled(netlist: Netlist, name: string): number[] {
  const bus = netsByName(netlist).has(name) ? undefined : shownBuses(netlist).find((one) => one.name === name);
  return bus ? bus.nets.filter((net) => net !== NO_NET) : [findNet(netlist, name)];
}

/** The rows of a timing diagram for these nets: each bus is one, unless it is split. */
export function rowsOf(netlist: Netlist, nets: Iterable<number>, { split }: FoldingFlags): WaveRow[] {
  const folding = foldingOf(netlist, { split });
  const bundler = new Bundler(netlist, new Set(folding.split));
  const single = (net: number): WaveRow => ({ name: netlist.names[net], label: netlist.names[net], nets: [net] });
  if (folding.split === 'all') return Array.from(nets, single);
  return waveRowsOf(netlist, wavesFor(netlist, nets)).flatMap((row) =>
    bundler.isSplit(row.nets) ? row.nets.map(single) : row,
  );
}
