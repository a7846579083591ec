/**
 * Saving what is on show: the picture, the waveforms, the patterns or the circuit. The writers are the command line's,
 * and this folder only feeds them the page's state.
 */

import { type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { portsAndState } from '../../analyses/unknowns/waves.ts';
import { withXSourcesNamed } from '../../circuit/graph.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { writePatternFile } from '../../formats/patterns/patterns.ts';
import { writeVcd } from '../../formats/waves/write-vcd.ts';
import { CIRCUIT_WRITERS, type CircuitWriter, lossOf } from '../../formats/write.ts';
import { waveRowsOf, wavesFor } from '../../schematic/blocks/wave-rows.ts';
import { timingDiagram } from '../../schematic/export/timing-diagram.ts';
import { questionOnly } from '../../schematic/figure/exam.ts';
import type { Painter } from '../../schematic/figure/paint.ts';
import { type SvgFile, toSvg } from '../../schematic/figure/svg.ts';
import { stepToSvg } from '../../schematic/story/method.ts';
import { storyToSvg } from '../../schematic/story/svg.ts';
import { useOnShow } from '../canvas/on-show.ts';
import { Checkbox } from '../kit/controls.tsx';
import { Dialog } from '../kit/Dialog.tsx';
import { download } from '../kit/download.ts';
import { withEveryBit } from '../state/derived/circuit.ts';
import { usePainter } from '../state/derived/painter.ts';
import { sceneOf, useFrame, useNetlist, useSelectedNet, useTests } from '../state/derived/scene.ts';
import { useStagedStory } from '../state/derived/story.ts';
import { notify, notifyError } from '../state/notices.ts';
import { showDialog, useStore } from '../state/store.ts';
import type { Scene } from '../state/types.ts';
import { useTried } from '../story/tried.ts';
import { svgUrl, toPng } from './png.ts';
import { shownWaves } from './waves.ts';
import './export.css';

/** A preview of a larger file would be a grey smudge, and slow. */
const PREVIEW_LENGTH = 150_000;

interface SaveProps {
  readonly label: string;
  readonly ending: string;
  readonly type?: string;
  /** Absent while there is nothing to save. Closing the dialog aborts it. */
  readonly make?: (signal: AbortSignal) => string | Uint8Array | Promise<string | Uint8Array | Blob>;
}

function Save({ label, ending, type, make }: SaveProps): ReactNode {
  const [busy, setBusy] = useState(false);
  const work = useRef<AbortController>(undefined);
  useEffect(() => () => work.current?.abort(), []);
  const save = async (): Promise<void> => {
    if (!make || busy) return;
    work.current = new AbortController();
    setBusy(true);
    try {
      download(ending, await make(work.current.signal), type);
    } catch (error) {
      notifyError(error);
    }
    setBusy(false);
  };
  return (
    <button type="button" disabled={!make} aria-busy={busy} onClick={save}>
      {label}
      {busy && '…'}
    </button>
  );
}

async function converted(writer: CircuitWriter, shown: Netlist): Promise<string | Uint8Array> {
  const { xSources } = useStore.getState().document;
  const netlist = shown.memories ? withXSourcesNamed(await withEveryBit(shown), xSources) : shown;
  const loss = lossOf(writer, netlist);
  if (loss) notify({ kind: 'warning', text: loss });
  return writer.write(netlist);
}

const unlit =
  (painter: Painter): Painter =>
  (net, frame) => ({ ...painter(net, frame), mark: undefined });

function useFigure(hidden: boolean, lit: boolean): SvgFile | undefined {
  const { staged, method } = useStagedStory();
  const tried = useTried(staged?.offset);
  const { drawing, unrolled: range, room } = useOnShow();
  const [netlist, shown, frame] = [useNetlist(), usePainter(), useFrame()];
  return useMemo(() => {
    if (method) return drawing && stepToSvg(method, drawing, room);
    if (staged) return storyToSvg(staged, 1, tried);
    const painter = hidden ? questionOnly(netlist, shown) : lit ? shown : unlit(shown);
    // On an exam sheet every frame is to be worked out, so none is folded.
    const unrolled = range && { range, room: hidden ? undefined : room };
    const options = { title: netlist.name, netlist, painter, frame, unrolled, legend: !hidden };
    return drawing && toSvg(drawing, options);
  }, [drawing, range, room, netlist, shown, frame, hidden, lit, staged, method, tried]);
}

export default function ExportDialog(): ReactNode {
  const [hidden, setHidden] = useState(false);
  const [lit, setLit] = useState(true);
  const figure = useFigure(hidden, lit);
  const staged = useStagedStory((stage) => (stage.method ? 'Step' : stage.staged && 'Story'));
  const netlist = useNetlist();
  // A panel may have put a trace of a derived circuit on the timeline.
  const { netlist: traced } = useStore(sceneOf) as Scene;
  const [tests, selected] = [useTests(), useSelectedNet()];
  const circuit = useStore((state) => state.document.circuit);
  const chosen = useStore((state) => state.document.view.waves);
  const diagram = async (signal: AbortSignal): Promise<string> => {
    const choices = chosen ?? wavesFor(traced, portsAndState(traced));
    const name = selected === undefined ? undefined : traced.names[selected];
    const isListed = name === undefined || choices.some((choice) => choice.name === name);
    const rows = waveRowsOf(traced, isListed ? choices : [...choices, { name }]);
    return timingDiagram(
      traced,
      rows,
      await shownWaves(traced, [...new Set(rows.flatMap(({ nets }) => nets))], signal),
    );
  };
  return (
    <Dialog title="Export">
      {figure && figure.text.length < PREVIEW_LENGTH && (
        <img className="export-preview" src={svgUrl(figure)} alt="The schematic as it will be saved" />
      )}
      <dl className="export-list">
        <dt>{staged ?? 'Schematic'}</dt>
        <dd className="row">
          <Save label="SVG" ending=".svg" type="image/svg+xml" make={figure && (() => figure.text)} />
          <Save label="PNG" ending=".png" make={figure && (() => toPng(figure))} />
          <Save
            label="TikZ"
            ending=".tex"
            make={figure && (async () => (await import('../../schematic/export/tikz.ts')).toTikz(figure))}
          />
          {!staged && <Checkbox label="Hide the answers, for an exam sheet" value={hidden} onChange={setHidden} />}
          {!staged && !hidden && selected !== undefined && (
            <Checkbox label="Light up the selection" value={lit} onChange={setLit} />
          )}
        </dd>
        <dt>Waveforms</dt>
        <dd className="row">
          <Save
            label="VCD"
            ending=".vcd"
            make={(signal) => shownWaves(traced, traced.nets, signal, true).then(writeVcd)}
          />
          <Save label="WaveDrom" ending="-waves.json" type="application/json" make={diagram} />
        </dd>
        <dt>Patterns</dt>
        <dd className="row">
          <Save label="Pattern file" ending=".pat" make={() => writePatternFile(netlist, tests)} />
        </dd>
        <dt>Circuit</dt>
        <dd className="row">
          <Save label="As it is" ending={/\.\w+$/.exec(circuit.name)?.[0] ?? '.txt'} make={() => circuit.text} />
          {Object.entries(CIRCUIT_WRITERS).map(([suffix, writer]) => (
            <Save key={suffix} label={writer.title} ending={`.${suffix}`} make={() => converted(writer, netlist)} />
          ))}
        </dd>
        <dt>Exercises</dt>
        <dd className="row">
          <button type="button" onClick={() => showDialog('assign')}>
            Homework, or questions for Moodle…
          </button>
        </dd>
      </dl>
    </Dialog>
  );
}
