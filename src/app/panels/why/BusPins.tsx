import { type ReactNode, useState } from 'react';
import type { Pins } from './pins.ts';

interface Props {
  readonly name: string;
  /** The highest bit first. */
  readonly unknowns: readonly number[];
  readonly pins: Pins;
}

/** The what-if values of a bus, typed as bits. Fewer bits than the bus has are its lowest, and leave the others X. */
export function BusPins({ name, unknowns, pins }: Props): ReactNode {
  const [draft, setDraft] = useState<string>();
  const width = unknowns.length;
  const bits = unknowns.map((unknown) => pins.valueOf(unknown) ?? 'X').join('');
  const type = (text: string): void => {
    setDraft(text);
    if (/^[01x]*$/i.test(text) && text.length <= width)
      pins.set(
        unknowns,
        [...text.padStart(width, 'X')].map((bit) => (bit === '0' ? 0 : bit === '1' ? 1 : undefined)),
      );
  };
  return (
    <div className="field bus-pins">
      <span>{name}</span>
      <input
        className="mono"
        aria-label={name}
        title={`Up to ${width} bits, each 0, 1 or X`}
        pattern={`[01xX]{0,${width}}`}
        spellCheck={false}
        autoComplete="off"
        style={{ width: `calc(${width}ch + 1.25rem)` }}
        value={draft ?? bits}
        onChange={(event) => type(event.target.value)}
        onFocus={(event) => event.target.select()}
        onBlur={() => setDraft(undefined)}
      />
      {([0, 1] as const).map((bit) => (
        <button
          key={bit}
          type="button"
          className="link soft"
          aria-label={`Set all of ${name} to ${bit}`}
          onClick={() =>
            pins.set(
              unknowns,
              unknowns.map(() => bit),
            )
          }
        >
          all {bit}
        </button>
      ))}
    </div>
  );
}
