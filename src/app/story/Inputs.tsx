import { type ReactNode, useId } from 'react';
import type { StepInput } from '../../analyses/unknowns/story/story.ts';
import { CLASS_LABELS } from '../../schematic/figure/figure.ts';
import type { StagedStory } from '../state/derived/story.ts';
import { openStory } from '../state/document/story.ts';

/** Every input of a step whose drawing or sentence joins some, each with the way to its own story. */
export function Inputs({
  staged: { netlist, offset },
  inputs,
}: {
  readonly staged: StagedStory;
  readonly inputs: readonly StepInput[];
}): ReactNode {
  const id = useId();
  const distinct = new Map(inputs.map((input) => [`${input.net} ${input.frame}`, input]));
  return (
    <>
      <button type="button" className="link soft story-more" popoverTarget={id}>
        All {distinct.size} inputs
      </button>
      <div id={id} popover="auto" className="story-inputs">
        <div className="row">
          {Array.from(distinct, ([key, { net, frame, netClass }]) => (
            <button key={key} type="button" className="chip" onClick={() => openStory(net, frame + offset)}>
              {netlist.names[net]} = {CLASS_LABELS[netClass].replace('?', '')}
            </button>
          ))}
        </div>
      </div>
    </>
  );
}
