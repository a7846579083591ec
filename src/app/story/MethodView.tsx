import { type ReactNode, useEffect, useMemo, useRef } from 'react';
import { cellText, type Figure } from '../../analyses/methods/common/figures.ts';
import type { MethodStep, Walkthrough } from '../../analyses/methods/common/walk.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { JobName, OptionsOf } from '../../jobs/table.ts';
import { insetsOf, METHOD_STYLE } from '../../schematic/story/insets.ts';
import { frameOf, framesOf, painterOf, type ShownStep } from '../../schematic/story/method.ts';
import { Schematic } from '../canvas/Schematic.tsx';
import { toReact } from '../canvas/shapes.ts';
import { Invitation } from '../kit/Invitation.tsx';
import { JobStatus } from '../kit/JobStatus.tsx';
import { useJob } from '../kit/useJob.ts';
import { useClassroom } from '../lessons/classroom.ts';
import { useStagedStory } from '../state/derived/story.ts';
import { selectNet } from '../state/document/actions.ts';
import { setView } from '../state/document/history.ts';
import { showMethod, showStep } from '../state/document/story.ts';
import { useStore } from '../state/store.ts';
import { Sentence } from './Sentence.tsx';
import { isTyping, Stepper, stepByKey } from './Stepper.tsx';
import './method.css';

/** How much larger than drawn a figure may be shown, at a root font size of 16 pixels. */
const LARGEST_INSET = 1.3;
/** With more chapters, only the one on show is named. */
const MOST_CHAPTERS = 7;

const wordsOf = (figure: Figure): string =>
  figure.kind === 'table'
    ? `${figure.title}: ${figure.rows.map((row) => row.map(cellText).join(', ')).join('; ')}`
    : `BDD ${figure.title}`;

function Insets({ figures }: { readonly figures: readonly Figure[] }): ReactNode {
  const insets = useMemo(() => insetsOf(figures), [figures]);
  return (
    <div className="method-insets">
      {insets && (
        <svg
          className="figure"
          role="img"
          aria-label={figures.map(wordsOf).join('. ')}
          viewBox={`0 0 ${insets.width} ${insets.height}`}
          style={{ maxWidth: `${(insets.width * LARGEST_INSET) / 16}rem` }}
        >
          {toReact(insets.shape)}
        </svg>
      )}
    </div>
  );
}

function Chapters({
  steps,
  current,
}: {
  readonly steps: readonly MethodStep[];
  readonly current: MethodStep;
}): ReactNode {
  const all = [...new Set(steps.map(({ chapter }) => chapter))].filter(Boolean);
  return (
    <nav aria-label="Parts of the method">
      {all.map((chapter, at) => (
        <button
          key={chapter}
          type="button"
          className="quiet"
          aria-label={chapter}
          aria-current={chapter === current.chapter || undefined}
          onClick={() => showStep(steps.findIndex((step) => step.chapter === chapter))}
        >
          {all.length <= MOST_CHAPTERS || chapter === current.chapter ? chapter : at + 1}
        </button>
      ))}
    </nav>
  );
}

/** The step as it is shown: a gate that has been clicked brings its own sentence and figures. */
function withDetail(netlist: Netlist, step: MethodStep, gate = ''): MethodStep {
  const detail = step.backdrop.details?.get(gate);
  if (!detail) return step;
  const net = netlist.nets.find((one) => netlist.names[one] === gate) as number;
  return { ...step, ...detail, looks: new Map([[net, { mark: 'focus' }]]) };
}

function Scene({
  shown,
  hasInsets,
  onCycle,
}: {
  shown: ShownStep;
  hasInsets: boolean;
  onCycle?: (net: number, frame: number) => void;
}): ReactNode {
  const { netlist, step } = shown;
  const { backdrop } = step;
  const large = useStore((state) => state.presenting);
  const places = useStore((state) => state.document.places);
  const painter = useMemo(() => painterOf(shown), [shown]);
  // Blocks and buses would hide the gates that the steps speak of, so only a plain drawing keeps its places.
  const isPlain = !backdrop.netlist && !backdrop.window && netlist.scopes.length === 1 && netlist.buses.length === 0;
  const follow = (net: number | undefined): void => {
    if (net !== undefined) selectNet(net);
  };
  const showGate = (net: number | undefined): void =>
    setView({ methodGate: net === undefined ? undefined : netlist.names[net] });
  return (
    <div className={backdrop.netlist || (backdrop.frames ?? 1) > 1 ? 'method-scene wide' : 'method-scene'}>
      <style href="method" precedence="medium">
        {METHOD_STYLE}
      </style>
      <Schematic
        key={`${backdrop.frames} ${hasInsets} ${netlist.size}`}
        {...{ netlist, painter, large, onCycle }}
        {...(isPlain && (places || netlist.drawing) && { places, folding: {} })}
        frame={frameOf(shown)}
        unrolled={framesOf(step)}
        window={backdrop.window}
        onSelect={backdrop.details ? showGate : onCycle && follow}
      />
      {hasInsets && <Insets figures={step.figures} />}
    </div>
  );
}

