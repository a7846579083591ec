import {
  type KeyboardEvent,
  lazy,
  type MouseEvent,
  type PointerEvent,
  type ReactNode,
  Suspense,
  useEffect,
  useMemo,
  useRef,
  useState,
} from 'react';
import { netsByName } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Places } from '../../document/places.ts';
import type { Folding } from '../../schematic/blocks/fold.ts';
import { blocksOf, lineageOf } from '../../schematic/blocks/tree.ts';
import { hasValueBox, headOf } from '../../schematic/figure/figure.ts';
import type { Painter } from '../../schematic/figure/paint.ts';
import { FIGURE_STYLE } from '../../schematic/figure/style.ts';
import { grown, moved } from '../../schematic/geometry.ts';
import { type Drawing, openBlocks, wireShowing } from '../../schematic/layout/drawing.ts';
import { type FrameRange, originOf, sheetOf } from '../../schematic/layout/sheet.ts';
import { textSize } from '../../schematic/symbols/glyph.ts';
import { Frame } from './Frame.tsx';
import { useOnShow } from './on-show.ts';
import { cyclesIn, type Stop, stopAfterKey, stopAt } from './stops.ts';
import { useDrawing } from './use-drawing.ts';
import { Legend } from './view/Legend.tsx';
import { useRoom } from './view/use-room.ts';
import { useViewport } from './view/use-viewport.ts';
import { ZOOM_STEP, ZoomButtons } from './view/ZoomButtons.tsx';
import './canvas.css';

export { warmUpLayout } from './layout-worker.ts';

const BusCard = lazy(() => import('./BusCard.tsx'));

export interface SchematicProps {
  readonly netlist: Netlist;
  /** A new function whenever values change. It never moves the layout. */
  readonly painter: Painter;
  /** The frame on show, from 0. */
  readonly frame: number;
  /** Frames side by side: those that have values, and how many there are if they are the timeline's. */
  readonly unrolled?: FrameRange & { readonly length?: number; readonly allOpen?: boolean };
  /** A net in `frame`, which is brought into view. */
  readonly selected?: number;
  /** Only the cones of these nets are drawn; for an empty list, that of the first output. */
  readonly roots?: readonly number[];
  /** Only the drivers of these nets are drawn. */
  readonly window?: ReadonlySet<number>;
  /** Which blocks are open, and which buses split. Without it, every gate and net is drawn by itself. */
  readonly folding?: Folding;
  /** Where the parts were put by hand. */
  readonly places?: Places;
  /** A click on a block, with the paths of those that are open now. */
  onToggle?(path: string, open: readonly string[]): void;
  /** The wish to step into a block, or with '' out to the whole circuit. */
  onEnter?(path: string): void;
  /** Changes when another document comes on show. */
  readonly opened?: number;
  /** A net has been selected that no wire shows. */
  onHidden?(open: readonly string[]): void;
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
  /** SVG to lay over the drawing, in its coordinates, for editing it. An edit then moves no part. */
  handles?(drawing: Drawing): ReactNode;
  /** Overlays. */
  readonly children?: ReactNode;
}

/** With more nets than this, dots are square and only the net in focus is described, for both are costly. */
const MANY_NETS = 200;

const BUTTON_TITLES: Readonly<Record<string, string>> = {
  open: 'Open this block. With Shift, step into it.',
  close: 'Close this block',
  enter: 'Step into this block',
};

