import { lazy, type ReactNode, Suspense, useMemo, useRef, useState } from 'react';
import { useShallow } from 'zustand/shallow';
import { describeProblem } from '../../base/errors.ts';
import { counted } from '../../base/wording.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Places } from '../../document/places.ts';
import { hasState } from '../../document/stimulus.ts';
import { foldsSmall } from '../../schematic/blocks/tree.ts';
import { Schematic } from '../canvas/Schematic.tsx';
import { DrawingNoteIfAny } from '../check/lazy.tsx';
import { Boundary } from '../kit/Boundary.tsx';
import { Shortened } from '../kit/Shortened.tsx';
import { describeNet } from '../state/derived/describe.ts';
import { useDrawnMoment } from '../state/derived/moment.ts';
import { usePainter } from '../state/derived/painter.ts';
import { drawsByHand, drawsCone, netsNamed, offersCone, sequenceOf, useSelectedNet } from '../state/derived/scene.ts';
import { methodOf, useStagedStory } from '../state/derived/story.ts';
import { changeValue, selectNet } from '../state/document/actions.ts';
import { dismissGuest } from '../state/document/guest.ts';
import { setView } from '../state/document/history.ts';
import { enterBlock, toggleBlock, uncoverSelection } from '../state/document/structure.ts';
import { setMode, useStore } from '../state/store.ts';
import { InventedPatterns, LostNamesIfAny, Note } from './Hints.tsx';
import { NetSearch } from './NetSearch.tsx';

const StoryView = lazy(() => import('../story/StoryView.tsx'));
const Method = lazy(() => import('../story/methods.tsx'));
const BlockBar = lazy(() => import('../canvas/BlockBar.tsx'));
const AuthorsLayout = lazy(() => import('../canvas/view/AuthorsLayout.tsx'));
const Draw = lazy(() => import('../draw/Draw.tsx'));

const SHOWN_WARNINGS = 50;

function onSelect(net: number | undefined, frame: number): void {
  const { overlays, document } = useStore.getState();
  const pick = overlays.findLast((overlay) => overlay.onPick)?.onPick;
  if (pick) {
    if (net !== undefined) pick(net, frame);
    return;
  }
  selectNet(net, frame, true);
  if (net !== undefined && document.view.panel === '' && !useStore.getState().veil) setView({ panel: 'why' });
}

/** While an overlay takes clicks, a value box stands for its net. */
function onCycle(net: number, frame: number): void {
  if (useStore.getState().overlays.some((overlay) => overlay.onPick)) onSelect(net, frame);
  else changeValue(net, frame);
}

function Warnings({ netlist: { warnings } }: { readonly netlist: Netlist }): ReactNode {
  const [most, setMost] = useState(SHOWN_WARNINGS);
  if (warnings.length === 0) return null;
  const texts = [...new Set(warnings.slice(0, most).map(describeProblem))];
  return (
    <details className="warnings">
      <summary>{counted(warnings.length, 'warning')}</summary>
      {texts.map((text) => (
        <p key={text}>
          <Shortened text={text} />
        </p>
      ))}
      {warnings.length > most && (
        <button type="button" className="link" onClick={() => setMost(4 * most)}>
          And {warnings.length - most} more
        </button>
      )}
    </details>
  );
}

/** What is said above the schematic. */
function Caption({ quiet }: { readonly quiet: boolean }): ReactNode {
  const { problem, reading, guest, editing, netlist } = useStore(
    useShallow(({ problem, reading, guest, editing, netlist }) => ({ problem, reading, guest, editing, netlist })),
  );
  const caption = useStore((state) => {
    const captioned = state.overlays.filter((overlay) => overlay.caption);
    return (captioned.findLast((overlay) => overlay.onPick) ?? captioned.at(-1))?.caption;
  });
  if (problem)
    return (
      <p className="caption bad" role="alert">
        <Shortened text={describeProblem(problem)} /> {netlist && 'This is the last circuit that could be read. '}
        {!editing && (
          <button type="button" className="link" onClick={() => setMode('editing', true)}>
            Edit it
          </button>
        )}
      </p>
    );
  if (guest)
    return (
      <p className="caption lit">
        {guest.title}{' '}
        <button type="button" className="link" onClick={dismissGuest}>
          Back to my patterns
        </button>
      </p>
    );
  return (
    <>
      {reading && <p className="caption late">Reading {reading}…</p>}
      <LostNamesIfAny />
      <DrawingNoteIfAny />
      <InventedPatterns />
      {!quiet && <Note />}
      {caption && (
        <p className="caption lit">
          <Shortened text={caption} />
        </p>
      )}
    </>
  );
}

