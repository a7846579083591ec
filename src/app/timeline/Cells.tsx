import { type KeyboardEvent, type ReactNode, useMemo, useState } from 'react';
import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { NetClass } from '../../logic/values/classes.ts';
import type { WaveRow } from '../../schematic/blocks/wave-rows.ts';
import {
  type BusClasses,
  type BusKind,
  bitsOfValue,
  type Digits,
  describeValue,
  digitsOf,
  kindsOf,
  type Radix,
} from '../../schematic/figure/bus-value.ts';
import { type Painter, strongestMark } from '../../schematic/figure/paint.ts';
import { CLASS_WORDS, classNameOf, valueOfClass } from '../state/derived/painter.ts';
import { changeValue, changeValues, flipFlopOfNet, selectNet, showFrame } from '../state/document/actions.ts';
import { notifyError } from '../state/notices.ts';
import type { Scene } from '../state/types.ts';
import { inColumn } from './use-columns.ts';

/** By class. A false X shows its true value, and its style tells it from a known one. */
const CELL_LABELS = ['0', '1', 'X?', 'X', '0', '1'];

/** What a key makes of a cell: a value, or a named unknown, which Shift inverts. */
function typedValue(key: string): string | undefined {
  if (/^[01x]$/i.test(key)) return key.toUpperCase();
  if (/^[a-w]$/i.test(key)) return key === key.toLowerCase() ? key : `~${key.toLowerCase()}`;
  return undefined;
}

export interface CellsProps {
  readonly scene: Scene;
  readonly row: WaveRow;
  readonly painter: Painter;
  readonly frame: number;
  /** The frames to draw. */
  readonly frames: readonly number[];
  readonly tabStop: boolean;
}

/** Whether the nets' values are part of the test: in every frame, in the first, or in none. */
function useEditable(netlist: Netlist, nets: readonly number[]): (frame: number) => boolean {
  return useMemo(() => {
    const isInput = nets.every((net) => netlist.op[net] === Op.Input);
    const holdsState = !isInput && nets.every((net) => flipFlopOfNet(netlist, net) >= 0);
    return (frame) => isInput || (holdsState && frame === 0);
  }, [netlist, nets]);
}

export function NetCells({ scene, row, painter, frame, frames, tabStop }: CellsProps): ReactNode {
  const { netlist, first } = scene;
  const [net] = row.nets;
  const name = netlist.names[net];
  const isEditable = useEditable(netlist, row.nets);
  const levelAt = (at: number): number | undefined => valueOfClass(painter(net, at).netClass ?? NetClass.Pex);
  return frames.map((at) => {
    const { netClass, label, mark } = painter(net, at);
    const editable = isEditable(at);
    const words = netClass === undefined ? 'not shown' : CLASS_WORDS[netClass];
    const edge = at > first && levelAt(at) !== levelAt(at - 1) ? 'edge' : '';
    const onKeyDown = (event: KeyboardEvent): void => {
      const value = editable && !event.ctrlKey && !event.metaKey ? typedValue(event.key) : undefined;
      if (value === undefined) return;
      event.preventDefault();
      changeValue(net, at, () => value);
    };
    return (
      <button
        key={at - first}
        style={inColumn(scene, at)}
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
  });
}

const LOOKS = { known: '', rex: 'is-rex', pex: 'is-pex', fex: 'is-fex0' };

interface Wording {
  readonly shown: string;
  readonly description: string;
  readonly digits: readonly Digits[];
  readonly kind: BusKind;
}

/** All that a cell says of a value. A bus often holds one for many frames, which then share this. */
function worded(classes: BusClasses, radix: Radix | undefined): Wording {
  const digits = digitsOf(classes, radix);
  const shown = digits.map(({ text }) => text).join('');
  return { shown, description: describeValue(classes, radix), digits, kind: kindsOf(classes)[0] };
}

export function BusCells({ scene, row, painter, frame, frames, tabStop }: CellsProps): ReactNode {
  const { netlist, first } = scene;
  const { nets, label, radix } = row;
  const isEditable = useEditable(netlist, nets);
  const [typing, setTyping] = useState<{ at: number; text: string }>();
  const [typedAt, setTypedAt] = useState<number>();
  const wordings = new Map<string, Wording>();
  const wordingOf = (key: string, classes: BusClasses): Wording => {
    const wording = wordings.get(key) ?? worded(classes, radix);
    wordings.set(key, wording);
    return wording;
  };
  const keys = new Map<number, string>();
  const keyAt = (at: number): string => keys.get(at) ?? nets.map((net) => painter(net, at).netClass).join();
  return frames.map((at) => {
    const paints = nets.map((net) => painter(net, at));
    const classes = paints.map(({ netClass }) => netClass);
    const key = classes.join();
    keys.set(at, key);
    const edge = at > first && keyAt(at - 1) !== key ? 'edge' : '';
    const { shown, description, digits, kind } = wordingOf(key, classes);
    const onKeyDown = (event: KeyboardEvent<HTMLInputElement>): void => {
      event.stopPropagation();
      if (event.key !== 'Enter' && event.key !== 'Escape') return;
      event.preventDefault();
      try {
        const { value } = event.currentTarget;
        if (event.key === 'Enter' && value !== shown) changeValues(nets, at, bitsOfValue(value, nets.length));
        setTyping(undefined);
        setTypedAt(at);
      } catch (error) {
        notifyError(error);
      }
    };
    if (typing?.at === at)
      return (
        <input
          key={at - first}
          style={inColumn(scene, at)}
          // biome-ignore lint/a11y/noAutofocus: it takes the place of the cell that had the focus
          autoFocus
          aria-label={`Value of ${label} in frame ${at + 1}`}
          defaultValue={typing.text}
          onFocus={({ target }) => typing.text === shown && target.select()}
          onBlur={() => setTyping(undefined)}
          onKeyDown={onKeyDown}
        />
      );
    const editable = isEditable(at);
    return (
      <button
        key={at - first}
        style={inColumn(scene, at)}
        // biome-ignore lint/a11y/noAutofocus: it takes the focus back from the field that stood in its place
        autoFocus={typedAt === at}
        type="button"
        className={`cell word ${LOOKS[kind]} ${edge} ${editable ? 'editable' : ''} ${strongestMark(paints) ?? ''}`}
        aria-current={at === frame || undefined}
        aria-label={`${label}, frame ${at + 1}: ${description}`}
        title={editable ? 'Click to type a value, such as 12, 0xC or 1X0X.' : description}
        tabIndex={at === frame && tabStop ? 0 : -1}
        onKeyDown={(event) => {
          if (!editable || !/^[\dx-]$/i.test(event.key) || event.ctrlKey || event.metaKey) return;
          event.preventDefault();
          event.stopPropagation();
          setTyping({ at, text: event.key });
        }}
        onClick={() => {
          const unknown = classes.findIndex((netClass = NetClass.Zero) => netClass >= NetClass.Pex);
          showFrame(at);
          if (editable) setTyping({ at, text: shown });
          else if (unknown >= 0) selectNet(nets[unknown], at);
        }}
      >
        <span>
          {digits.map(({ text, kind }, place) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: digits are known by their place
            <span key={place} className={`digits-${kind}`}>
              {text}
            </span>
          ))}
        </span>
      </button>
    );
  });
}
