import { type ReactNode, useState } from 'react';
import type { Pins } from './pins.ts';

interface Props {
  readonly name: string;
  /** The highest bit first. */
  readonly unknowns: readonly number[];
  readonly pins: Pins;
}

/** The what-if values of a bus, typed as bits. As in Verilog, too few bits are filled up with 0, or with a leading X. */
export function BusPins({ name, unknowns, pins }: Props): ReactNode {
  const [draft, setDraft] = useState<string>();
  const width = unknowns.length;
  const bits = unknowns.map((unknown) => pins.valueOf(unknown) ?? 'X').join('');
  const type = (text: string): void => {
    setDraft(text);
    if (/^[01x]*$/i.test(text) && text.length <= width)
      pins.set(
        unknowns,
        [...text.padStart(width, /^[01]/.test(text) ? '0' : 'X')].map((bit) =>
          bit === '0' ? 0 : bit === '1' ? 1 : undefined,
        ),
      );
  };
  return (
    <div className="field bus-pins">
      <span>{name}</span>
      <input
        className="mono"
        aria-label={name}
        title={`Type up to ${width} bits, each 0, 1 or X`}
        pattern={`[01xX]{0,${width}}`}
        spellCheck={false}
        autoComplete="off"
        style={{ width: `calc(${width}ch + 1.25rem)` }}
        value={draft ?? bits}
        onChange={(event) => type(event.target.value)}
        onFocus={(event) => event.target.select()}
        onBlur={() => setDraft(undefined)}
      />
    </div>
  );
}
