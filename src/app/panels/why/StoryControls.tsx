import { type ReactNode, useContext, useEffect } from 'react';
import { isTrivial, type Story } from '../../../analyses/unknowns/story/story.ts';
import type { Explanation } from '../../../analyses/unknowns/why/explanation.ts';
import { NetClass } from '../../../logic/values/classes.ts';
import { isLegible, useOnShow } from '../../canvas/on-show.ts';
import { Folded, Select } from '../../kit/controls.tsx';
import { ActiveContext } from '../../kit/panel.ts';
import { useClassroom } from '../../lessons/classroom.ts';
import { unknownKey } from '../../state/derived/scene.ts';
import { isIllegible, offersStory, showsOwnBlocks, useStagedStory } from '../../state/derived/story.ts';
import { setView } from '../../state/document/history.ts';
import { showStep, storyStepOf } from '../../state/document/story.ts';
import { useStore } from '../../state/store.ts';
import type { PlacedTest } from '../../state/types.ts';
import { Sentence } from '../../story/Sentence.tsx';
import '../../story/story.css';

/** A longer list of sources would be slow to open, and no help. */
const MOST_ORIGINS = 200;

interface Props {
  readonly shown: PlacedTest;
  readonly explanation?: Explanation;
  /** Whether the explanation is still to come. */
  readonly waiting: boolean;
}

const unstage = (): void => useStagedStory.setState({ staged: undefined });

/** Puts the story on the stage while it is wanted there, and says whether it is. */
function useStaging({ shown, explanation, waiting }: Props): boolean {
  const active = useContext(ActiveContext);
  const offered = useStore(offersStory);
  const chosen = useStore((state) => state.document.view.story);
  // A lesson's text speaks of the schematic.
  const learning = useClassroom((classroom) => classroom.session !== undefined);
  const legible = useOnShow(isLegible);
  const needed = useStore((state) => isIllegible(state) && !(legible && showsOwnBlocks(state)));
  const usual = needed && !learning && !(explanation?.story && isTrivial(explanation.story));
  const wanted = active && offered && (chosen ?? usual);
  useEffect(() => {
    const { netlist, test, offset } = shown;
    const { staged } = useStagedStory.getState();
    const { story, sentence = '' } = explanation ?? {};
    if (wanted && story)
      useStagedStory.setState({
        staged: { netlist, story, sentence, timed: test.frames.length > 1, offset, stale: false },
      });
    else if (wanted && waiting && staged?.netlist === netlist)
      useStagedStory.setState({ staged: { ...staged, stale: true } });
    else unstage();
  }, [wanted, waiting, shown, explanation]);
  useEffect(() => unstage, []);
  return wanted;
}

function Origin({
  shown,
  explanation,
  story,
}: {
  shown: PlacedTest;
  explanation: Explanation;
  story: Story;
}): ReactNode {
  const { sources, doubtful, trueClass } = explanation;
  const sure = sources.slice(0, sources.length - doubtful);
  if (trueClass !== NetClass.Rex || sure.length < 2) return null;
  const offered = sure.filter(({ unknown }, index) => index < MOST_ORIGINS || unknown === story.unknown);
  const choose = (unknown = 0): void =>
    setView({ storyFrom: unknownKey(shown.netlist, shown.unknowns[unknown], shown.offset), storyStep: undefined });
  return (
    <Select
      label="Follow the X from"
      value={story.unknown}
      choices={offered.map(({ unknown, name }) => [unknown, name])}
      onChange={choose}
    />
  );
}

function Steps({ story }: { readonly story: Story }): ReactNode {
  const current = useStore((state) => storyStepOf(state, story));
  return (
    <Folded title={`All ${story.steps.length} steps in words`}>
      <ol className="story-list">
        {story.steps.map((step, index) => (
          <li key={`${step.net} ${step.frame}`}>
            <button
              type="button"
              className="quiet"
              aria-current={index === current || undefined}
              onClick={() => showStep(index)}
            >
              <Sentence step={step} />
            </button>
          </li>
        ))}
      </ol>
    </Folded>
  );
}

/** The way into the story, or else what goes with the story on the stage. */
export function StoryControls(props: Props): ReactNode {
  const staging = useStaging(props);
  const offered = useStore(offersStory);
  const { shown, explanation } = props;
  const story = explanation?.story;
  if (!explanation || !story || isTrivial(story) || !offered) return null;
  if (!staging)
    return (
      <div className="row">
        <button type="button" onClick={() => setView({ story: true })}>
          Tell its story, step by step
        </button>
      </div>
    );
  return (
    <>
      <Origin {...{ shown, explanation, story }} />
      {story.steps.length > 1 && <Steps story={story} />}
    </>
  );
}
