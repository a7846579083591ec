import { useVirtualizer } from '@tanstack/react-virtual';
import { type KeyboardEvent, lazy, memo, type ReactNode, Suspense, useEffect, useMemo, useRef, useState } from 'react';
import type { Netlist } from '../../circuit/netlist.ts';
import type { WaveChoice } from '../../document/document.ts';
import { usualWaves, waveRowOf } from '../../schematic/blocks/wave-rows.ts';
import { usualRadix } from '../../schematic/figure/bus-value.ts';
import { showsExpected, TicksIfAny } from '../check/lazy.tsx';
import { useDrawnMoment } from '../state/derived/moment.ts';
import { frameTimeOf } from '../state/derived/overview.ts';
import { usePainter } from '../state/derived/painter.ts';
import { useSelectedNet } from '../state/derived/scene.ts';
import { showFrame } from '../state/document/actions.ts';
import { useStore } from '../state/store.ts';
import { BusCells, NetCells } from './Cells.tsx';
import { inColumn, useColumns } from './use-columns.ts';
import { AddWave, type Line, WaveName } from './WaveName.tsx';

const StatesRow = lazy(() => import('../panels/states/StatesRow.tsx'));

const ROW_HEIGHT = 26;

/** The least and the most characters of a name that its column has room for. */
const NAME_LENGTH = { least: 9, most: 26 };

/** The chosen rows, the bits of those that are expanded, and the selected net unless it has a line already. */
function linesOf(netlist: Netlist, choices: readonly WaveChoice[], selected: number | undefined): Line[] {
  const single = (net: number, kind: Line['kind'], key = ''): Line => {
    const name = netlist.names[net];
    return { kind, key: `${kind} ${key} ${name}`, row: { name, label: name, nets: [net] } };
  };
  const lines = choices.flatMap((choice): Line[] => {
    const row = waveRowOf(netlist, choice);
    const bits =
      row?.expanded && row.nets.length > 1 ? row.nets.map((net, i) => single(net, 'bit', `${row.name} ${i}`)) : [];
    return row ? [{ kind: 'chosen', key: row.name, row }, ...bits] : [];
  });
  if (selected === undefined || lineOf(lines, selected) >= 0) return lines;
  return lines.toSpliced(
    lines.findIndex(({ row }) => row.nets.includes(selected)) + 1 || lines.length,
    0,
    single(selected, 'selected'),
  );
}

const lineOf = (lines: readonly Line[], net: number): number =>
  lines.findIndex(({ row: { nets } }) => nets.length === 1 && nets[0] === net);

/** The characters of the longest value in a row. */
function valueLength({ row: { nets, radix = usualRadix(nets.length) } }: Line): number {
  const { length } = nets;
  return radix === 'binary'
    ? length
    : radix === 'hexadecimal'
      ? 2 + Math.ceil(length / 4)
      : 2 + Math.floor(0.302 * length);
}

function moveBetweenRows(event: KeyboardEvent): void {
  const row = (event.target as Element).closest('.wave');
  const next = { ArrowDown: row?.nextElementSibling, ArrowUp: row?.previousElementSibling }[event.key];
  if (next === undefined || !(event.target instanceof HTMLButtonElement)) return;
  event.preventDefault();
  next?.querySelector<HTMLElement>('.cell[aria-current]')?.focus();
}

