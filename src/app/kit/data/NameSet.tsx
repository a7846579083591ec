import { type ReactNode, useId, useMemo, useState } from 'react';
import { quoted, suggestion } from '../../../base/errors.ts';
import { Random } from '../../../base/random.ts';
import { groupedNames, isAmong } from '../../../circuit/buses.ts';
import { useNetlist } from '../../state/derived/scene.ts';
import type { Overlay } from '../../state/types.ts';
import { NumberField } from '../controls.tsx';
import { useOverlay } from '../panel.ts';

interface Props {
  readonly label: string;
  /** All that may be chosen, memoised: names of nets or flip-flops. */
  readonly candidates: readonly string[];
  readonly value: readonly string[];
  readonly onChange: (value: string[]) => void;
  /** Shown on the schematic beside each member, such as `scan`. */
  readonly tag?: string;
  /** Further ready-made sets, such as the file's scan cells. */
  readonly presets?: readonly (readonly [text: string, names: readonly string[]])[];
}

const CHIPS = 8;
const SUGGESTIONS = 30;

/** Chooses a set of names: on the schematic, by typing, all at once, or as a seeded share. */
export function NameSet({ label, candidates, value, onChange, tag, presets = [] }: Props): ReactNode {
  const { names } = useNetlist();
  const id = useId();
  const [open, setOpen] = useState(false);
  const [most, setMost] = useState(CHIPS);
  const [typed, setTyped] = useState('');
  const [complaint, setComplaint] = useState('');
  const [share, setShare] = useState({ percent: 10, seed: 1 });
  const known = useMemo(() => new Set(candidates), [candidates]);
  useOverlay(
    useMemo((): Overlay | undefined => {
      const members = new Set(value);
      if (!open && !(tag && members.size > 0)) return undefined;
      const pick = (net: number): void => {
        const name = names[net];
        if (known.has(name)) onChange(members.has(name) ? value.filter((other) => other !== name) : [...value, name]);
      };
      return {
        paint: (net, _frame, under) =>
          members.has(names[net]) ? { ...under, tag: tag ?? under.tag, mark: open ? 'picked' : under.mark } : under,
        onPick: open ? pick : undefined,
        caption: open ? `${label}: click on the schematic to add or remove.` : undefined,
      };
    }, [open, value, tag, names, known, label, onChange]),
  );
  const add = (): void => {
    const name = typed.trim();
    setComplaint(known.has(name) ? '' : `${quoted(name)} is not one to choose.${suggestion(name, candidates)}`);
    if (!known.has(name)) return;
    onChange([...new Set([...value, name])]);
    setTyped('');
  };
  const drawShare = (): void =>
    onChange(new Random(share.seed).sample([...candidates], Math.ceil((candidates.length * share.percent) / 100)));
  const chips = useMemo(() => groupedNames(value), [value]);
  const whole = value.length > CHIPS && value.length === candidates.length;
  return (
    <fieldset className="name-set" aria-labelledby={id}>
      <div className="row">
        <span id={id} className="soft">
          {label}
        </span>
        {value.length === 0 && <span>none</span>}
        {whole && <span>all {value.length.toLocaleString('en')}</span>}
        {!whole &&
          chips.slice(0, most).map((name) => (
            <button
              key={name}
              type="button"
              className="chip"
              aria-label={`Remove ${name}`}
              onClick={() => onChange(value.filter((other) => !isAmong(other, name)))}
            >
              {name} ×
            </button>
          ))}
        {!whole && chips.length > most && (
          <button type="button" className="link soft" onClick={() => setMost(4 * most)}>
            {chips.length - most} more
          </button>
        )}
        <button type="button" className="end" aria-expanded={open} onClick={() => setOpen(!open)}>
          {open ? 'Done' : 'Choose'}
        </button>
      </div>
      {open && (
        <div className="stack card">
          <div className="row">
            {[['All', candidates] as const, ['None', []] as const, ...presets].map(([text, set]) => (
              <button key={text} type="button" onClick={() => onChange([...set])}>
                {text}
              </button>
            ))}
            <input
              className="grow"
              aria-label="Add by name"
              placeholder="Add by name"
              list={`${id}-names`}
              value={typed}
              onChange={(event) => setTyped(event.target.value)}
              onKeyDown={(event) => event.key === 'Enter' && add()}
            />
            <datalist id={`${id}-names`}>
              {candidates
                .filter((name) => name.includes(typed))
                .slice(0, SUGGESTIONS)
                .map((name) => (
                  <option key={name} value={name} />
                ))}
            </datalist>
          </div>
          {complaint && (
            <p className="bad" role="alert">
              {complaint}
            </p>
          )}
          <div className="row">
            <NumberField
              label="Percent"
              value={share.percent}
              max={100}
              onChange={(percent) => setShare({ ...share, percent })}
            />
            <NumberField label="Seed" value={share.seed} onChange={(seed) => setShare({ ...share, seed })} />
            <button type="button" onClick={drawShare}>
              Draw
            </button>
          </div>
        </div>
      )}
    </fieldset>
  );
}
