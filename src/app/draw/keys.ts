import { useEffect, useRef } from 'react';
import type { Netlist } from '../../circuit/netlist.ts';
import { remove } from '../../formats/bench/edit.ts';
import type { Point } from '../../schematic/geometry.ts';
import { handParts } from '../../schematic/placed/parts.ts';
import { GRID, keyOf, piecesOf } from '../../schematic/placed/places.ts';
import { stopAt } from '../canvas/stops.ts';
import { commit } from './commit.ts';
import { removeAll } from './GroupBar.tsx';
import { nudge } from './placing.ts';

const STEPS: Readonly<Record<string, Point>> = {
  ArrowLeft: { x: -GRID, y: 0 },
  ArrowRight: { x: GRID, y: 0 },
  ArrowUp: { x: 0, y: -GRID },
  ArrowDown: { x: 0, y: GRID },
};

/** The key of the part that drives a net, or of a block by its id. An output that nothing drives stands for itself. */
export function partKey(netlist: Netlist, name: string): string {
  const pieces = piecesOf(handParts(netlist));
  const piece = pieces.find(
    ({ part }) => part.outputs.some(({ net }) => net === name) || (part.block && part.id === name),
  );
  return piece ? keyOf(piece.part) : `out ${name}`;
}

export interface Selection {
  readonly netlist: Netlist;
  /** The selected net. */
  readonly net?: string;
  /** The keys of the parts that are selected together. */
  readonly group: readonly string[];
  onToggle(key: string): void;
  onClear(): void;
}

function actionFor(
  event: KeyboardEvent,
  { netlist, net, group, onToggle, onClear }: Selection,
): (() => void) | undefined {
  const { key, shiftKey, target } = event;
  const focused = target ? stopAt(target)?.id : undefined;
  if (key === 'Escape' && group.length > 0) return onClear;
  if (key === 'Delete' || key === 'Backspace') {
    if (group.length > 0) return () => removeAll(group);
    return net === undefined ? undefined : () => commit((text) => remove(text, net));
  }
  if (!shiftKey) return undefined;
  if (key === 'Enter' && focused !== undefined) return () => onToggle(partKey(netlist, focused));
  const name = focused ?? net;
  const single = name === undefined ? [] : [event.ctrlKey || event.metaKey ? `out ${name}` : partKey(netlist, name)];
  const keys = group.length > 0 ? group : single;
  return STEPS[key] && keys.length > 0 ? () => nudge(netlist, keys, STEPS[key]) : undefined;
}

/** The keys that move, group and delete parts. They come before those of the schematic and the page. */
export function useDrawingKeys(selection: Selection | undefined): void {
  const latest = useRef(selection);
  latest.current = selection;
  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      const { target } = event;
      const isElsewhere =
        target instanceof Element && target.closest('input, textarea, select, dialog, [contenteditable], .timeline');
      const action = latest.current && !isElsewhere && actionFor(event, latest.current);
      if (!action) return;
      event.preventDefault();
      event.stopPropagation();
      action();
    };
    window.addEventListener('keydown', onKeyDown, true);
    return () => window.removeEventListener('keydown', onKeyDown, true);
  }, []);
}
