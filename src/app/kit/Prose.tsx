import { type ReactNode, type ToggleEvent, useId, useRef } from 'react';
import { Shortened } from './Shortened.tsx';
import './prose.css';

const files = import.meta.glob<Record<string, string>>('../../../samples/glossary/*.json', {
  import: 'default',
  eager: true,
});

/** Each term's definition. */
export const GLOSSARY: ReadonlyMap<string, string> = new Map(Object.values(files).flatMap(Object.entries));

/** A word that explains itself when it is clicked. A word that the glossary lacks is plain text. */
export function Term({ term, children = term }: { readonly term: string; readonly children?: ReactNode }): ReactNode {
  const id = useId();
  const button = useRef<HTMLButtonElement>(null);
  const definition = GLOSSARY.get(term);
  if (definition === undefined) return children;
  const place = ({ currentTarget: { style } }: ToggleEvent<HTMLElement>): void => {
    const { left, top, bottom } = (button.current as HTMLElement).getBoundingClientRect();
    const below = bottom < innerHeight * 0.7;
    style.left = `max(0.5rem, min(${left}px, 100vw - 19.5rem))`;
    style.top = below ? `${bottom + 4}px` : 'auto';
    style.bottom = below ? 'auto' : `${innerHeight - top + 4}px`;
  };
  return (
    <>
      <button ref={button} type="button" className="link term" popoverTarget={id}>
        {children}
      </button>
      <span id={id} popover="auto" role="note" className="definition" onBeforeToggle={place}>
        <b>{term}</b> {definition}
      </span>
    </>
  );
}

const MARKUP = /(`[^`]+`|\*\*[^*]+\*\*|\[\[[^[\]]+\]\][.,:;?!)]*)/;

/** One line of prose: `` `code` ``, `**bold**`, `[[term]]` and `[[term|as it is written here]]`. */
export function Line({ text }: { readonly text: string }): ReactNode {
  return text.split(MARKUP).map((part, index) => {
    const key = `${index}`;
    if (index % 2 === 0) return <Shortened key={key} text={part} />;
    if (part[0] === '`') return <code key={key}>{part.slice(1, -1)}</code>;
    if (part[0] === '*') return <b key={key}>{part.slice(2, -2)}</b>;
    const [inner, punctuation] = part.slice(2).split(']]');
    const [term, written] = inner.split('|');
    return (
      <span key={key} className="with-punctuation">
        <Term term={term}>{written}</Term>
        {punctuation}
      </span>
    );
  });
}

/** Text from anyone, a paragraph a line. It only ever becomes text nodes and the elements of `Line`: no HTML, no links. */
export function Prose({ text }: { readonly text: string }): ReactNode {
  const lines = text.split('\n').map((line, index) => ({ line, key: index }));
  return lines.map(
    ({ line, key }) =>
      line.trim() && (
        <p key={key} className={line.startsWith('- ') ? 'bullet' : undefined}>
          <Line text={line.replace(/^- /, '')} />
        </p>
      ),
  );
}
