import { lazy, type ReactNode, useState } from 'react';
import { noVerdictWithout } from '../../circuit/graph.ts';
import { Boundary } from '../kit/Boundary.tsx';
import { ActiveContext } from '../kit/panel.ts';
import { Shortened } from '../kit/Shortened.tsx';
import { PANELS } from '../panels/registry.ts';
import { netlistOf } from '../state/derived/scene.ts';
import { shortfallIn } from '../state/recording/recorded.ts';
import { useStore } from '../state/store.ts';
import { PanelTabs } from './PanelTabs.tsx';

/** The panels from this place on pass verdicts on the whole circuit. */
const FIRST_VERDICT = 30;

const VIEWS = PANELS.map((panel) => ({ ...panel, View: lazy(panel.load) }));

/** A panel that has been on show stays mounted, so that its results last while the user looks at another. */
export function SidePanel(): ReactNode {
  const wanted = useStore((state) => state.document.view.panel);
  const ready = useStore((state) => state.netlist !== undefined);
  const veiled = useStore((state) => state.veil !== undefined);
  // What a panel keeps for itself, such as a filter, is about one document.
  const opened = useStore((state) => state.opened);
  const lost = useStore((state) => netlistOf(state)?.lostSources);
  const shortfall = useStore(shortfallIn);
  const open = VIEWS.find(({ id }) => id === wanted)?.id ?? (wanted && VIEWS[0].id);
  const [visited, setVisited] = useState<readonly string[]>([]);
  if (open && !visited.includes(open)) setVisited([...visited, open]);
  return (
    <aside className="side" aria-label="Analyses" hidden={!open}>
      <PanelTabs open={open} />
      {shortfall && open !== 'triage' && (
        <p className="caption soft" data-partial="">
          {shortfall}
        </p>
      )}
      {veiled && <p className="panel soft">The results are hidden until the reveal.</p>}
      {VIEWS.filter(({ id }) => ready && visited.includes(id)).map(({ id, title, order, View }) => (
        <div
          key={id}
          className="panel stack"
          role="tabpanel"
          aria-label={title}
          // biome-ignore lint/a11y/noNoninteractiveTabindex: a panel that scrolls must be reachable by keyboard
          tabIndex={0}
          hidden={id !== open || veiled}
        >
          <ActiveContext value={id === open && !veiled}>
            <Boundary key={opened}>
              {lost && order >= FIRST_VERDICT ? (
                <p className="bad" role="alert">
                  <Shortened text={noVerdictWithout(lost)} />
                </p>
              ) : (
                <View />
              )}
            </Boundary>
          </ActiveContext>
        </div>
      ))}
    </aside>
  );
}
