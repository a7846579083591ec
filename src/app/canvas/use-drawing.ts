import { useEffect, useMemo, useRef, useState } from 'react';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Places } from '../../document/places.ts';
import type { Folding } from '../../schematic/blocks/fold.ts';
import { windowAround } from '../../schematic/cone.ts';
import type { Drawing } from '../../schematic/layout/drawing.ts';
import type { LayoutEngine, LayoutSettings } from '../../schematic/layout/layout.ts';
import { layOutFor, type Room } from '../../schematic/layout/room.ts';
import { partsToDraw } from '../../schematic/parts.ts';
import { runElk } from './layout-worker.ts';

export interface DrawingRequest {
  readonly netlist: Netlist;
  /** Memoised. Without these the whole circuit is drawn. */
  readonly roots?: readonly number[];
  /** Memoised: the very nets to draw, in place of cones. */
  readonly window?: ReadonlySet<number>;
  /** Without this, or with roots, the drawing has no blocks and no buses. */
  readonly folding?: Folding;
  /** Nothing is laid out until it is known. */
  readonly room?: Room;
  readonly unrolled: boolean;
  readonly large: boolean;
  readonly places?: Places;
  /** For editing: parts keep their places, or in a circuit too large for that, stay close to the last drawing. */
  readonly steady: boolean;
}

export type Folded = typeof import('./folded.tsx');

let folded: Folded | undefined;
let frames: typeof import('./unrolled/Strip.tsx') | undefined;

export interface DrawingState {
  /** It is there by the time that a drawing has a block or a bus. */
  readonly folded?: Folded;
  /** The last one that was finished. */
  readonly drawing?: Drawing;
  /** Present if that one is a frame of an unrolled circuit. */
  readonly unrolled?: typeof frames;
  readonly pending: boolean;
  readonly failed: boolean;
}

/** Recent drawings, so that undo, closing a block, or a comment in the text brings back the same picture at once. */
const memory = new Map<string, Drawing>();

/** The pause in which a new drawing gets on the screen, and clicks are answered, before each of its blocks is laid out ahead. */
const AHEAD_MS = 100;

async function draw(request: DrawingRequest, settings: LayoutSettings, stale: AbortSignal): Promise<Drawing> {
  const engine: LayoutEngine = (graph) => runElk(graph, stale);
  const { netlist, roots, folding, places, unrolled, steady } = request;
  const room = request.room as Room;
  const view = { ...settings, room, unrolled };
  if (unrolled) frames ??= await import('./unrolled/Strip.tsx');
  if (steady || (folding && !roots && (places || netlist.drawing))) {
    folded ??= await import('./folded.tsx');
    const { layOutByHand, layOutPlaced } = await import('../../schematic/placed/view.ts');
    return steady
      ? layOutByHand(netlist, places, engine, view)
      : layOutPlaced(netlist, places, folding ?? {}, engine, view);
  }
  const hasStructure =
    netlist.scopes.length > 1 || netlist.buses.length > 0 || netlist.names.some((name) => /[./\]]/.test(name));
  if (folding && !roots && hasStructure) {
    folded ??= await import('./folded.tsx');
    const { layOutAhead, layOutFolded } = folded;
    const drawing = await layOutFolded(netlist, folding, engine, view);
    const pause = async (): Promise<void> => {
      await new Promise((resolve) => setTimeout(resolve, AHEAD_MS));
      stale.throwIfAborted();
    };
    // A new request ends this, which is no failure.
    layOutAhead(netlist, folding, drawing, engine, view, pause).catch(() => {});
    return drawing;
  }
  const parts = partsToDraw(netlist, {
    window: request.window ?? (roots && windowAround(netlist, roots, room.width * room.height)),
    unrolled,
  });
  return layOutFor(room, parts, engine, { ...settings, unrolled });
}

/** Lays out a netlist whenever it or the way to show it changes. A value changes nothing. */
export function useDrawing({
  netlist,
  roots,
  window,
  folding,
  places,
  room,
  unrolled,
  large,
  steady,
}: DrawingRequest): DrawingState {
  const foldingKey = JSON.stringify(folding ?? null);
  const request = useMemo(
    (): DrawingRequest => ({
      netlist,
      roots,
      window,
      places,
      folding: JSON.parse(foldingKey) ?? undefined,
      room,
      unrolled,
      large,
      steady,
    }),
    [netlist, roots, window, foldingKey, places, room, unrolled, large, steady],
  );
  const [done, setDone] = useState<{ request?: DrawingRequest; drawing?: Drawing }>({});
  const before = useRef<Drawing>(undefined);
  before.current = steady ? done.drawing : undefined;

  useEffect(() => {
    if (!request.room) return;
    const stale = new AbortController();
    const finish = (drawing?: Drawing): void => {
      if (!stale.signal.aborted) setDone({ request, drawing });
    };
    const settings = { large: request.large, before: before.current, memory };
    draw(request, settings, stale.signal).then(finish, () => finish());
    return () => stale.abort();
  }, [request]);

  const pending = done.request !== request;
  return {
    folded,
    drawing: done.drawing,
    unrolled: done.request?.unrolled ? frames : undefined,
    pending,
    failed: !pending && !done.drawing,
  };
}
