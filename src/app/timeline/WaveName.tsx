import { type FormEvent, type ReactNode, useId, useMemo, useState } from 'react';
import { InputError, quoted, suggestion } from '../../base/errors.ts';
import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { WaveChoice } from '../../document/document.ts';
import { shownBuses } from '../../schematic/blocks/bundles.ts';
import { type WaveRow, waveRowOf } from '../../schematic/blocks/wave-rows.ts';
import { RADIXES, type Radix, usualRadix } from '../../schematic/figure/bus-value.ts';
import { Icon, type IconName } from '../kit/Icon.tsx';
import { selectNet } from '../state/document/actions.ts';
import { setView } from '../state/document/history.ts';
import { editWaves, watch } from '../state/document/waves.ts';
import { notifyError } from '../state/notices.ts';

/** A line of the waveforms: a row that the user has chosen, a bit below its bus, or the selected net. */
export interface Line {
  readonly kind: 'chosen' | 'bit' | 'selected';
  readonly key: string;
  readonly row: WaveRow;
}

const MOST_OFFERED = 40;

/** The field in the heading that adds a row. */
export function AddWave({ netlist, onAdd }: { readonly netlist: Netlist; onAdd(): void }): ReactNode {
  const [text, setText] = useState('');
  const list = useId();
  const names = useMemo(
    () => [...shownBuses(netlist).map(({ name }) => name), ...namesOf(netlist, netlist.nets)],
    [netlist],
  );
  const offered = useMemo(
    () =>
      (text === '' ? shownBuses(netlist).map(({ name }) => name) : names.filter((name) => name.includes(text))).slice(
        0,
        MOST_OFFERED,
      ),
    [netlist, names, text],
  );
  const add = (event: FormEvent): void => {
    event.preventDefault();
    const name = text.trim();
    if (name === '*') setView({ waves: undefined });
    else if (waveRowOf(netlist, { name })) watch(name);
    else {
      notifyError(new InputError(`There is no net or bus ${quoted(name)}.${suggestion(name, names)}`));
      return;
    }
    setText('');
    onAdd();
  };
  return (
    <form className="wave-name" onSubmit={add}>
      <input
        aria-label="Add a net or bus to the waveforms"
        placeholder="+ Add"
        list={list}
        autoComplete="off"
        spellCheck={false}
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
      <datalist id={list}>
        {offered.map((name) => (
          <option key={name} value={name} />
        ))}
        <option value="*">The ports and flip-flops again</option>
      </datalist>
    </form>
  );
}

interface WaveNameProps {
  readonly line: Line;
  readonly selected: boolean;
  readonly tabStop: boolean;
}

/** A row's name, with the buttons that expand, move and remove it. */
export function WaveName({ line: { kind, row }, selected, tabStop }: WaveNameProps): ReactNode {
  const { name, label, nets, expanded = false } = row;
  const isBus = nets.length > 1;
  const tabIndex = tabStop ? 0 : -1;
  const change = (to: Partial<WaveChoice>): void =>
    editWaves((waves) => waves.map((wave) => (wave.name === name ? { ...wave, ...to } : wave)));
  const move = (by: number): void =>
    editWaves((waves) => {
      const from = waves.findIndex((wave) => wave.name === name);
      return waves.toSpliced(from, 1).toSpliced(Math.max(0, from + by), 0, waves[from]);
    });
  const tool = (icon: IconName, words: string, onClick: () => void): ReactNode => (
    <button type="button" aria-label={words} title={words} {...{ tabIndex, onClick }}>
      <Icon name={icon} />
    </button>
  );
  const expand = (): void => change({ expanded: !expanded || undefined });
  return (
    <div className="wave-name">
      {isBus && (
        <button
          type="button"
          aria-label={`The bits of ${label}`}
          aria-expanded={expanded}
          tabIndex={tabIndex}
          onClick={expand}
        >
          <Icon name={expanded ? 'down' : 'forward'} />
        </button>
      )}
      <button
        type="button"
        className="wave-label"
        title={label}
        tabIndex={-1}
        aria-pressed={isBus ? undefined : selected}
        onClick={isBus ? expand : () => selectNet(nets[0])}
      >
        <bdi dir="ltr">{label}</bdi>
      </button>
      {kind === 'selected' && <div className="wave-tools">{tool('plus', `Keep ${label}`, () => watch(name))}</div>}
      {kind === 'chosen' && (
        <div className="wave-tools">
          {tool('up', `Move ${label} up`, () => move(-1))}
          {tool('down', `Move ${label} down`, () => move(1))}
          {tool('close', `Remove ${label}`, () => editWaves((waves) => waves.filter((wave) => wave.name !== name)))}
          {isBus && (
            <select
              aria-label={`Radix of ${label}`}
              tabIndex={tabIndex}
              value={row.radix ?? usualRadix(nets.length)}
              onChange={(event) => change({ radix: event.target.value as Radix })}
            >
              {RADIXES.map((radix) => (
                <option key={radix}>{radix}</option>
              ))}
            </select>
          )}
        </div>
      )}
    </div>
  );
}