export function Schematic(props: SchematicProps): ReactNode {
  const {
    netlist,
    painter,
    frame,
    roots,
    folding,
    places,
    selected,
    onCycle,
    describe,
    handles,
    large = false,
  } = props;
  const surface = useRef<HTMLDivElement>(null);
  const isUnrolled = !!props.unrolled;
  const room = useRoom(
    surface,
    useMemo(() => [netlist, large, isUnrolled], [netlist, large, isUnrolled]),
  );
  const request = { netlist, roots, folding, places, room, large, unrolled: isUnrolled, steady: !!handles };
  const { drawing, folded, unrolled, pending, failed } = useDrawing({ ...request, window: props.window });
  // The last drawing stays until the next is ready, so it may be unrolled when the props no longer are.
  const { first, count, length, allOpen } = props.unrolled ?? { first: frame, count: 1 };
  const strip = useMemo(
    () =>
      drawing &&
      unrolled?.stripOf(netlist, drawing, { range: { first, count }, frame, room: allOpen ? undefined : room, length }),
    [drawing, unrolled, netlist, first, count, frame, room, length, allOpen],
  );
  const sheet = useMemo(() => strip ?? (drawing && sheetOf(drawing)), [strip, drawing]);
  const frames = [...(strip?.origins?.keys() ?? [frame])];
  const maxScale = large ? 2.6 : (handles ? 16 : 22) / (drawing?.textSize ?? textSize());
  const [toggled, setToggled] = useState<string>();
  const { panned, scaled, viewport } = useViewport(surface, sheet, room, maxScale, frame, toggled, !!handles);
  const fitAll = (): void => sheet && viewport.current?.fit(sheet.bounds, maxScale);
  useEffect(() => {
    const slots = strip?.slots.filter(({ frame: at }) => at >= first && at < first + count);
    if (!pending)
      useOnShow.setState({ drawing, room, unrolled: slots && { first: slots[0].frame, count: slots.length } });
  }, [pending, drawing, room, strip, first, count]);
  const ids = netsByName(netlist);
  const wires = useMemo(() => new Map(drawing?.nets.map((net) => [net.id, net])), [drawing]);
  const blocks = useMemo(
    () => new Map(drawing?.parts.filter(({ part }) => part.block).map((placed) => [placed.part.id, placed])),
    [drawing],
  );
  const selectedName = selected === undefined ? undefined : netlist.names[selected];
  const selectedWire = useMemo(
    () => (drawing && selectedName !== undefined ? wireShowing(drawing, selectedName) : undefined),
    [drawing, selectedName],
  );
  const around =
    selected !== undefined && !selectedWire && blocks.size > 0 ? lineageOf(blocksOf(netlist).blockOf(selected)) : [];
  const selectedId = selectedWire?.id ?? around.map(({ path }) => `block ${path}`).findLast((id) => blocks.has(id));

  // Each selection is uncovered once, so that its block can be closed again. One that comes with a document's own choice
  // of blocks has had its turn.
  const uncovered = useRef<string>(undefined);
  // biome-ignore lint/correctness/useExhaustiveDependencies: only for each document
  useEffect(() => {
    uncovered.current = folding?.open ? selectedName : undefined;
  }, [props.opened]);
  useEffect(() => {
    if (pending || !drawing || uncovered.current === selectedName) return;
    uncovered.current = selectedName;
    if (selectedName !== undefined && !selectedWire && !roots) props.onHidden?.(openBlocks(drawing));
  });

  const [visited, setVisited] = useState<Stop>();
  const stopId = [visited?.id, selectedId, drawing?.nets[0]?.id].find(
    (id) => id !== undefined && (wires.has(id) || blocks.has(id)),
  );
  const stopFrame = visited && frames.includes(visited.frame) ? visited.frame : frame;
  const stopWire = wires.get(stopId ?? '');
  const onValue = !!(onCycle && visited?.value && stopWire && cyclesIn(stopWire, stopFrame));
  const tabStop = stopId === undefined ? undefined : { id: stopId, frame: stopFrame, value: onValue };
  const takesFocus = useRef(false);
  useEffect(() => {
    if (!takesFocus.current || pending) return;
    scaled.current?.querySelector<SVGElement>('[data-frame] [tabindex="0"]')?.focus({ preventScroll: true });
    takesFocus.current = false;
  });

  const reveal = (id: string | undefined = '', inFrame = frame): void => {
    const wire = wires.get(id);
    const box = wire ? headOf(wire) : blocks.get(id);
    if (handles && wire && drawing?.paper) viewport.current?.include(wire.driver);
    else if (box && sheet) viewport.current?.reveal(moved(box, originOf(sheet, inFrame)));
  };
  // biome-ignore lint/correctness/useExhaustiveDependencies: only a new selection moves the view, not a new drawing of it
  useEffect(() => reveal(selectedWire?.id), [selectedWire?.name]);

  const [inspected, setInspected] = useState<Stop>();
  const inspectedWire = wires.get(inspected?.id ?? '');
  const inspectedFrame = inspected && frames.includes(inspected.frame) ? inspected.frame : frame;
  const closeCard = (): void => {
    takesFocus.current = true;
    setInspected(undefined);
  };

  const activate = (stop: Stop | undefined, enters: boolean): void => {
    const [wire, block] = [wires.get(stop?.id ?? ''), blocks.get(stop?.id ?? '')?.part.block];
    const id = wire && ids.get(wire.name);
    setInspected(wire?.bundle && stop);
    if (stop && block && drawing) {
      takesFocus.current = true;
      setVisited(stop);
      setToggled(stop.id);
      if (enters) props.onEnter?.(block.path);
      else props.onToggle?.(block.path, openBlocks(drawing));
    } else if (wire?.bundle) setVisited(stop);
    else if (!stop || id === undefined) props.onSelect?.(undefined, frame);
    else if (stop.value) onCycle?.(id, stop.frame);
    else if (wire?.driver.part.symbol === 'stub' && props.onExpand) props.onExpand(id);
    else props.onSelect?.(id, stop.frame);
  };

  const onClick = ({ target, shiftKey }: MouseEvent): void =>
    activate(stopAt(target), shiftKey || (target as Element).closest('[data-action=enter]') !== null);

  const onKeyDown = (event: KeyboardEvent): void => {
    const from = stopAt(event.target);
    if (!from || !drawing || event.ctrlKey || event.metaKey) return;
    const to = stopAfterKey(event.key, from, drawing, !!onCycle);
    if (to) {
      takesFocus.current = true;
      setVisited(to);
      reveal(to.id, to.frame);
    } else if (event.key === 'Enter' || (event.key === ' ' && !large)) activate(from, event.shiftKey);
    else if (event.key === 'Backspace' && folding?.inside) {
      takesFocus.current = true;
      setVisited({ ...from, id: `block ${folding.inside}` });
      props.onEnter?.(blocksOf(netlist).byPath.get(folding.inside)?.parent?.path ?? '');
    } else if (event.key === '+' || event.key === '=') viewport.current?.zoomBy(ZOOM_STEP);
    else if (event.key === '-') viewport.current?.zoomBy(1 / ZOOM_STEP);
    else if (event.key === '0') fitAll();
    else return;
    event.preventDefault();
    event.stopPropagation();
  };

  const showTooltip = ({ target, currentTarget }: PointerEvent<HTMLElement>): void => {
    const stop = stopAt(target);
    const wire = wires.get(stop?.id ?? '');
    const id = wire && ids.get(wire.name);
    const control =
      (target as Element).closest('.net')?.querySelector('.head') ?? (target as Element).closest('[data-stop]');
    const action = (target as Element).closest<SVGElement>('[data-action]')?.dataset.action;
    if (!stop) currentTarget.removeAttribute('title');
    else if (action) currentTarget.title = BUTTON_TITLES[action];
    else if (id === undefined) currentTarget.title = control?.getAttribute('aria-label') ?? '';
    else currentTarget.title = stop.value ? 'Click to change: 0, 1, X' : (describe?.(id, stop.frame) ?? stop.id);
  };

  const dense = wires.size * frames.length > MANY_NETS;
  const place = (at: number): string | undefined => {
    const origin = strip && originOf(strip, at);
    return origin && `translate(${origin.x}px,${origin.y}px)`;
  };
  const frameAt = (at: number, index: number): ReactNode => (
    <g key={index} style={{ transform: place(at) }} data-frame={at}>
      {sheet && (
        <Frame
          {...{ netlist, sheet, folded, painter, dense, describe }}
          frame={at}
          current={at === frame}
          selected={at === frame ? selectedId : undefined}
          tabStop={at === tabStop?.frame ? tabStop : undefined}
          cycles={!!onCycle}
        />
      )}
      {folded && drawing && !unrolled && !handles && viewport.current && (
        <folded.Signposts {...{ netlist, drawing, painter, frame }} viewport={viewport.current} />
      )}
    </g>
  );
  const keys =
    blocks.size > 0 || folding?.inside
      ? ' Enter opens a block, Shift and Enter steps into it, and Backspace steps out.'
      : '';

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
        aria-label={`Schematic. The up and down arrow keys move between nets.${keys}`}
        onClick={onClick}
        onKeyDown={onKeyDown}
        onFocus={(event) => setVisited(stopAt(event.target) ?? visited)}
        onPointerOver={showTooltip}
      >
        <div ref={panned} className="canvas-layer">
          <svg className={dense ? 'figure dense' : 'figure'} role="presentation">
            <g ref={scaled} className={drawing && drawing.textSize > textSize() ? 'large' : undefined}>
              {/* Chromium lists the area of each shape that takes touches, in every frame of a pan, unless one covers it. */}
              {sheet && <rect className="ground" {...grown(sheet.bounds, 200)} />}
              {strip && unrolled && (
                <unrolled.Backdrop
                  {...{ strip, netlist, painter, onCycle }}
                  current={frame}
                  isTimeline={length !== undefined}
                  onSelect={props.onSelect}
                />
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
        <Legend figure={scaled} />
        <ZoomButtons onZoom={(factor) => viewport.current?.zoomBy(factor)} onFit={fitAll} />
      </div>
      {props.children}
      {inspectedWire?.bundle && (
        <Suspense>
          <BusCard
            key={`${inspectedWire.id} ${inspectedFrame}`}
            {...{ netlist, painter, selected }}
            bundle={inspectedWire.bundle}
            frame={inspectedFrame}
            editable={!!onCycle && hasValueBox(inspectedWire, inspectedFrame === 0)}
            onSelect={(net) => props.onSelect?.(net, inspectedFrame)}
            onClose={closeCard}
          />
        </Suspense>
      )}
    </div>
  );
}
