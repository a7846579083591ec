import { type KeyboardEvent, type ReactNode, useMemo, useRef, useState } from 'react';
import { bitsOfValue } from '../../base/bits.ts';
import { problemOf } from '../../base/errors.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { NetClass } from '../../logic/values/classes.ts';
import type { WaveRow } from '../../schematic/blocks/wave-rows.ts';
import {
  type BusClasses,
  type BusKind,
  busClassesOf,
  type Digits,
  describeValue,
  digitsOf,
  kindsOf,
  type Radix,
  valueText,
} from '../../schematic/figure/bus-value.ts';
import { type Painter, strongestMark } from '../../schematic/figure/paint.ts';
import { isShortcut } from '../shell/keys.ts';
import { CLASS_WORDS, classNameOf, valueOfClass } from '../state/derived/painter.ts';
import { changeValue, changeValues, flipFlopOfNet, selectNet, showFrame } from '../state/document/actions.ts';
import { notify } from '../state/notices.ts';
import type { Scene } from '../state/types.ts';
import { inColumn } from './use-columns.ts';

/** By class. A false X shows its true value, and its style tells it from a known one. */
const CELL_LABELS = ['0', '1', 'X?', 'X', '0', '1'];

/** What a key makes of a cell: a value, or a named unknown, which Shift inverts. The page's own keys name none. */
function typedValue(key: string): string | undefined {
  if (/^[01x]$/i.test(key)) return key.toUpperCase();
  if (/^[a-w]$/i.test(key) && !isShortcut(key.toLowerCase()))
    return key === key.toLowerCase() ? key : `~${key.toLowerCase()}`;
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
        title={editable ? 'Click to change: 0, 1, X. Type a, b, c… to name an unknown.' : undefined}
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
  readonly description: string;
  readonly digits: readonly Digits[];
  readonly kind: BusKind;
}

/** All that a cell says of a value. A bus often holds one for many frames, which then share this. */
function worded(classes: BusClasses, radix: Radix | undefined): Wording {
  const digits = digitsOf(classes, radix);
  return { description: describeValue(classes, radix), digits, kind: kindsOf(classes)[0] };
}

export function BusCells({ scene, row, painter, frame, frames, tabStop }: CellsProps): ReactNode {
  const { netlist, first } = scene;
  const { nets, label, radix } = row;
  const isEditable = useEditable(netlist, nets);
  const [typing, setTyping] = useState<{ at: number; text: string; shown: string }>();
  const [typedAt, setTypedAt] = useState<number>();
  // A field that is being taken away may still lose the focus.
  const isOpen = useRef(false);
  const wordings = new Map<string, Wording>();
  const wordingOf = (key: string, classes: BusClasses): Wording => {
    const wording = wordings.get(key) ?? worded(classes, radix);
    wordings.set(key, wording);
    return wording;
  };
  const keys = new Map<number, string>();
  const keyAt = (at: number): string => keys.get(at) ?? busClassesOf(nets.map((net) => painter(net, at))).join();
  return frames.map((at) => {
    const paints = nets.map((net) => painter(net, at));
    const classes = busClassesOf(paints);
    const key = classes.join();
    keys.set(at, key);
    const edge = at > first && keyAt(at - 1) !== key ? 'edge' : '';
    const { description, digits, kind } = wordingOf(key, classes);
    // What is edited is the test's own value, and not what What if makes of it.
    const given = (): string =>
      valueText(
        paints.map(({ netClass }) => netClass),
        radix,
      );
    const take = (field: HTMLInputElement): boolean => {
      try {
        changeValues(nets, at, bitsOfValue(field.value, nets.length, typing?.shown));
        return true;
      } catch (error) {
        field.setCustomValidity(problemOf(error).reason);
        return false;
      }
    };
    const close = (): void => {
      isOpen.current = false;
      setTyping(undefined);
    };
    const leave = (field: HTMLInputElement): void => {
      if (isOpen.current && !take(field)) notify({ text: `Not changed. ${field.validationMessage}` });
      close();
    };
    const onKeyDown = (event: KeyboardEvent<HTMLInputElement>): void => {
      event.stopPropagation();
      if (!['Enter', 'Tab', 'Escape'].includes(event.key)) return;
      event.preventDefault();
      if (event.key === 'Escape' || take(event.currentTarget)) {
        close();
        setTypedAt(at);
        // Tab goes on to the next frame, as in a spreadsheet. The focus follows the frame on show.
        if (event.key === 'Tab') showFrame(at + (event.shiftKey ? -1 : 1));
      } else event.currentTarget.reportValidity();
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
          onFocus={({ target }) => {
            isOpen.current = true;
            if (typing.text === typing.shown) target.select();
          }}
          onInput={({ currentTarget }) => currentTarget.setCustomValidity('')}
          onBlur={({ currentTarget }) => leave(currentTarget)}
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
          setTyping({ at, text: event.key, shown: given() });
        }}
        onClick={() => {
          const unknown = classes.findIndex((netClass = NetClass.Zero) => netClass >= NetClass.Pex);
          showFrame(at);
          if (editable) setTyping({ at, text: given(), shown: given() });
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
