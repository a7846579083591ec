import { type ReactNode, useState } from 'react';
import { bitsOfValue } from '../../../base/bits.ts';
import { problemOf } from '../../../base/errors.ts';
import type { Pins } from './pins.ts';

interface Props {
  readonly name: string;
  /** The highest bit first. */
  readonly unknowns: readonly number[];
  readonly pins: Pins;
}

interface Draft {
  readonly text: string;
  /** The bits from before the typing, which hold again while the text cannot be read. */
  readonly before: string;
  readonly problem?: string;
}

/** The what-if values of a bus, typed as any value of a bus is. */
export function BusPins({ name, unknowns, pins }: Props): ReactNode {
  const [draft, setDraft] = useState<Draft>();
  const width = unknowns.length;
  const bits = unknowns.map((unknown) => pins.valueOf(unknown) ?? 'X').join('');
  const put = (wanted: string): void =>
    pins.set(
      unknowns,
      [...wanted].map((bit) => (bit === '0' ? 0 : bit === '1' ? 1 : undefined)),
    );
  const type = (text: string): void => {
    const before = draft?.before ?? bits;
    try {
      put(bitsOfValue(text.trim() || 'X', width));
      setDraft({ text, before });
    } catch (error) {
      put(before);
      setDraft({ text, before, problem: problemOf(error).reason });
    }
  };
  return (
    <div className="field bus-pins">
      <span>{name}</span>
      <input
        className="mono"
        aria-label={name}
        aria-invalid={draft?.problem !== undefined}
        title="Type a value, such as 12, 0xC or 1X0X."
        spellCheck={false}
        autoComplete="off"
        style={{ width: `calc(${Math.max(4, width)}ch + 1.25rem)` }}
        value={draft?.text ?? bits}
        onChange={(event) => type(event.target.value)}
        onFocus={(event) => event.target.select()}
        onBlur={() => setDraft(undefined)}
      />
      {draft?.problem && (
        <small className="bad" role="alert">
          {draft.problem}
        </small>
      )}
    </div>
  );
}
