import type { Overlay } from '../state/types.ts';

/** Lights the nets that a step points at, where nothing else marks them. */
export function highlightOverlay(names: readonly string[], highlight: readonly string[]): Overlay | undefined {
  const lit = new Set(highlight);
  if (lit.size === 0) return undefined;
  return { paint: (net, _frame, under) => (!under.mark && lit.has(names[net]) ? { ...under, mark: 'path' } : under) };
}
