import { type ReactNode, useCallback, useMemo, useState } from 'react';
import { prepared, withoutSolutions } from '../../../api/homework/prepare.ts';
import { namesOf } from '../../../circuit/lookup.ts';
import type { Step } from '../../../document/lesson.ts';
import { TextField } from '../../kit/controls.tsx';
import { NameSet } from '../../kit/data/NameSet.tsx';
import { IconButton } from '../../kit/Icon.tsx';
import { useOverlay } from '../../kit/panel.ts';
import { useNetlist } from '../../state/derived/scene.ts';
import { notifyError } from '../../state/notices.ts';
import { useStore } from '../../state/store.ts';
import { highlightOverlay } from '../highlight.ts';
import { PAGE_MARKER } from '../marking.ts';
import { openShared } from '../session.ts';
import {
  addStep,
  changeLesson,
  changeStep,
  isOnPage,
  moveStep,
  openStep,
  replaceDraft,
  stopAuthoring,
  takePage,
  useDraft,
} from './authoring.ts';
import { QuestionForm } from './QuestionForm.tsx';
import { ShareLesson } from './ShareLesson.tsx';
import '../lessons.css';

function StepForm({ step, index }: { readonly step: Step; readonly index: number }): ReactNode {
  const netlist = useNetlist();
  const page = useStore((state) => state.document);
  // A question is about the step's own document, but its net is picked on the page.
  const [own, { selected }] = [step.document ?? page, page.view];
  const start = useMemo(() => ({ ...own, view: { ...own.view, selected } }), [own, selected]);
  const nets = useMemo(() => namesOf(netlist, netlist.nets), [netlist]);
  const setHighlight = useCallback((highlight: string[]) => changeStep({ highlight }), []);
  useOverlay(useMemo(() => highlightOverlay(netlist.names, step.highlight), [netlist, step.highlight]));
  return (
    <div className="stack author-step">
      {isOnPage(step, page) ? (
        <p className="soft">This step starts from the page as it is now: circuit, values, frame, engine and panel.</p>
      ) : (
        <div className="card stack">
          <p>The page now differs from the start of this step.</p>
          <div className="row">
            <button type="button" className={step.question?.kind === 'lab' ? undefined : 'primary'} onClick={takePage}>
              Use the page for this step
            </button>
            <button type="button" onClick={() => openStep(index).catch(notifyError)}>
              Show the step
            </button>
          </div>
        </div>
      )}
      <TextField label="Heading" value={step.title} onChange={(title) => changeStep({ title })} />
      <TextField
        label="Text"
        rows={3}
        placeholder="Plain text, with `code`, **bold** and [[false X]] for a glossary term."
        value={step.text}
        onChange={(text) => changeStep({ text })}
      />
      <NameSet label="Highlight" candidates={nets} value={step.highlight} onChange={setHighlight} />
      <QuestionForm question={step.question} start={start} onChange={(question) => changeStep({ question })} />
      {step.question && (
        <>
          <TextField
            label="Hints, one on each line"
            rows={2}
            placeholder="They come before the hints that xlens computes."
            value={step.hints?.join('\n') ?? ''}
            onChange={(text) => changeStep({ hints: text ? text.split('\n') : undefined })}
          />
          <TextField label="After the answer" rows={2} value={step.after} onChange={(after) => changeStep({ after })} />
        </>
      )}
    </div>
  );
}

export default function Author(): ReactNode {
  const { lesson, open } = useDraft();
  const ready = useStore((state) => state.netlist !== undefined);
  const [sharing, setSharing] = useState(false);
  const { steps } = lesson;
  const remove = (index: number): void =>
    replaceDraft({ ...lesson, steps: steps.toSpliced(index, 1) }, `Step ${index + 1} was removed.`);
  // The address of a lesson that is being tried may reach students too, so it holds no solution either.
  const tryOut = async (): Promise<void> =>
    openShared(withoutSolutions(await prepared(lesson, PAGE_MARKER).catch(() => lesson)), open ?? 0);
  const startOver = (): void => {
    replaceDraft({ title: '', summary: '', steps: [] }, 'Your draft was cleared.');
    addStep();
  };
  return (
    <section className="dock lesson" aria-label="Lesson editor">
      <div className="dock-head">
        <b>Your lesson</b>
        <IconButton icon="close" label="Close the lesson editor" className="end" onClick={stopAuthoring} />
      </div>
      <div className="panel stack">
        <TextField label="Lesson title" value={lesson.title} onChange={(title) => changeLesson({ title })} />
        {[...steps.keys()].map((index) => (
          <div key={index} className="stack">
            <div className="author-head">
              <button type="button" aria-pressed={index === open} onClick={() => openStep(index).catch(notifyError)}>
                <span className="clipped">
                  Step {index + 1}
                  {steps[index].title && `: ${steps[index].title}`}
                </span>
              </button>
              {index === open && (
                <>
                  <IconButton
                    icon="up"
                    label="Move up"
                    disabled={index === 0}
                    onClick={() => moveStep(index, index - 1)}
                  />
                  <IconButton
                    icon="down"
                    label="Move down"
                    disabled={index === steps.length - 1}
                    onClick={() => moveStep(index, index + 1)}
                  />
                  <IconButton icon="close" label="Remove the step" onClick={() => remove(index)} />
                </>
              )}
            </div>
            {index === open && ready && <StepForm step={steps[index]} index={index} />}
          </div>
        ))}
        <button type="button" onClick={addStep}>
          Add the page as a step
        </button>
      </div>
      <div className="row lesson-foot">
        <button type="button" className="quiet soft" onClick={startOver}>
          Start over
        </button>
        <button type="button" className="end" disabled={steps.length === 0} onClick={() => tryOut().catch(notifyError)}>
          Try it
        </button>
        <button type="button" className="primary" disabled={steps.length === 0} onClick={() => setSharing(true)}>
          Share lesson
        </button>
      </div>
      {sharing && <ShareLesson lesson={lesson} onClose={() => setSharing(false)} />}
    </section>
  );
}