/** The places that go with the netlist on show, which is still the last one while an edit is being read. */
function usePlaces(): Places | undefined {
  const places = useStore((state) => state.document.places);
  const isStale = useStore((state) => state.reading !== undefined);
  const kept = useRef(places);
  if (!isStale) kept.current = places;
  return kept.current;
}

function Canvas({ netlist }: { readonly netlist: Netlist }): ReactNode {
  const painter = usePainter();
  const { scene, frame } = useDrawnMoment();
  const selected = useSelectedNet();
  const rootNames = useStore((state) => state.document.view.roots);
  const unroll = useStore((state) => state.document.view.unrolled) && hasState(netlist);
  const length = useStore((state) => sequenceOf(state).frames.length);
  const presenting = useStore((state) => state.presenting);
  const { open, inside, split, asDrawn } = useStore((state) => state.document.view);
  const opened = useStore((state) => state.opened);
  const byHand = useStore(drawsByHand);
  const places = usePlaces();
  const hasBar = !byHand && (split !== undefined || foldsSmall(netlist));
  const Surface = byHand ? Draw : Schematic;
  const coneOffered = useStore(offersCone);
  const cone = useStore(drawsCone);
  const roots = useMemo(() => (cone ? netsNamed(netlist, rootNames) : undefined), [netlist, rootNames, cone]);
  const expand = (net: number): void =>
    setView({
      roots: [...(roots?.length ? roots : netlist.outputs.slice(0, 1)), net].map((root) => netlist.names[root]),
    });
  const toggleCone = (): void =>
    setView({ cone: !cone, roots: selected === undefined ? [] : [netlist.names[selected]] });
  return (
    <Surface
      {...{ netlist, painter, frame, selected, roots, places, onSelect, onCycle }}
      unrolled={unroll ? { first: scene.first, count: scene.count, length } : undefined}
      large={presenting}
      opened={opened}
      folding={{ open, inside, split, asDrawn }}
      onToggle={toggleBlock}
      onEnter={enterBlock}
      onHidden={uncoverSelection}
      onExpand={expand}
      describe={(net, at) => describeNet(netlist, painter, net, at)}
    >
      <div className="stage-tools">
        {hasBar && (
          <Suspense>
            <BlockBar netlist={netlist} />
          </Suspense>
        )}
        <Warnings netlist={netlist} />
        {netlist.drawing && !(byHand || places || unroll || cone) && (
          <Suspense>
            <AuthorsLayout />
          </Suspense>
        )}
        {coneOffered && (
          <button
            type="button"
            className="cone"
            aria-pressed={cone}
            title="Draw only the logic behind the selected net"
            onClick={toggleCone}
          >
            Cone only
          </button>
        )}
        <NetSearch netlist={netlist} />
      </div>
    </Surface>
  );
}

export function Stage({ quiet }: { readonly quiet: boolean }): ReactNode {
  const netlist = useStore((state) => state.netlist);
  const method = useStore(methodOf);
  const staged = useStagedStory((stage) => (method ? undefined : stage.staged));
  return (
    <div className="stage">
      <Caption quiet={quiet || Boolean(staged || method)} />
      <div className="stage-canvas">
        <Boundary key={method}>
          {netlist && (method ? <Method name={method} /> : <Canvas netlist={netlist} />)}
        </Boundary>
        <Boundary key={String(!staged)}>{staged && <StoryView staged={staged} />}</Boundary>
      </div>
    </div>
  );
}
