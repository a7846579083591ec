import { type ReactNode, useId, useState } from 'react';

interface Labelled<T> {
  readonly label: string;
  readonly value: T;
  readonly onChange: (value: T) => void;
}

export type Choices<T> = readonly (readonly [value: T, text: string])[];

/** A few choices, all in view. */
export function Segmented<T>({
  label,
  value,
  onChange,
  choices,
}: Labelled<T> & { readonly choices: Choices<T> }): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <span id={id}>{label}</span>
      <fieldset className="segmented" aria-labelledby={id}>
        {choices.map(([choice, text]) => (
          <button key={text} type="button" aria-pressed={choice === value} onClick={() => onChange(choice)}>
            {text}
          </button>
        ))}
      </fieldset>
    </div>
  );
}

export function Select<T>({
  label,
  value,
  onChange,
  choices,
}: Labelled<T> & { readonly choices: Choices<T> }): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <select
        id={id}
        value={choices.findIndex(([choice]) => choice === value)}
        onChange={(event) => onChange(choices[Number(event.target.value)][0])}
      >
        {choices.map(([, text], index) => (
          <option key={text} value={index}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

interface Range {
  readonly min?: number;
  readonly max?: number;
  readonly step?: number;
}

/** Reports only numbers in range; what is half typed stays in the box until the user leaves it. */
export function NumberField({ label, value, onChange, min = 0, max, step }: Labelled<number> & Range): ReactNode {
  const [draft, setDraft] = useState<string>();
  return (
    <label className="field">
      <span>{label}</span>
      <input
        type="number"
        required
        {...{ min, max, step }}
        value={draft ?? value}
        onChange={({ target }) => {
          setDraft(target.value);
          if (target.validity.valid) onChange(target.valueAsNumber);
        }}
        onBlur={() => setDraft(undefined)}
      />
    </label>
  );
}

export function TextField({
  label,
  value,
  onChange,
  placeholder,
  rows,
}: Labelled<string> & { readonly placeholder?: string; readonly rows?: number }): ReactNode {
  const id = useId();
  const Box = rows ? 'textarea' : 'input';
  return (
    <div className="field wide">
      <label htmlFor={id}>{label}</label>
      <Box {...{ id, value, placeholder, rows }} onChange={(event) => onChange(event.target.value)} />
    </div>
  );
}

export function Checkbox({ label, value, onChange }: Labelled<boolean>): ReactNode {
  return (
    <label className="check">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.target.checked)} />
      {label}
    </label>
  );
}

/** What most users never need, folded away. */
export function Folded({
  title = 'Expert settings',
  children,
}: {
  readonly title?: string;
  readonly children: ReactNode;
}): ReactNode {
  return (
    <details className="folded">
      <summary>{title}</summary>
      <div className="stack">{children}</div>
    </details>
  );
}

/** Headline numbers, side by side. */
export function Figures({ items }: { readonly items: readonly (readonly [string, string | number])[] }): ReactNode {
  return (
    <dl className="figures">
      {items.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value.toLocaleString('en')}</dd>
        </div>
      ))}
    </dl>
  );
}
