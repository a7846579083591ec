import { type ReactNode, useContext, useMemo } from 'react';
import { createPortal } from 'react-dom';
import type { Literal } from '../../../analyses/states/diagram.ts';
import { namedRegisters } from '../../../analyses/states/names.ts';
import { allowedBy, type FrameStates, MOST_DRAWN, unknownBits } from '../../../analyses/states/sets.ts';
import { describeFrame } from '../../../analyses/states/wording.ts';
import { listedColumns } from '../../../circuit/buses.ts';
import { netsByName } from '../../../circuit/lookup.ts';
import { NetClass } from '../../../logic/values/classes.ts';
import { Checkbox } from '../../kit/controls.tsx';
import { Plot } from '../../kit/data/charts.tsx';
import { NameSet } from '../../kit/data/NameSet.tsx';
import { Invitation } from '../../kit/Invitation.tsx';
import { JobStatus } from '../../kit/JobStatus.tsx';
import { ActiveContext, usePanelSettings } from '../../kit/panel.ts';
import { useJob } from '../../kit/useJob.ts';
import { useDrawnMoment } from '../../state/derived/moment.ts';
import { usePainter, valueOfClass } from '../../state/derived/painter.ts';
import { drawsByHand, useNetlist } from '../../state/derived/scene.ts';
import { useStore } from '../../state/store.ts';
import { Diagram } from './Diagram.tsx';
import { Synchronise } from './Synchronise.tsx';
import { statesSchema } from './settings.ts';
import { useSets } from './use-sets.ts';
import './states.css';

/** Above this many states the plot counts in bits. */
const MOST_COUNTED = 64;

function SizePlot({ sets }: { readonly sets: readonly FrameStates[] }): ReactNode {
  const { scene, frame } = useDrawnMoment();
  const shown = sets.slice(scene.first, scene.first + scene.count);
  const inBits = shown.some(({ ternary }) => allowedBy(ternary) > MOST_COUNTED);
  const points = (size: (set: FrameStates) => number | undefined): [number, number][] =>
    shown.flatMap((set, i) => {
      const y = size(set);
      return y === undefined ? [] : [[scene.first + i + 1, y]];
    });
  const allowed = points(({ ternary }) => (inBits ? unknownBits(ternary) : allowedBy(ternary)));
  const possible = points(({ count, digits }) =>
    count && inBits
      ? count < Number.MAX_VALUE
        ? Math.log2(count)
        : BigInt(digits ?? 0).toString(2).length - 1
      : count,
  );
  if (shown.length < 2) return null;
  return (
    <Plot
      xLabel="frame"
      yLabel={inBits ? 'states, as a power of 2' : 'states'}
      yRange={[0, Math.max(4, ...allowed.map(([, y]) => y))]}
      marked={frame + 1}
      series={[
        { label: 'a simulator allows', points: allowed, colour: 'var(--fex)', line: 'dashed' },
        { label: 'possible', points: possible, colour: 'var(--rex)' },
      ]}
    />
  );
}

function States(): ReactNode {
  const [settings, change] = usePanelSettings('states', statesSchema);
  const { netlist, bits, names, sets, job } = useSets();
  const { frame } = useDrawnMoment();
  const painter = usePainter();
  const all = netlist.flipFlops.names;
  const isWide = 2 ** bits.length > MOST_DRAWN;
  // Of a wide register, the diagram has the named states, or else what follows from the smallest set of this test.
  const fewest =
    isWide && names.size === 0 && job.status === 'done' ? sets.findLast(({ states }) => states)?.states : [];
  const seeds = [...names.keys(), ...(fewest ?? [])].join();
  const hasCycles = netlist.clocking?.mode !== 'edges';
  const drawing = useJob(
    'states.diagram',
    netlist,
    useMemo(
      () => (bits.length > 0 && hasCycles ? { bits, seeds: seeds.split(',').filter(Boolean) } : undefined),
      [bits, seeds, hasCycles],
    ),
  );
  const diagram = drawing.result;
  const canEnlarge = useStore((state) => !state.document.view.unrolled && !drawsByHand(state) && !state.editing);
  const stage = useContext(ActiveContext) && settings.large && canEnlarge && document.querySelector('.stage-canvas');
  const now: FrameStates | undefined = sets[frame];
  const sentence = now ? describeFrame(now, frame, names) : '';
  const may = ({ name, value }: Literal): boolean => {
    const net = netsByName(netlist).get(name);
    return net === undefined || valueOfClass(painter(net, frame).netClass ?? NetClass.Pex) !== 1 - value;
  };
  const figure = diagram && (
    <Diagram {...{ diagram, names }} moment={{ now, next: sets[frame + 1], may }} description={sentence}>
      {canEnlarge && (
        <button type="button" onClick={() => change({ large: !settings.large })}>
          {settings.large ? 'Show the circuit' : 'Enlarge'}
        </button>
      )}
    </Diagram>
  );
  const presets = namedRegisters(netlist).map(({ name, bits: own }) => [name, own.map((bit) => all[bit])] as const);
  return (
    <>
      <p className="states-now" role="status" data-states={now?.count}>
        {sentence ||
          (job.status === 'idle' &&
            (bits.length > 0
              ? 'This frame is too far into the run for its states to be followed.'
              : 'None of the chosen flip-flops can be followed.'))}
      </p>
      <JobStatus job={job} />
      {stage && figure ? createPortal(figure, stage) : figure}
      {/* Or else the circuit would flash up until the diagram is there. */}
      {stage &&
        !figure &&
        drawing.status === 'running' &&
        createPortal(<div className="state-figure" aria-busy />, stage)}
      {bits.length > 0 && (
        <Synchronise {...{ bits, names }} isAsked={settings.synchronise} onAsk={() => change({ synchronise: true })} />
      )}
      <SizePlot sets={sets} />
      {bits.length > 0 && (
        <p className="soft">
          A state is <code>{listedColumns(bits.map((bit) => all[bit]))}</code>.{' '}
          {!hasCycles && 'There is a diagram only where a frame is a clock cycle.'}
          {drawing.status === 'done' && !diagram && 'That is too much for a diagram: choose fewer flip-flops.'}
          {diagram && isWide && `The diagram has ${diagram.states.length} of its values, which no arc leads out of.`}
          {diagram?.arcs.some(({ isChancy }) => isChancy) && ' An arc with ? also depends on what no input controls.'}
        </p>
      )}
      {drawing.status !== 'running' && <JobStatus job={drawing} />}
      {all.length > 1 && (
        <NameSet
          label="Registers"
          candidates={all}
          value={settings.registers.length > 0 ? settings.registers : bits.map((bit) => all[bit])}
          presets={presets}
          onChange={(registers) => change({ registers, large: false })}
        />
      )}
      <Checkbox
        label="Keep the row of states in the waveforms"
        value={settings.row}
        onChange={(row) => change({ row })}
      />
    </>
  );
}

export default function StatesPanel(): ReactNode {
  if (useNetlist().flipFlops.names.length > 0) return <States />;
  return (
    <Invitation
      purpose="Bits hide what is known: `XX` may be four states, or two. This panel shows the [[possible states]] of a machine, and finds inputs that leave only one."
      lack="This circuit has no flip-flops."
      sample="lost-machine"
      sampleWords="a machine without a reset"
    />
  );
}