/** The page of frames that the scene holds, for the rows that the user has chosen. Only what is in view is drawn. */
function Waveforms(): ReactNode {
  const { scene, frame } = useDrawnMoment();
  const painter = usePainter();
  const selected = useSelectedNet();
  const choices = useStore((state) => state.document.view.waves) ?? usualWaves(scene.netlist);
  const lines = useMemo(() => linesOf(scene.netlist, choices, selected), [scene.netlist, choices, selected]);
  const selectedLine = selected === undefined ? -1 : lineOf(lines, selected);
  const [visited, setVisited] = useState<string>();
  const hasStates = useStore(
    ({ document: { view, panels } }) => view.panel === 'states' || (panels.states as { row?: unknown })?.row === true,
  );
  const [setLength, onLength] = useState(0);
  const scroller = useRef<HTMLFieldSetElement>(null);
  const virtual = useVirtualizer({
    count: lines.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    // The heading is one row high.
    paddingStart: ROW_HEIGHT,
    scrollPaddingStart: ROW_HEIGHT,
    overscan: 2,
  });
  // The ticks below the rows judge the outputs, which come last.
  const isChecked = useStore((state) => showsExpected(state) && state.document.view.waves === undefined);
  // biome-ignore lint/correctness/useExhaustiveDependencies: each circuit is scrolled once
  useEffect(() => {
    if (isChecked) scroller.current?.scrollTo({ top: scroller.current.scrollHeight });
  }, [isChecked, scene.netlist]);
  useEffect(() => {
    if (selectedLine >= 0) virtual.scrollToIndex(selectedLine);
  }, [selectedLine, virtual]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: the cell is found by its mark, which moves with the frame
  useEffect(() => {
    const box = scroller.current;
    // The focus keeps to the frame on show, so that typing changes the cell that one looks at.
    const focused = box?.contains(document.activeElement) ? document.activeElement?.closest('.wave') : undefined;
    focused?.querySelector<HTMLElement>('.cell[aria-current]')?.focus({ preventScroll: true });
  }, [frame]);
  const items = virtual.getVirtualItems();
  const longest = (length: (line: Line) => number): number =>
    lines.reduce((most, line) => Math.max(most, length(line)), 0);
  const sizes = {
    '--frames': scene.count,
    '--names': `min(40cqw, ${Math.max(
      NAME_LENGTH.least,
      Math.min(
        NAME_LENGTH.most,
        longest(({ row }) => row.label.length),
      ),
    )}ch + 2.2rem)`,
    '--cell': `max(2.5rem, ${`${scene.first + scene.count}`.length + 1}ch, ${0.86 * Math.min(34, Math.max(longest(valueLength), 0.88 * setLength)) + 1.5}ch)`,
  };
  const frames = useColumns(scroller, scene, frame, Object.values(sizes).join());
  const tabStop = items.find(({ index }) => lines[index].key === visited)?.index ?? virtual.range?.startIndex;
  return (
    <fieldset
      className="waves"
      ref={scroller}
      aria-label="Waveforms"
      style={sizes as object}
      onKeyDown={moveBetweenRows}
    >
      <div style={{ height: virtual.getTotalSize() }}>
        <div className="wave wave-head">
          <AddWave netlist={scene.netlist} onAdd={() => virtual.scrollToIndex(0)} />
          {frames.map((at) => (
            <button
              key={at - scene.first}
              type="button"
              style={inColumn(scene, at)}
              tabIndex={-1}
              aria-current={at === frame || undefined}
              title={frameTimeOf(useStore.getState(), at)}
              onClick={() => showFrame(at)}
            >
              {at + 1}
            </button>
          ))}
        </div>
        <div style={{ paddingTop: (items[0]?.start ?? ROW_HEIGHT) - ROW_HEIGHT }}>
          {items.map(({ index }) => {
            const { key, kind, row } = lines[index];
            const Cells = row.nets.length > 1 ? BusCells : NetCells;
            return (
              // biome-ignore lint/a11y/noStaticElementInteractions: it only notes which row the focus is in
              <div key={key} className={`wave wave-${kind}`} data-wave={row.name} onFocus={() => setVisited(key)}>
                <WaveName line={lines[index]} selected={index === selectedLine} tabStop={index === tabStop} />
                <Cells {...{ scene, row, painter, frame, frames }} tabStop={index === tabStop} />
              </div>
            );
          })}
        </div>
      </div>
      <Suspense>{hasStates && <StatesRow {...{ scene, frame, frames, onLength }} />}</Suspense>
      <TicksIfAny scene={scene} />
    </fieldset>
  );
}

export default memo(Waveforms);
