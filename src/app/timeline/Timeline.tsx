/**
 * Time. The bar steps through frames and tests, and the waveforms below it show a page of frames in the schematic's
 * colours. Both edit the document's patterns where a value is clicked or typed.
 */
import { lazy, type ReactNode, Suspense, useEffect, useState } from 'react';
import { hasState } from '../../document/stimulus.ts';
import { isLarge, outgrowsCone } from '../../schematic/cone.ts';
import { isCramped, isLegible, isTiny, useOnShow } from '../canvas/on-show.ts';
import { CheckLineIfAny, showsExpected } from '../check/lazy.tsx';
import { NumberField } from '../kit/controls.tsx';
import { Icon, IconButton } from '../kit/Icon.tsx';
import { sequenceIndexOf, sequenceOf, shownStimulus, useFrame, useNetlist } from '../state/derived/scene.ts';
import { addFrame, removeFrame, showFrame, stepFrame } from '../state/document/actions.ts';
import { setView } from '../state/document/history.ts';
import { showDialog, useStore } from '../state/store.ts';
import { ClockSwitch } from './ClockSwitch.tsx';
import { FrameTime, RunOverview } from './RunInfo.tsx';
import './timeline.css';

const Waveforms = lazy(() => import('./Waveforms.tsx'));

const FRAME_MS = 900;
const FEW_PORTS = 7;

function PlayButton({ frame, count }: { readonly frame: number; readonly count: number }): ReactNode {
  const [playing, setPlaying] = useState(false);
  useEffect(() => {
    if (!playing) return;
    if (frame + 1 >= count) return setPlaying(false);
    const timer = setTimeout(() => stepFrame(1), FRAME_MS);
    return () => clearTimeout(timer);
  }, [playing, frame, count]);
  const toggle = (): void => {
    if (!playing && frame + 1 >= count) showFrame(0);
    setPlaying(!playing);
  };
  return (
    <IconButton
      icon={playing ? 'pause' : 'play'}
      label={playing ? 'Pause' : 'Play'}
      disabled={count < 2}
      onClick={toggle}
    />
  );
}

function SequenceChooser(): ReactNode {
  const index = useStore(sequenceIndexOf);
  const count = useStore((state) => shownStimulus(state).sequences.length);
  if (count < 2) return null;
  const choose = (number: number): void => setView({ sequence: number - 1, frame: 0 });
  return <NumberField label={`Test (of ${count})`} value={index + 1} min={1} max={count} onChange={choose} />;
}

export function Timeline(): ReactNode {
  const netlist = useNetlist();
  const sequential = hasState(netlist);
  const frame = useFrame();
  const count = useStore((state) => sequenceOf(state).frames.length);
  const unrolled = useStore((state) => state.document.view.unrolled);
  const roomy = useStore((state) => !state.embedded) && innerHeight > 600 && innerWidth > 600;
  const wanted = useStore((state) => state.document.view.wavesOpen);
  const checked = useStore(showsExpected);
  // Separate patterns are worth the schematic's room only where they read as a small table.
  const telling = checked || sequential || netlist.inputs.length + netlist.outputs.length <= FEW_PORTS;
  const chosen = useStore((state) => state.document.view.waves !== undefined);
  // Unless they are asked for or hold ticks, the waveforms give way to a small schematic that cannot be read without their room.
  // Even ticks give way to a tiny one, for the line below them has their verdict.
  // In Present they stay, and only get lower.
  const [yielded, setYielded] = useState(false);
  const [crowds, setCrowds] = useState(false);
  const [isLow, setLow] = useState(false);
  useEffect(
    () =>
      useOnShow.subscribe((onShow) => {
        if (useStore.getState().presenting) setLow((was) => was || !isLegible(onShow));
        else if (isTiny(onShow)) setCrowds(true);
        else if (isCramped(onShow)) setYielded(true);
      }),
    [],
  );
  const fits = useOnShow((onShow) => !onShow.needsWavesRoom) && (!yielded || outgrowsCone(netlist));
  const waves =
    wanted ?? (chosen || (count > 1 && roomy && telling && (fits || checked) && (!crowds || isLarge(netlist))));
  const noun = sequential ? 'frame' : 'pattern';
  const [first, last] = [frame === 0, frame === count - 1];
  return (
    <section className={isLow ? 'timeline low' : 'timeline'} aria-label="Timeline">
      <div className="transport">
        <div className="steps">
          <IconButton
            icon="first"
            className="ends"
            label={`First ${noun}`}
            disabled={first}
            onClick={() => showFrame(0)}
          />
          <IconButton icon="back" label={`Previous ${noun}`} disabled={first} onClick={() => stepFrame(-1)} />
          <output>
            {noun} <b>{(frame + 1).toLocaleString('en')}</b> of {count.toLocaleString('en')}
            <FrameTime />
          </output>
          <IconButton icon="forward" label={`Next ${noun}`} disabled={last} onClick={() => stepFrame(1)} />
          <IconButton
            icon="last"
            className="ends"
            label={`Last ${noun}`}
            disabled={last}
            onClick={() => showFrame(count)}
          />
          <PlayButton frame={frame} count={count} />
        </div>
        {count > 1 && (
          <input
            type="range"
            aria-label={sequential ? 'Frame' : 'Pattern'}
            min={1}
            max={count}
            value={frame + 1}
            onChange={(event) => showFrame(event.target.valueAsNumber - 1)}
          />
        )}
        <div className="steps">
          <IconButton icon="plus" label={`Add a ${noun}`} onClick={addFrame} />
          <IconButton icon="minus" label={`Remove this ${noun}`} disabled={count < 2} onClick={removeFrame} />
        </div>
        <SequenceChooser />
        <div className="steps end">
          <ClockSwitch />
          {sequential && (
            <button
              type="button"
              className="quiet"
              aria-pressed={unrolled}
              onClick={() => setView({ unrolled: !unrolled })}
            >
              Unroll
            </button>
          )}
          <button type="button" className="quiet" onClick={() => showDialog('patterns')}>
            Patterns
          </button>
          <button type="button" className="quiet" aria-expanded={waves} onClick={() => setView({ wavesOpen: !waves })}>
            Waveforms <Icon name={waves ? 'down' : 'up'} />
          </button>
        </div>
      </div>
      <RunOverview />
      {waves && (
        <Suspense>
          <Waveforms />
        </Suspense>
      )}
      <CheckLineIfAny />
    </section>
  );
}
