import { type ReactNode, useState } from 'react';
import { listed, unfolded } from '../../base/wording.ts';
import { Linked } from './Linked.tsx';

/** How `listed` ends a list that it cuts short. */
const CUT = /(?<=and )(\d+ more)/;

/** A text in which a click on "7 more" shows the whole. Where `listed` cut it, the whole need not be given. */
export function Shortened({
  text,
  whole = () => unfolded(text),
}: {
  readonly text: string;
  whole?(): string;
}): ReactNode {
  const [expanded, setExpanded] = useState<string>();
  if (expanded === text)
    return (
      // The button has gone, and the keyboard goes on from here.
      <span tabIndex={-1} className="unshortened" ref={focus}>
        <Linked text={whole()} />
      </span>
    );
  if (!CUT.test(text) || whole() === text) return <Linked text={text} />;
  return text.split(CUT).map((part, index) =>
    index % 2 === 0 ? (
      // biome-ignore lint/suspicious/noArrayIndexKey: the parts of a text never change places
      <Linked key={index} text={part} />
    ) : (
      // biome-ignore lint/suspicious/noArrayIndexKey: the parts of a text never change places
      <button key={index} type="button" className="link" onClick={() => setExpanded(text)}>
        {part}
      </button>
    ),
  );
}

const focus = (element: HTMLElement | null): void => element?.focus({ preventScroll: true });

/** "a, b and 7 more", which a click completes. */
export function Listed({ items, most }: { readonly items: readonly string[]; readonly most: number }): ReactNode {
  return <Shortened text={listed(items, most)} whole={() => listed(items, Infinity)} />;
}
