// What only a circuit with blocks or buses needs. It loads on demand, before such a circuit is drawn.
import { memo, type ReactNode, useMemo } from 'react';
import type { Netlist } from '../../circuit/netlist.ts';
import { describeHoldings, holdingsOf } from '../../schematic/blocks/holdings.ts';
import { blockFigure } from '../../schematic/figure/block.ts';
import { type BusView, busFigure } from '../../schematic/figure/bus.ts';
import { describeValue } from '../../schematic/figure/bus-value.ts';
import { tagFigure } from '../../schematic/figure/figure.ts';
import type { Painter } from '../../schematic/figure/paint.ts';
import type { DrawnNet, PlacedPart } from '../../schematic/layout/drawing.ts';
import type { BlockFace } from '../../schematic/parts.ts';
import { toReact } from './shapes.ts';

export { layOutAhead, layOutFolded } from '../../schematic/blocks/first-view.ts';
export { Signposts } from './Signposts.tsx';

interface BlockProps {
  readonly netlist: Netlist;
  readonly placed: PlacedPart;
  readonly painter: Painter;
  readonly frame: number;
  readonly unrolled: boolean;
  readonly textSize: number;
  readonly current: boolean;
  readonly selected: boolean;
  readonly tabStop: boolean;
}

export const Block = memo(function Block({
  netlist,
  placed,
  painter,
  frame,
  unrolled,
  ...view
}: BlockProps): ReactNode {
  const { path, type, inside } = placed.part.block as BlockFace;
  const holdings = useMemo(
    () => (inside ? undefined : holdingsOf(netlist, path, painter, frame, unrolled)),
    [netlist, path, inside, painter, frame, unrolled],
  );
  const control = {
    role: 'button',
    tabIndex: view.tabStop ? 0 : -1,
    'data-stop': placed.part.id,
    'aria-expanded': String(!holdings),
    'aria-label': `Block ${path}${type && ` (${type})`}. ${holdings ? describeHoldings(holdings) : ''}`.trim(),
  };
  return (
    <>
      {toReact(blockFigure(placed, { ...view, holdings, control }))}
      {holdings?.tag && toReact(tagFigure({ driver: placed, outlet: 0 }, holdings.tag, view.textSize))}
    </>
  );
});

export function Bus({
  net,
  view,
  tabStop,
}: {
  readonly net: DrawnNet;
  readonly view: BusView;
  readonly tabStop: boolean;
}): ReactNode {
  const control = {
    role: 'button',
    tabIndex: tabStop ? 0 : -1,
    'data-stop': net.id,
    'aria-haspopup': 'dialog',
    'aria-label': `Bus ${net.bundle?.label}, ${view.classes.length} bits: ${describeValue(view.classes)}`,
  };
  return toReact(busFigure(net, { ...view, controls: { net: control } }));
}