type MethodJob = Extract<JobName, `methods.${string}`>;

interface Props<N extends MethodJob> {
  readonly name: N;
  readonly netlist: Netlist;
  /** Memoised. Without them there are no steps, for the reason that `lack` gives. */
  readonly options?: OptionsOf<N>;
  readonly lack?: string;
  readonly tools?: ReactNode;
  /** A click on a value box. Only an engine of the ladder has it, and a click on a wire then follows that net. */
  onCycle?(net: number, frame: number): void;
}

/** Runs a method, and shows its steps. The last steps stay while the next are worked out, so that nothing flickers. */
export function MethodView<N extends MethodJob>({ name, netlist, options, lack, tools, onCycle }: Props<N>): ReactNode {
  const job = useJob(name, netlist, options);
  const kept = useRef<{ netlist: Netlist; found?: Walkthrough }>(undefined);
  if (job.status !== 'running' || kept.current?.netlist !== netlist)
    kept.current = { netlist, found: job.result as Walkthrough | undefined };
  const { found } = kept.current;
  const steps = found?.steps ?? [];
  const index = useStore((state) => Math.max(0, Math.min(state.document.view.storyStep ?? 0, steps.length - 1)));
  const gate = useStore((state) => state.document.view.methodGate);
  const shown = useMemo((): ShownStep | undefined => {
    const step = found?.steps.at(index);
    const drawn = step?.backdrop.netlist ?? netlist;
    return (
      found &&
      step && { netlist: drawn, method: found, step: withDetail(drawn, step, gate), index, count: found.steps.length }
    );
  }, [found, index, gate, netlist]);
  useEffect(() => {
    useStagedStory.setState({ method: shown });
    return () => useStagedStory.setState({ method: undefined });
  }, [shown]);
  const section = useRef<HTMLElement>(null);
  useEffect(() => {
    // The button that asked for the steps is out of sight now, and so are the frames that the arrow keys would move.
    if (navigator.userActivation?.isActive && !useClassroom.getState().session) section.current?.focus();
    const onKeyDown = (event: KeyboardEvent): void => {
      if (document.querySelector('dialog[open], :popover-open')) return;
      stepByKey(event);
      if (event.key !== 'Escape' || isTyping(event) || useStore.getState().presenting) return;
      event.preventDefault();
      showMethod();
    };
    document.addEventListener('keydown', onKeyDown);
    return () => document.removeEventListener('keydown', onKeyDown);
  }, []);

  const step = shown?.step;
  return (
    <Stepper
      ref={section}
      tabIndex={-1}
      className={onCycle ? 'story method of-ladder' : 'story method'}
      label="How this was found"
      aria-busy={job.status === 'running'}
      heading={
        <>
          {found?.title ?? 'How was this found?'} <span className="soft">{found?.credit}</span>
        </>
      }
      tools={
        <>
          {tools}
          {step?.frame !== undefined && <b className="method-frame">frame {step.frame + 1}</b>}
          {step && <Chapters steps={steps} current={step} />}
        </>
      }
      current={index}
      count={steps.length}
      sentence={step && <Sentence step={step} />}
      onClose={() => showMethod()}
    >
      {shown ? (
        <Scene
          {...{ shown, onCycle }}
          hasInsets={steps.some(
            ({ backdrop, figures }) => backdrop === step?.backdrop && (figures.length > 0 || backdrop.details),
          )}
        />
      ) : (
        <div className="method-lack">
          {found?.refusal && <Invitation lack={found.refusal} sample={found.sample} sampleWords="a small sample" />}
          {!options && <p>{lack}</p>}
          <JobStatus job={job} />
        </div>
      )}
    </Stepper>
  );
}
