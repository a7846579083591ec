/**
 * The story of a net on the stage. It takes the place of the schematic, shows the drawing that `schematic/` makes of
 * the story, and follows the step that the user is on.
 */
import { type KeyboardEvent, type ReactNode, useEffect, useLayoutEffect, useMemo, useRef, useState } from 'react';
import type { Attributes } from '../../schematic/figure/markup.ts';
import { type Card, cardsOf } from '../../schematic/story/cards.ts';
import { STORY_STYLE, storyFigure } from '../../schematic/story/figure.ts';
import { layOutStory, type StoryDrawing } from '../../schematic/story/layout.ts';
import { toReact } from '../canvas/shapes.ts';
import { CLASS_WORDS } from '../state/derived/painter.ts';
import type { StagedStory } from '../state/derived/story.ts';
import { setView } from '../state/document/history.ts';
import { openStory, showStep, storyStepOf } from '../state/document/story.ts';
import { useStore } from '../state/store.ts';
import { Inputs } from './Inputs.tsx';
import { Sentence } from './Sentence.tsx';
import { Stepper } from './Stepper.tsx';
import { useTried } from './tried.ts';

/** From the largest. At the last, labels are as small as they may be, and a longer story scrolls. */
const SCALES = [1.7, 1.5, 1.35, 1.2, 1.1, 1];
/** A projected story is never smaller than this. */
const PROJECTED = 1.35;
/** Around the drawing, for the frame of the step on show. */
const PADDING = 8;

/** A step's sentence may leave out some inputs where there are more than this. */
const MOST_NAMED = 4;

interface Room {
  readonly width: number;
  readonly height: number;
}

/** The largest drawing that fits. A single row reads more easily than several, and is worth a smaller scale. */
function fitted(cards: readonly Card[], room: Room, least: number): { drawing: StoryDrawing; scale: number } {
  const tries = SCALES.filter((scale) => scale >= least).map((scale) => ({
    scale,
    drawing: layOutStory(cards, room.width / scale - 2 * PADDING),
  }));
  const fitting = tries.filter(({ drawing, scale }) => (drawing.height + 2 * PADDING) * scale <= room.height);
  return fitting.find(({ drawing }) => drawing.rows === 1) ?? fitting.at(0) ?? tries[tries.length - 1];
}

export default function StoryView({ staged }: { readonly staged: StagedStory }): ReactNode {
  const { netlist, story, timed, offset, stale } = staged;
  const { steps } = story;
  const current = useStore((state) => storyStepOf(state, story));
  const presenting = useStore((state) => state.presenting);
  const tried = useTried(offset);
  const sheet = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState<Room>();
  useLayoutEffect(() => {
    const resizes = new ResizeObserver(([{ contentRect }]) => setRoom(contentRect));
    if (sheet.current) resizes.observe(sheet.current);
    return () => resizes.disconnect();
  }, []);
  useEffect(() => {
    // The button that asked for the story has gone, and the focus with it. A link leaves the arrow keys to the frames.
    const asked = useStore.getState().document.view.story && navigator.userActivation?.isActive;
    if (asked && document.activeElement === document.body) sheet.current?.focus();
  }, []);
  const cards = useMemo(() => cardsOf(netlist, story, timed), [netlist, story, timed]);
  const fit = useMemo(() => room && fitted(cards, room, presenting ? PROJECTED : 1), [cards, room, presenting]);
  useEffect(() => {
    const [view, box] = [sheet.current, fit?.drawing.cards[current].box];
    if (!view || !fit || !box) return;
    const [top, bottom] = [box.y * fit.scale, (box.y + box.height + 4 * PADDING) * fit.scale];
    if (top < view.scrollTop || bottom > view.scrollTop + view.clientHeight)
      view.scrollTo({ top: (top + bottom - view.clientHeight) / 2 });
  }, [fit, current]);

  const stubControl = (step: number, socket: number): Attributes => {
    const { name, inputs } = cards[step].sockets[socket];
    if (inputs.length > 1) return {};
    const label = `Tell the story of ${name}, ${CLASS_WORDS[inputs[0].netClass]}`;
    return { role: 'button', tabIndex: step === current ? 0 : -1, 'aria-label': label, 'data-socket': socket };
  };
  const activate = (target: EventTarget): void => {
    const [step, socket] = ['step', 'socket'].map((key) =>
      (target as Element).closest(`[data-${key}]`)?.getAttribute(`data-${key}`),
    );
    if (!step) return;
    const side = socket ? cards[Number(step)].sockets[Number(socket)].inputs[0] : undefined;
    if (side) openStory(side.net, side.frame + offset);
    else showStep(Number(step));
    // A stub goes with its story, and must not take the keyboard's focus along.
    sheet.current?.focus({ preventScroll: true });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const presses = (event.key === 'Enter' || event.key === ' ') && !event.ctrlKey && !event.metaKey && !event.altKey;
    if (!presses || !(event.target instanceof SVGElement)) return;
    activate(event.target);
    event.preventDefault();
  };

  const isAbridged =
    cards[current].sockets.some(({ inputs }) => inputs.length > 1) || steps[current].inputs.length > MOST_NAMED;
  const last = steps[steps.length - 1];
  const [width, height] = [(fit?.drawing.width ?? 0) + 2 * PADDING, (fit?.drawing.height ?? 0) + 2 * PADDING];
  return (
    <Stepper
      className="story"
      label="Story"
      aria-busy={stale || !fit}
      heading={
        <>
          The story of <code>{netlist.names[last.net]}</code>
          {timed && ` in frame ${last.frame + offset + 1}`}
        </>
      }
      current={current}
      count={steps.length}
      sentence={<Sentence step={steps[current]} links />}
      more={
        isAbridged && (
          <Inputs
            key={`${steps[current].net} ${steps[current].frame}`}
            staged={staged}
            inputs={steps[current].inputs}
          />
        )
      }
      onClose={() => setView({ story: false })}
      onClick={(event) => activate(event.target)}
    >
      <style href="story" precedence="medium">
        {STORY_STYLE}
      </style>
      {/* biome-ignore lint/a11y/useSemanticElements: a fieldset is for forms, and this is a group of shapes */}
      <div
        ref={sheet}
        className="story-sheet"
        role="group"
        aria-label="Drawing. The left and right arrow keys move between steps."
        onKeyDown={onKeyDown}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: a drawing that scrolls must be reachable by keyboard
        tabIndex={0}
      >
        {fit && (
          <svg
            className="figure story-figure"
            role="presentation"
            width={width * fit.scale}
            viewBox={`${-PADDING} ${-PADDING} ${width} ${height}`}
          >
            {toReact(storyFigure(fit.drawing, { current, tried, stubControl }))}
          </svg>
        )}
      </div>
    </Stepper>
  );
}
