import { useVirtualizer } from '@tanstack/react-virtual';
import { type KeyboardEvent, type ReactNode, useEffect, useMemo, useRef } from 'react';
import type { Netlist } from '../../circuit/netlist.ts';
import { NetClass } from '../../logic/values/classes.ts';
import type { Painter } from '../../schematic/figure/paint.ts';
import { TicksIfAny } from '../check/lazy.tsx';
import { CLASS_WORDS, classNameOf, usePainter, valueOfClass } from '../state/derived/painter.ts';
import { sceneOf, useFrame, useSelectedNet } from '../state/derived/scene.ts';
import { changeValue, flipFlopOfNet, selectNet, showFrame } from '../state/document/actions.ts';
import { useStore } from '../state/store.ts';
import type { Scene } from '../state/types.ts';

/** By class. A false X shows its true value, and its style tells it from a known one. */
const CELL_LABELS = ['0', '1', 'X?', 'X', '0', '1'];

const ROW_HEIGHT = 26;

/** The inputs, the flip-flops and the outputs. */
function portsOf({ inputs, flipFlops, outputs, owner }: Netlist): number[] {
  return [...new Set([...inputs, ...flipFlops.state.map((node) => owner[node]), ...outputs])];
}

/** What a key makes of a cell: a value, or a named unknown, which Shift inverts. */
function typedValue(key: string): string | undefined {
  if (/^[01x]$/i.test(key)) return key.toUpperCase();
  if (/^[a-w]$/i.test(key)) return key === key.toLowerCase() ? key : `~${key.toLowerCase()}`;
  return undefined;
}

interface RowProps {
  readonly scene: Scene;
  readonly net: number;
  readonly painter: Painter;
  readonly frame: number;
  readonly selected: boolean;
  readonly tabStop: boolean;
}

function Row({ scene: { netlist, first, count }, net, painter, frame, selected, tabStop }: RowProps): ReactNode {
  const name = netlist.names[net];
  const isInput = useMemo(() => netlist.inputs.includes(net), [netlist, net]);
  const holdsState = useMemo(() => flipFlopOfNet(netlist, net) >= 0, [netlist, net]);
  const paints = Array.from({ length: count }, (_, i) => painter(net, first + i));
  const levels = paints.map(({ netClass }) => valueOfClass(netClass ?? NetClass.Pex));
  return (
    <div className="wave" data-wave={name}>
      <button type="button" className="wave-name" tabIndex={-1} aria-pressed={selected} onClick={() => selectNet(net)}>
        <span className="clipped">{name}</span>
      </button>
      {paints.map(({ netClass, label, mark }, i) => {
        const at = first + i;
        const editable = isInput || (holdsState && at === 0);
        const words = netClass === undefined ? 'not shown' : CLASS_WORDS[netClass];
        const edge = i > 0 && levels[i] !== levels[i - 1] ? 'edge' : '';
        const onKeyDown = (event: KeyboardEvent): void => {
          const value = editable && !event.ctrlKey && !event.metaKey ? typedValue(event.key) : undefined;
          if (value === undefined) return;
          event.preventDefault();
          changeValue(net, at, () => value);
        };
        return (
          <button
            key={at}
            type="button"
            className={`cell is-${classNameOf(netClass)} ${edge} ${editable ? 'editable' : ''} ${mark ?? ''}`}
            aria-current={at === frame || undefined}
            aria-label={`${name}, frame ${at + 1}: ${label ?? words}`}
            title={editable ? 'Click to change: 0, 1, X. Type a letter to name an unknown.' : undefined}
            tabIndex={at === frame && tabStop ? 0 : -1}
            onKeyDown={onKeyDown}
            onClick={() => {
              if (!editable) return selectNet(net, at);
              changeValue(net, at);
              showFrame(at);
            }}
          >
            <span>{label ?? (netClass === undefined ? '' : CELL_LABELS[netClass])}</span>
          </button>
        );
      })}
    </div>
  );
}

function moveBetweenRows(event: KeyboardEvent): void {
  const row = (event.target as Element).closest('.wave');
  const next = { ArrowDown: row?.nextElementSibling, ArrowUp: row?.previousElementSibling }[event.key];
  if (next === undefined) return;
  event.preventDefault();
  next?.querySelector<HTMLElement>('.cell[aria-current]')?.focus();
}

/** The page of frames that the scene holds, for the ports and the selected net. */
export function Waveforms(): ReactNode {
  const scene = useStore(sceneOf) as Scene;
  const painter = usePainter();
  const frame = useFrame();
  const selected = useSelectedNet();
  const ports = useMemo(() => portsOf(scene.netlist), [scene.netlist]);
  const nets = useMemo(
    () => (selected === undefined || ports.includes(selected) ? ports : [...ports, selected]),
    [ports, selected],
  );
  const scroller = useRef<HTMLFieldSetElement>(null);
  const virtual = useVirtualizer({
    count: nets.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    // The heading is one row high.
    paddingStart: ROW_HEIGHT,
    scrollPaddingStart: ROW_HEIGHT,
    overscan: 2,
  });
  useEffect(() => {
    if (selected !== undefined) virtual.scrollToIndex(nets.indexOf(selected));
  }, [selected, nets, virtual]);
  useEffect(() => {
    const box = scroller.current;
    const heading = box?.querySelectorAll<HTMLElement>('.wave-head button')[frame - scene.first];
    if (!box || !heading) return;
    const left = heading.offsetLeft - (box.querySelector<HTMLElement>('.wave-name')?.offsetWidth ?? 0);
    const right = heading.offsetLeft + heading.offsetWidth - box.clientWidth;
    box.scrollLeft = Math.max(right, Math.min(box.scrollLeft, left));
    // The focus keeps to the frame on show, so that typing changes the cell that one looks at.
    const focused = box.contains(document.activeElement) ? document.activeElement?.closest('.wave') : undefined;
    focused?.querySelector<HTMLElement>('.cell[aria-current]')?.focus({ preventScroll: true });
  }, [frame, scene.first]);
  const items = virtual.getVirtualItems();
  const frames = Array.from({ length: scene.count }, (_, i) => scene.first + i);
  return (
    <fieldset className="waves" ref={scroller} aria-label="Waveforms" onKeyDown={moveBetweenRows}>
      <div style={{ height: virtual.getTotalSize(), '--frames': scene.count } as object}>
        <div className="wave wave-head">
          <span className="wave-name" />
          {frames.map((at) => (
            <button
              key={at}
              type="button"
              tabIndex={-1}
              aria-current={at === frame || undefined}
              onClick={() => showFrame(at)}
            >
              {at + 1}
            </button>
          ))}
        </div>
        <div style={{ paddingTop: (items[0]?.start ?? ROW_HEIGHT) - ROW_HEIGHT }}>
          {items.map(({ index }) => (
            <Row
              key={nets[index]}
              {...{ scene, painter, frame }}
              net={nets[index]}
              selected={nets[index] === selected}
              tabStop={index === virtual.range?.startIndex}
            />
          ))}
        </div>
      </div>
      <TicksIfAny scene={scene} />
    </fieldset>
  );
}
