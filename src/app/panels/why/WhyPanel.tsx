/**
 * The Why panel explains the selected net: a sentence, the evidence behind it, and switches that pin unknowns to see
 * what follows. It also lights the paths on the schematic, and steers the story.
 */

import { lazy, type ReactNode, Suspense, useContext, useMemo } from 'react';
import { marked as markedName } from '../../../analyses/phrases.ts';
import type { Explanation } from '../../../analyses/unknowns/why/explanation.ts';
import { groupedSources } from '../../../analyses/unknowns/why/groups.ts';
import { listed } from '../../../base/wording.ts';
import { groupedNames } from '../../../circuit/buses.ts';
import { writtenFirst } from '../../../circuit/generated.ts';
import { canBeMarked } from '../../../circuit/graph.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { Op } from '../../../circuit/op.ts';
import { asWritten } from '../../../circuit/written.ts';
import { hasState } from '../../../document/stimulus.ts';

import { hiddenText, isFex, isRung, NetClass } from '../../../logic/values/classes.ts';
import { shownName } from '../../../logic/values/names.ts';
import { ClassBadge } from '../../kit/data/ClassBadge.tsx';
import { JobStatus } from '../../kit/JobStatus.tsx';
import { Linked } from '../../kit/Linked.tsx';
import { Line } from '../../kit/Prose.tsx';
import { ActiveContext, useOverlay } from '../../kit/panel.ts';
import { Shortened } from '../../kit/Shortened.tsx';
import { useJob } from '../../kit/useJob.ts';
import { ENGINE_WORDS } from '../../state/derived/engines.ts';
import { ladderOf, valuesOf } from '../../state/derived/ladder.ts';
import { plainPainterOf } from '../../state/derived/painter.ts';
import {
  frameOf,
  isBeyondWhy,
  sceneOf,
  shownTestOf,
  unknownKey,
  useFrame,
  useSelectedNet,
} from '../../state/derived/scene.ts';
import { isIllegible, useStagedStory } from '../../state/derived/story.ts';
import { openPanel, selectNet, toggleXSource } from '../../state/document/actions.ts';
import { setView } from '../../state/document/history.ts';
import { useStore } from '../../state/store.ts';
import type { PlacedTest } from '../../state/types.ts';
import { HowFound } from '../../story/HowFound.tsx';
import memoryPanel from '../memory/panel.ts';
import { pathOverlay } from './paths.ts';
import { StoryControls } from './StoryControls.tsx';
import { WhatIf } from './WhatIf.tsx';
import './why.css';

const Evidence = lazy(() => import('./Evidence.tsx'));
const OpenMemory = lazy(() => import('../memory/OpenMemory.tsx'));
const FarStory = lazy(() => import('../triage/FarStory.tsx'));

const SUGGESTED = 8;
/** The suggestions are taken from the first so many nets, for they are made again as each proof arrives. */
const MOST_GROUPED = 2000;

function Suggestions({ title, nets, netlist }: { title: string; nets: Int32Array; netlist: Netlist }): ReactNode {
  if (nets.length === 0) return null;
  const groups = groupedSources(
    Array.from(nets.subarray(0, MOST_GROUPED), (net) => ({ name: shownName(netlist, net) })),
  ).slice(0, SUGGESTED);
  const rest = groups.reduce((left, { members }) => left - members.length, nets.length);
  return (
    <div className="row">
      <span className="soft">{title}</span>
      {groups.map(({ name, members }) => (
        <button key={name} type="button" className="chip" onClick={() => selectNet(nets[members[members.length - 1]])}>
          {name}
        </button>
      ))}
      {rest > 0 && (
        <button type="button" className="link soft" onClick={() => openPanel('nets')}>
          all {nets.length.toLocaleString('en')}
        </button>
      )}
    </div>
  );
}

function Overview(): ReactNode {
  const shown = useStore((state) => (sceneOf(state)?.long ? sceneOf(state) : shownTestOf(state))) as PlacedTest;
  const frame = useFrame();
  const engine = useStore((state) => state.document.settings.engine);
  const classes = useStore((state) => valuesOf(ladderOf(state), engine, frame)?.classes);
  const painter = useStore(plainPainterOf);
  const { nets, names, outputs } = shown.netlist;
  // In a large circuit, the outputs are what a user knows by name.
  const large = useStore(isIllegible);
  const ordered = useMemo(
    () => writtenFirst(large ? Int32Array.from(new Set([...outputs, ...nets])) : nets, names),
    [large, outputs, nets, names],
  );
  const having = (test: (netClass: number) => boolean): Int32Array =>
    ordered.filter((net) => test(classes?.[net] ?? 0));
  const [name, method] = ENGINE_WORDS[engine];
  return (
    <>
      <h2>Click a wire to ask why</h2>
      <p>
        <Line text="A [[real X]] depends on something unknown. A [[false X]] only seems to: its value is fixed." />
      </p>
      <Suggestions
        title="Hidden X's"
        netlist={shown.netlist}
        nets={ordered.filter((net) => painter(net, frame).hidden)}
      />
      <Suggestions title="False X's" netlist={shown.netlist} nets={having(isFex)} />
      <Suggestions title="Real X's" netlist={shown.netlist} nets={having((netClass) => netClass === NetClass.Rex)} />
      <Suggestions title="Unresolved" netlist={shown.netlist} nets={having((netClass) => netClass === NetClass.Pex)} />
      <WhatIf shown={shown} />
      <p className="soft">
        The <b>{name}</b> engine: {method[0].toLowerCase() + method.slice(1)}{' '}
        {isRung(engine) && <HowFound method="engine" />}
      </p>
    </>
  );
}

