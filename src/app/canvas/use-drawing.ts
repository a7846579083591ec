import { useEffect, useMemo, useRef, useState } from 'react';
import type { Netlist } from '../../circuit/netlist.ts';
import { windowAround } from '../../schematic/cone.ts';
import type { Drawing } from '../../schematic/layout/drawing.ts';
import { layOut } from '../../schematic/layout/layout.ts';
import { type Part, partsToDraw } from '../../schematic/parts.ts';
import { runElk } from './layout-worker.ts';

export interface DrawingRequest {
  readonly netlist: Netlist;
  /** Memoised. Without these the whole circuit is drawn. */
  readonly roots?: readonly number[];
  readonly unrolled: boolean;
  readonly large: boolean;
  /** Stay close to the last drawing, at the price of a few more crossings. */
  readonly steady: boolean;
}

export interface DrawingState {
  /** The last one that was finished. */
  readonly drawing?: Drawing;
  /** Whether that one is a frame of an unrolled circuit. */
  readonly unrolled: boolean;
  readonly pending: boolean;
  readonly failed: boolean;
}

interface Subject {
  readonly parts: Part[];
  readonly unrolled: boolean;
  readonly large: boolean;
}

/** Recent drawings by subject, so that undo, and a return from the unrolled view, bring back the same picture at once. */
const recent = new Map<string, Drawing>();
const RECENT = 24;

/** Lays out a netlist whenever its structure changes. A comment or a value changes nothing. */
export function useDrawing({ netlist, roots, unrolled, large, steady }: DrawingRequest): DrawingState {
  const key = useMemo(() => {
    const window = roots && windowAround(netlist, roots);
    const subject: Subject = { parts: partsToDraw(netlist, { window, unrolled }), unrolled, large };
    return JSON.stringify(subject);
  }, [netlist, roots, unrolled, large]);
  const [done, setDone] = useState<{ key?: string; drawing?: Drawing; unrolled: boolean }>({ unrolled });
  const before = useRef<Drawing>(undefined);
  before.current = steady ? done.drawing : undefined;

  useEffect(() => {
    const { parts, unrolled, large }: Subject = JSON.parse(key);
    const stale = new AbortController();
    // A steady drawing depends on the edits before it. Kept apart, it never stands in for the one that a link gives.
    const memory = steady ? `steady ${key}` : key;
    const finish = (drawing?: Drawing): void => {
      if (stale.signal.aborted) return;
      setDone({ key, drawing, unrolled });
      recent.delete(memory);
      if (drawing) recent.set(memory, drawing);
      if (recent.size > RECENT) recent.delete([...recent.keys()][0]);
    };
    const known = recent.get(memory) ?? recent.get(key);
    if (known) finish(known);
    else
      layOut(parts, (graph) => runElk(graph, stale.signal), { large, before: before.current }).then(finish, () =>
        finish(),
      );
    return () => stale.abort();
  }, [key, steady]);

  const pending = done.key !== key;
  return { drawing: done.drawing, unrolled: done.unrolled, pending, failed: !pending && !done.drawing };
}
