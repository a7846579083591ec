/**
 * The one stepper, which takes the place of the schematic. It tells the story of a net (StoryView), or how a method
 * found its verdict (MethodView). Its step is part of the view, so a link carries it and a clicker moves it.
 */
import type { ComponentProps, KeyboardEvent as ReactKeyboardEvent, ReactNode } from 'react';
import { Icon } from '../kit/Icon.tsx';
import { stepStory } from '../state/document/story.ts';
import { useStore } from '../state/store.ts';
import './story.css';

const MOVES: Readonly<Record<string, number>> = { ArrowRight: 1, ArrowLeft: -1, Home: -Infinity, End: Infinity };

export const isTyping = ({ target }: KeyboardEvent | ReactKeyboardEvent): boolean =>
  (target as Element).closest('input, select, textarea, [contenteditable=true]') !== null;

/** Moves along the steps if the key asks for that. While presenting, a key that cannot is left to turn a lesson's page. */
export function stepByKey(event: KeyboardEvent | ReactKeyboardEvent): void {
  const { key, ctrlKey, metaKey, altKey } = event;
  if (!(key in MOVES) || ctrlKey || metaKey || altKey || event.defaultPrevented) return;
  if (isTyping(event)) return;
  if (stepStory(MOVES[key]) || !useStore.getState().presenting) event.preventDefault();
}

interface Props extends ComponentProps<'section'> {
  readonly label: string;
  readonly heading: ReactNode;
  /** To the right of the heading. */
  readonly tools?: ReactNode;
  /** From 0, and out of `count`. */
  readonly current: number;
  readonly count: number;
  readonly sentence: ReactNode;
  /** After the sentence. */
  readonly more?: ReactNode;
  onClose(): void;
}

export function Stepper({
  label,
  heading,
  tools,
  current,
  count,
  sentence,
  more,
  onClose,
  children,
  ...section
}: Props): ReactNode {
  return (
    <section {...section} aria-label={label} onKeyDown={stepByKey}>
      <header>
        <button type="button" onClick={onClose}>
          <Icon name="back" /> Circuit
        </button>
        <h2 className="clipped">{heading}</h2>
        {tools}
      </header>
      {children}
      <footer hidden={count === 0}>
        <div className="story-steps">
          <button
            type="button"
            className="square"
            aria-label="Previous step"
            aria-disabled={current === 0}
            onClick={() => stepStory(-1)}
          >
            <Icon name="back" />
          </button>
          <span className="soft">
            {current + 1} of {count}
          </span>
          <button
            type="button"
            className="primary square"
            aria-label="Next step"
            aria-disabled={current + 1 === count}
            onClick={() => stepStory(1)}
          >
            <Icon name="forward" />
          </button>
        </div>
        <p aria-live="polite" data-story-sentence="">
          {sentence}
        </p>
        {more}
      </footer>
    </section>
  );
}
