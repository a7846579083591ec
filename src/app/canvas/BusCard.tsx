import { type FormEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import { bitsOfValue } from '../../base/bits.ts';
import { InputError } from '../../base/errors.ts';
import { bitOf } from '../../circuit/buses.ts';
import { netsByName } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import {
  busClassesOf,
  describeValue,
  digitsOf,
  kindOf,
  type Radix,
  valueText,
} from '../../schematic/figure/bus-value.ts';
import type { Painter } from '../../schematic/figure/paint.ts';
import type { Bundle } from '../../schematic/parts.ts';
import { IconButton } from '../kit/Icon.tsx';
import { CLASS_WORDS } from '../state/derived/painter.ts';
import { changeValues } from '../state/document/actions.ts';
import { splitBus } from '../state/document/structure.ts';
import { watch } from '../state/document/waves.ts';
import './structure.css';

/** More bits than this are better looked at in the table of nets. */
const MOST_BUTTONS = 128;

export interface BusCardProps {
  readonly netlist: Netlist;
  readonly bundle: Bundle;
  readonly painter: Painter;
  readonly frame: number;
  /** Whether its value is part of the test. */
  readonly editable: boolean;
  readonly selected?: number;
  onSelect(net: number): void;
  onClose(): void;
}

/** A field that takes a number for an input bus. */
function BusField(props: {
  name: string;
  nets: readonly number[];
  frame: number;
  shown: string;
  onDone(): void;
}): ReactNode {
  const { name, nets, frame } = props;
  const [problem, setProblem] = useState('');
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => field.current?.select(), []);
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    try {
      changeValues(nets, frame, bitsOfValue(field.current?.value ?? '', nets.length, props.shown));
      props.onDone();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      setProblem(error.message);
    }
  };
  return (
    <form className="bus-field" onSubmit={submit}>
      <input
        ref={field}
        aria-label={`Value of ${name}`}
        aria-invalid={problem !== ''}
        defaultValue={props.shown}
        spellCheck={false}
        autoComplete="off"
      />
      <button type="submit">Set</button>
      {problem ? (
        <p role="alert" className="bad">
          {problem}
        </p>
      ) : (
        <p className="soft">Such as 12, 0xC or 1X0X.</p>
      )}
    </form>
  );
}

/** What a click on a bus shows: its value, its bits, and what can be done with it. */
export default function BusCard({
  netlist,
  bundle,
  painter,
  frame,
  editable,
  selected,
  onSelect,
  onClose,
}: BusCardProps): ReactNode {
  const card = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!card.current?.contains(document.activeElement)) card.current?.focus();
  }, []);
  const nets = bundle.bits.flatMap((bit) => netsByName(netlist).get(bit) ?? []);
  const paints = nets.map((net) => painter(net, frame));
  const classes = busClassesOf(paints);
  const inRadix = (radix: Radix): ReactNode =>
    digitsOf(classes, radix).map(({ text, kind }, i) => (
      // biome-ignore lint/suspicious/noArrayIndexKey: digits are known by their place
      <span key={i} className={`is-${kind}`}>
        {text}
      </span>
    ));
  const andClose = (action: () => void) => (): void => {
    action();
    onClose();
  };
  return (
    <div
      ref={card}
      className="bus-card"
      role="dialog"
      tabIndex={-1}
      aria-label={`${bundle.label}: ${describeValue(classes)}`}
      onKeyDown={(event) => {
        if (event.key !== 'Escape') return;
        event.stopPropagation();
        onClose();
      }}
    >
      <header>
        <b className="clipped">{bundle.label}</b>
        {bundle.of && (
          <span className="bus-number">
            {inRadix('hexadecimal')}
            {!classes.some((bit) => /rex|pex/.test(kindOf(bit))) && <> = {inRadix('decimal')}</>}
          </span>
        )}
        <IconButton icon="close" label="Close" onClick={onClose} />
      </header>
      {editable && (
        <BusField
          name={bundle.name}
          {...{ nets, frame }}
          shown={valueText(paints.map(({ netClass }) => netClass))}
          onDone={onClose}
        />
      )}
      <div className="bus-bits" style={{ '--lead': (8 - (nets.length % 8)) % 8 } as object}>
        {nets.slice(0, MOST_BUTTONS).map((net, i) => {
          const [bit, { netClass }] = [classes[i], paints[i]];
          const words = `${netlist.names[net]}: ${netClass === undefined ? 'not shown' : CLASS_WORDS[netClass]}`;
          return (
            <button
              // biome-ignore lint/suspicious/noArrayIndexKey: a net may be on a bus twice
              key={i}
              type="button"
              className={`is-${kindOf(bit)}`}
              title={words}
              aria-label={words}
              aria-pressed={net === selected}
              onClick={() => onSelect(net)}
            >
              {valueText([bit])}
              <small>{bitOf(netlist.names[net])?.index ?? (bundle.of && nets.length - 1 - i)}</small>
            </button>
          );
        })}
      </div>
      <p className="soft">Click a bit to ask why.</p>
      <footer>
        <button type="button" onClick={andClose(() => splitBus(bundle.of ?? bundle.name, true))}>
          Split into bits
        </button>
        {bundle.of && (
          <button type="button" onClick={andClose(() => watch(bundle.of as string))}>
            Add to waveforms
          </button>
        )}
      </footer>
    </div>
  );
}
