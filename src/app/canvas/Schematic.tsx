import { type KeyboardEvent, type PointerEvent, type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { netsByName } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { hasValueBox, headOf, panelFigure, tagFigure } from '../../schematic/figure/figure.ts';
import type { Shape } from '../../schematic/figure/markup.ts';
import type { Painter } from '../../schematic/figure/paint.ts';
import { FIGURE_STYLE } from '../../schematic/figure/style.ts';
import { grown, moved } from '../../schematic/geometry.ts';
import type { Drawing, DrawnNet } from '../../schematic/layout/drawing.ts';
import { type FrameRange, sheetOf } from '../../schematic/layout/sheet.ts';
import { textSize } from '../../schematic/symbols/glyph.ts';
import { Legend } from './Legend.tsx';
import { Net } from './Net.tsx';
import { useOnShow } from './on-show.ts';
import { toReact } from './shapes.ts';
import { type Stop, stopAfterKey, stopAt } from './stops.ts';
import { useDrawing } from './use-drawing.ts';
import { useViewport } from './use-viewport.ts';
import { ZOOM_STEP, ZoomButtons } from './ZoomButtons.tsx';
import './canvas.css';

export { warmUpLayout } from './layout-worker.ts';

export interface SchematicProps {
  readonly netlist: Netlist;
  /** A new function whenever values change. It never moves the layout. */
  readonly painter: Painter;
  /** The frame on show, from 0. */
  readonly frame: number;
  /** Frames side by side, with flip-flops as wires between them. */
  readonly unrolled?: FrameRange;
  /** A net in `frame`, which is brought into view. */
  readonly selected?: number;
  /** Only the cones of these nets are drawn; for an empty list, that of the first output. */
  readonly roots?: readonly number[];
  /** A click on a net whose driver the cones leave out. */
  onExpand?(net: number): void;
  /** A click on a wire or a gate, or on empty space. */
  onSelect?(net: number | undefined, frame: number): void;
  /** A click on the value box of an input, or of a flip-flop in the first frame. */
  onCycle?(net: number, frame: number): void;
  /** A net's accessible name and tooltip. */
  describe?(net: number, frame: number): string;
  /** Large labels and thick wires. */
  readonly large?: boolean;
  /** SVG to lay over the drawing, in its coordinates, for editing it. An edit then moves as little as it can. */
  handles?(drawing: Drawing): ReactNode;
  /** Overlays. */
  readonly children?: ReactNode;
}

/** With more nets than this, dots are square and only the net in focus is described, for both are costly. */
const MANY_NETS = 200;

export function Schematic(props: SchematicProps): ReactNode {
  const { netlist, painter, frame, roots, selected, onCycle, describe, handles, large = false } = props;
  const request = { netlist, roots, large, unrolled: !!props.unrolled, steady: !!handles };
  const { drawing, unrolled, pending, failed } = useDrawing(request);
  // The last drawing stays until the next is ready, so it may be unrolled when the props no longer are.
  const lastRange = useRef<FrameRange>({ first: frame, count: 1 });
  lastRange.current = props.unrolled ?? lastRange.current;
  const { first, count } = unrolled ? lastRange.current : { first: frame, count: 1 };
  const sheet = useMemo(() => drawing && sheetOf(drawing, unrolled ? count : undefined), [drawing, unrolled, count]);
  const maxScale = large ? 2.6 : 1.7;
  const { surface, panned, scaled, viewport } = useViewport(sheet, maxScale, frame - first);
  const fitAll = (): void => sheet && viewport.current?.fit(sheet.bounds, maxScale);
  useEffect(
    () => useOnShow.setState({ drawing, unrolled: unrolled ? { first, count } : undefined }),
    [drawing, unrolled, first, count],
  );
  const ids = netsByName(netlist);
  const drawn = useMemo(() => new Map(drawing?.nets.map((net) => [net.name, net])), [drawing]);
  const selectedNet = selected === undefined ? undefined : drawn.get(netlist.names[selected]);

  const [visited, setVisited] = useState<Stop>();
  const stopNet = (visited && drawn.get(visited.net)) ?? selectedNet ?? drawing?.nets[0];
  const stopFrame = visited && visited.frame >= first && visited.frame < first + count ? visited.frame : frame;
  const onValue = !!(onCycle && visited?.value && stopNet && hasValueBox(stopNet, stopFrame === 0));
  const tabStop = stopNet && { net: stopNet.name, frame: stopFrame, value: onValue };
  const takesFocus = useRef(false);
  useEffect(() => {
    if (takesFocus.current)
      scaled.current?.querySelector<SVGElement>('.net [tabindex="0"]')?.focus({ preventScroll: true });
    takesFocus.current = false;
  });

  const reveal = (net: DrawnNet | undefined, inFrame: number): void => {
    if (net && sheet) viewport.current?.reveal(moved(headOf(net), { x: (inFrame - first) * sheet.stride, y: 0 }));
  };
  // biome-ignore lint/correctness/useExhaustiveDependencies: only a new selection moves the view, not a new drawing of it
  useEffect(() => reveal(selectedNet, frame), [selectedNet?.name, frame - first]);

  const activate = (stop: Stop | undefined): void => {
    const id = stop && ids.get(stop.net);
    if (!stop || id === undefined) props.onSelect?.(undefined, frame);
    else if (stop.value) onCycle?.(id, stop.frame);
    else if (drawn.get(stop.net)?.driver.part.symbol === 'stub' && props.onExpand) props.onExpand(id);
    else props.onSelect?.(id, stop.frame);
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const from = stopAt(event.target);
    if (!from || !drawing || event.ctrlKey || event.metaKey) return;
    const to = stopAfterKey(event.key, from, drawing, !!onCycle);
    if (to) {
      takesFocus.current = true;
      setVisited(to);
      reveal(drawn.get(to.net), to.frame);
    } else if (event.key === 'Enter') activate(from);
    else if (event.key === '+' || event.key === '=') viewport.current?.zoomBy(ZOOM_STEP);
    else if (event.key === '-') viewport.current?.zoomBy(1 / ZOOM_STEP);
    else if (event.key === '0') fitAll();
    else return;
    event.preventDefault();
    event.stopPropagation();
  };

  const showTooltip = ({ target, currentTarget }: PointerEvent<HTMLElement>): void => {
    const stop = stopAt(target);
    const id = stop && ids.get(stop.net);
    if (!stop || id === undefined) currentTarget.removeAttribute('title');
    else currentTarget.title = stop.value ? 'Click to change: 0, 1, X' : (describe?.(id, stop.frame) ?? stop.net);
  };

  const dense = drawn.size * count > MANY_NETS;
  const frames = Array.from({ length: count }, (_, i) => first + i);
  const place = (at: number): string => `translate(${(at - first) * (sheet?.stride ?? 0)} 0)`;
  const netIn = (net: DrawnNet, at: number, textSize: number, tags: Shape[]): ReactNode => {
    const id = ids.get(net.name);
    const paint = id === undefined ? {} : painter(id, at);
    if (paint.tag) tags.push(tagFigure(net, paint.tag));
    const isStop = net.name === tabStop?.net && at === tabStop.frame;
    const described = id !== undefined && (isStop || !dense);
    return (
      <Net
        key={net.name}
        {...paint}
        net={net}
        textSize={textSize}
        current={at === frame}
        initial={at === 0 && hasValueBox(net, true)}
        carry={at > first ? sheet?.carries.get(net.name) : undefined}
        selected={net === selectedNet && at === frame}
        description={described ? describe?.(id, at) : undefined}
        cycles={!!onCycle}
        tabStop={isStop ? (onValue ? 'value' : 'net') : undefined}
      />
    );
  };
  const frameAt = (at: number): ReactNode => {
    const tags: Shape[] = [];
    const nets = drawing?.nets.map((net) => netIn(net, at, drawing.textSize, tags));
    return (
      <g key={at - first} transform={place(at)} data-frame={at}>
        {nets}
        {toReact({ tag: 'g', attributes: {}, children: tags })}
      </g>
    );
  };

  return (
    <div className={large ? 'canvas canvas-large' : 'canvas'} aria-busy={pending}>
      <style href="figure" precedence="low">
        {FIGURE_STYLE}
      </style>
      {/* biome-ignore lint/a11y/useSemanticElements: a fieldset is for forms, and this is a group of shapes */}
      <div
        ref={surface}
        className="canvas-surface"
        role="group"
        aria-label="Schematic. The up and down arrow keys move between nets."
        onClick={(event) => activate(stopAt(event.target))}
        onKeyDown={onKeyDown}
        onFocus={(event) => setVisited(stopAt(event.target) ?? visited)}
        onPointerOver={showTooltip}
      >
        <div ref={panned} className="canvas-layer">
          <svg className={dense ? 'figure dense' : 'figure'} role="presentation">
            <g ref={scaled} className={drawing && drawing.textSize > textSize() ? 'large' : undefined}>
              {/* Chromium lists the area of each shape that takes touches, in every frame of a pan, unless one covers it. */}
              {sheet && <rect className="ground" {...grown(sheet.bounds, 200)} />}
              {frames.map(
                (at) =>
                  sheet?.panel && (
                    <g key={at} transform={place(at)}>
                      {toReact(panelFigure(sheet.panel, at, at === frame))}
                    </g>
                  ),
              )}
              {frames.map(frameAt)}
              {drawing && !unrolled && handles?.(drawing)}
            </g>
          </svg>
        </div>
      </div>
      <p className="canvas-status" role="status">
        {pending && <span className="canvas-waiting">Laying out…</span>}
        {failed && <span>This circuit could not be laid out. Its values are still computed.</span>}
      </p>
      <div className="canvas-footer">
        <Legend />
        <ZoomButtons onZoom={(factor) => viewport.current?.zoomBy(factor)} onFit={fitAll} />
      </div>
      {props.children}
    </div>
  );
}
