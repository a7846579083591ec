import type { ReactNode } from 'react';
import { netsByName } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { hasValueBox, tagFigure } from '../../schematic/figure/figure.ts';
import type { Shape } from '../../schematic/figure/markup.ts';
import type { Painter } from '../../schematic/figure/paint.ts';
import { paintOf } from '../../schematic/figure/wire-paint.ts';
import type { DrawnNet } from '../../schematic/layout/drawing.ts';
import type { Sheet } from '../../schematic/layout/sheet.ts';
import { Net } from './Net.tsx';
import { toReact } from './shapes.ts';
import type { Stop } from './stops.ts';
import type { Folded } from './use-drawing.ts';

interface FrameProps {
  readonly netlist: Netlist;
  readonly sheet: Sheet;
  readonly folded?: Folded;
  readonly painter: Painter;
  readonly frame: number;
  readonly current: boolean;
  /** The id of the wire or the block that shows the selected net. */
  readonly selected?: string;
  readonly tabStop?: Stop;
  /** Whether a click on a value box does anything. */
  readonly cycles: boolean;
  /** Only the net in focus is described, for that is costly. */
  readonly dense: boolean;
  describe?(net: number, frame: number): string;
}

/** One frame of a drawing: the open blocks, the wires with their gates, the closed blocks, and the tags above all. */
export function Frame(props: FrameProps): ReactNode {
  const { netlist, sheet, folded, painter, frame, current, tabStop } = props;
  const { nets, parts, textSize } = sheet.drawing;
  const ids = netsByName(netlist);
  const tags: Shape[] = [];
  const wire = (net: DrawnNet): ReactNode => {
    const { classes, ...paint } = paintOf(net, ids, painter, frame);
    if (paint.tag) tags.push(tagFigure(net, paint.tag, textSize));
    const isStop = net.id === tabStop?.id;
    const initial = frame === 0 && hasValueBox(net, true);
    const view = {
      textSize,
      current,
      initial,
      selected: net.id === props.selected,
    };
    if (classes && folded)
      return <folded.Bus key={net.id} net={net} view={{ ...view, paint, classes }} tabStop={isStop} />;
    const id = isStop || !props.dense ? ids.get(net.name) : undefined;
    return (
      <Net
        key={net.id}
        {...paint}
        {...view}
        net={net}
        description={id === undefined ? undefined : props.describe?.(id, frame)}
        cycles={props.cycles}
        tabStop={isStop ? (tabStop.value ? 'value' : 'net') : undefined}
      />
    );
  };
  const blocks = (open: boolean): ReactNode =>
    parts.map(
      (placed) =>
        folded &&
        placed.part.block &&
        open === (placed.part.block.inside !== undefined) && (
          <folded.Block
            key={placed.part.id}
            {...{ netlist, placed, painter, frame, textSize, current }}
            unrolled={sheet.origins !== undefined}
            selected={placed.part.id === props.selected}
            tabStop={placed.part.id === tabStop?.id}
          />
        ),
    );
  return (
    <>
      {blocks(true)}
      {nets.map(wire)}
      {blocks(false)}
      {toReact({ tag: 'g', attributes: {}, children: tags })}
    </>
  );
}