function NetActions({ net, explanation }: { readonly net: number; readonly explanation?: Explanation }): ReactNode {
  const original = useStore((state) => state.netlist);
  const name = original?.names[net] ?? '';
  const marked = useStore((state) => state.document.xSources.includes(name));
  const unrolled = useStore((state) => state.document.view.unrolled);
  const earlier = explanation?.paths.some((path) => path.some(({ frame }) => frame < explanation.frame));
  const { staged } = useStagedStory();
  const op = original && asWritten(original).op[net];
  const markable = op !== Op.Input && op !== Op.Unknown && (!original || canBeMarked(original, net));
  return (
    <div className="row">
      {earlier && !unrolled && !staged && (
        <button type="button" onClick={() => setView({ unrolled: true })}>
          Follow it through the frames
        </button>
      )}
      {original && memoryPanel.suits(original) && <OpenMemory net={net} />}
      {(markable || marked) && (
        <button type="button" onClick={() => toggleXSource(name)}>
          {marked ? 'Connect it to its driver again' : 'Make it an X source'}
        </button>
      )}
    </div>
  );
}

/** The sentence, and after it all that its lists stand for. */
function inFull({ names }: Netlist, { marked, trueClass, sources, doubtful, paths }: Explanation): string {
  const all =
    trueClass === NetClass.Rex
      ? groupedSources(sources.slice(0, sources.length - doubtful)).map(({ name }) => name)
      : groupedNames(paths.map(([{ net }]) => names[net]));
  return `${marked} The whole list is ${listed(all.map(markedName), Infinity)}.`;
}

function Answer({ shown, net }: { readonly shown: PlacedTest; readonly net: number }): ReactNode {
  const { netlist, test, offset, unknowns } = shown;
  const frame = useFrame();
  const { engine, nodeLimit } = useStore((state) => state.document.settings);
  const netClass = useStore((state) => valuesOf(ladderOf(state), engine, frame)?.classes[net] as NetClass | undefined);
  const origin = useStore((state) => state.document.view.storyFrom);
  const from = useMemo(
    () =>
      origin === undefined
        ? undefined
        : unknowns.findIndex((unknown) => unknownKey(netlist, unknown, offset) === origin),
    [origin, netlist, unknowns, offset],
  );
  const options = useMemo(
    () => ({ test, net, frame: frame - offset, engine, nodeLimit, from }),
    [test, net, frame, offset, engine, nodeLimit, from],
  );
  const job = useJob('why.explain', netlist, options);
  const explanation = job.result;
  const hidden = explanation?.hidden;
  const told = useStagedStory(({ staged }) => staged !== undefined);
  useOverlay(useMemo(() => explanation && pathOverlay(explanation, offset, told), [explanation, offset, told]));
  return (
    <>
      <div className="row">
        <h2 className="mono why-name">{shownName(netlist, net)}</h2>
        {hidden ? (
          <span className="badge rex">{hiddenText(hidden.shown, explanation.trueClass)}</span>
        ) : (
          <ClassBadge netClass={netClass} />
        )}
        {hasState(netlist) && <span className="soft">in frame {frame + 1}</span>}
        <Linked text={explanation?.place ?? ''} />
        {isRung(engine) && <HowFound method="engine" />}
      </div>
      <JobStatus job={job} />
      <p aria-live="polite" data-why="">
        {explanation && (
          <Shortened
            text={explanation.marked.replaceAll(' = ', '\u00a0=\u00a0')}
            whole={() => inFull(netlist, explanation)}
          />
        )}
      </p>
      <StoryControls shown={shown} explanation={explanation} waiting={job.status === 'running'} />
      {explanation && (
        <>
          {explanation.sources.length > 0 && <WhatIf shown={shown} explanation={explanation} />}
          <Suspense>
            <Evidence shown={shown} explanation={explanation} />
          </Suspense>
          <NetActions net={net} explanation={explanation} />
        </>
      )}
    </>
  );
}

function Selected({ net }: { readonly net: number }): ReactNode {
  const shown = useStore(shownTestOf) as PlacedTest;
  const far = useStore((state) => isBeyondWhy(shown.netlist, frameOf(state)));
  return far ? <FarStory net={net} /> : <Answer shown={shown} net={net} />;
}

export default function WhyPanel(): ReactNode {
  const net = useSelectedNet();
  const active = useContext(ActiveContext);
  const isLong = useStore((state) => sceneOf(state)?.long !== undefined);
  // Unpacking a long test from its start would slow each jump, so that waits until an answer is on show.
  if (isLong && !active) return null;
  return net === undefined ? <Overview /> : <Selected net={net} />;
}
