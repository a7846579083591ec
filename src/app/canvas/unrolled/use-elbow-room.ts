import { useEffect, useRef } from 'react';
import type { Netlist } from '../../../circuit/netlist.ts';
import { fitOf, LEAST_IN_VIEW, type Strip } from '../../../schematic/frames/strip.ts';
import { LEGIBLE_SIZE, type Room } from '../../../schematic/layout/room.ts';
import { openPanel } from '../../state/document/actions.ts';
import { useStore } from '../../state/store.ts';
import { useOnShow } from '../on-show.ts';

/** The share of the window's height that a panel takes below the frames, as in the style sheet. */
const PANEL_BELOW = 0.33;

/** A change is worth making only if it enlarges the labels by this much, or opens another frame. */
const WORTHWHILE = 0.6;

const sizeOf = (selector: string): Room => {
  const element = document.querySelector<HTMLElement>(selector);
  return { width: element?.offsetWidth ?? 0, height: element?.offsetHeight ?? 0 };
};

/**
 * Takes the room that unrolled frames need, in this order: the panel moves below them, the waveforms close, and a panel
 * with nothing to say closes. Each is done at most once for a circuit, so the user can take the room back.
 */
export function useElbowRoom(netlist: Netlist, { drawing, range }: Strip, isOn: boolean): void {
  const room = useOnShow((onShow) => (onShow.drawing === drawing ? onShow.room : undefined));
  const tried = useRef(new Set<string>()).current;
  // biome-ignore lint/correctness/useExhaustiveDependencies: each circuit asks afresh
  useEffect(
    () => () => {
      tried.clear();
      useOnShow.setState({ isWide: false, needsWavesRoom: false });
    },
    [netlist],
  );
  // biome-ignore lint/correctness/useExhaustiveDependencies: only a new room or drawing is weighed
  useEffect(() => {
    const { presenting, document: shown } = useStore.getState();
    if (!isOn || !room || innerWidth <= 720) return;
    const merit = (more: Room): number => {
      const { open, size } = fitOf(netlist, drawing, range.count, {
        width: room.width + more.width,
        height: room.height + more.height,
      });
      return Math.min(size, LEGIBLE_SIZE) + (size < LEGIBLE_SIZE ? 0 : Math.min(open, LEAST_IN_VIEW));
    };
    const [side, waves, timeline] = ['.side', '.waves', '.timeline'].map(sizeOf);
    const { isWide } = useOnShow.getState();
    const hasPanel = side.width > 0;
    const isIdle = hasPanel && shown.view.panel === 'why' && shown.view.selected === undefined;
    const below = Math.max(0, PANEL_BELOW * innerHeight - timeline.height);
    const width = isWide ? 0 : side.width;
    const ways: [name: string, applies: boolean, more: Room, take: () => void][] = [
      [
        'below',
        hasPanel && !isWide && !presenting,
        { width, height: -below },
        () => useOnShow.setState({ isWide: true }),
      ],
      [
        'waves',
        !(isWide && hasPanel),
        { width: 0, height: waves.height },
        () => useOnShow.setState({ needsWavesRoom: true }),
      ],
      ['panel', isIdle, { width, height: waves.height }, () => openPanel('')],
    ];
    const now = merit({ width: 0, height: 0 });
    const useful = ways.filter(
      ([name, applies, more]) => applies && !tried.has(name) && merit(more) > now + WORTHWHILE,
    );
    const best = Math.max(...useful.map(([, , more]) => merit(more)));
    const [name, , , take] = useful.find(([, , more]) => merit(more) > best - WORTHWHILE) ?? [];
    if (!name || !take) return;
    tried.add(name);
    take();
    // A panel that opens later must not take back the width.
    if (name === 'panel' && !presenting && merit({ width, height: -below }) > now) useOnShow.setState({ isWide: true });
  }, [room, drawing]);
}
