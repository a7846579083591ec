import { lazy, type ReactNode, useState } from 'react';
import { listed } from '../../base/wording.ts';
import { noVerdictWithout } from '../../circuit/graph.ts';
import { danglingChoices } from '../../document/mentions.ts';
import { Boundary } from '../kit/Boundary.tsx';
import { IconButton } from '../kit/Icon.tsx';
import { ActiveContext } from '../kit/panel.ts';
import { Shortened } from '../kit/Shortened.tsx';
import { PANELS } from '../panels/registry.ts';
import { memoLast } from '../state/derived/memo.ts';
import { netlistOf } from '../state/derived/scene.ts';
import { selectNet } from '../state/document/actions.ts';
import { shortfallIn } from '../state/recording/recorded.ts';
import { useStore } from '../state/store.ts';
import { PanelTabs } from './PanelTabs.tsx';

/** The panels from this place on pass verdicts on the whole circuit. */
const FIRST_VERDICT = 30;

const lostChoicesOf = memoLast(danglingChoices);

const VIEWS = PANELS.map((panel) => ({ ...panel, View: lazy(panel.load) }));

/** A panel that has been on show stays mounted, so that its results last while the user looks at another. */
export function SidePanel(): ReactNode {
  const wanted = useStore((state) => state.document.view.panel);
  const ready = useStore((state) => state.netlist !== undefined);
  const veiled = useStore((state) => state.veil !== undefined);
  // What a panel keeps for itself, such as a filter, is about one document.
  const opened = useStore((state) => state.opened);
  const lost = useStore((state) => netlistOf(state)?.lostSources);
  const lostChoices = useStore(({ document, netlist }) => netlist && lostChoicesOf(document.panels, wanted, netlist));
  const refusal = (id: string, order: number): string | undefined => {
    if (lost && order >= FIRST_VERDICT) return noVerdictWithout(lost);
    if (lostChoices?.[0] && id === wanted)
      return `There is no verdict, because this panel is set to use ${listed(lostChoices)}, which the circuit lacks.`;
    return undefined;
  };
  const shortfall = useStore(shortfallIn);
  const isAsked = useStore((state) => state.document.view.selected !== undefined) && !veiled;
  const open = VIEWS.find(({ id }) => id === wanted)?.id ?? (wanted && VIEWS[0].id);
  const [visited, setVisited] = useState<readonly string[]>([]);
  if (open && !visited.includes(open)) setVisited([...visited, open]);
  return (
    <aside className="side" aria-label="Analyses" hidden={!open} data-sheet={isAsked || undefined}>
      {isAsked && (
        <IconButton icon="close" label="Close the answer" className="phone-only" onClick={() => selectNet(undefined)} />
      )}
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
              {refusal(id, order) ? (
                <p className="bad" role="alert">
                  <Shortened text={refusal(id, order) ?? ''} />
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
