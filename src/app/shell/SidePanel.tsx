import { type KeyboardEvent, lazy, type ReactNode, useState } from 'react';
import { Boundary } from '../kit/Boundary.tsx';
import { ActiveContext } from '../kit/panel.ts';
import { PANELS } from '../panels/registry.ts';
import { openPanel } from '../state/document/actions.ts';
import { useStore } from '../state/store.ts';

const VIEWS = PANELS.map((panel) => ({ ...panel, View: lazy(panel.load) }));

function onKeyDown(event: KeyboardEvent<HTMLElement>, index: number): void {
  // Left and right belong to the timeline, which a lecturer expects to answer wherever the last click was.
  const step = { ArrowDown: 1, ArrowUp: VIEWS.length - 1 }[event.key];
  if (step === undefined) return;
  event.preventDefault();
  document.getElementById(`tab-${VIEWS[(index + step) % VIEWS.length].id}`)?.focus();
}

/** A panel that has been on show stays mounted, so that its results last while the user looks at another. */
export function SidePanel(): ReactNode {
  const wanted = useStore((state) => state.document.view.panel);
  const ready = useStore((state) => state.netlist !== undefined);
  const veiled = useStore((state) => state.veil !== undefined);
  const open = VIEWS.find(({ id }) => id === wanted)?.id ?? (wanted && VIEWS[0].id);
  const [visited, setVisited] = useState<readonly string[]>([]);
  if (open && !visited.includes(open)) setVisited([...visited, open]);
  return (
    <aside className="side" aria-label="Analyses" hidden={!open}>
      <div className="tabs" role="tablist">
        {VIEWS.map(({ id, title }, index) => (
          <button
            key={id}
            id={`tab-${id}`}
            type="button"
            role="tab"
            aria-selected={id === open}
            onClick={() => openPanel(id)}
            onKeyDown={(event) => onKeyDown(event, index)}
          >
            {title}
          </button>
        ))}
      </div>
      {veiled && <p className="panel soft">The results are hidden until the reveal.</p>}
      {VIEWS.filter(({ id }) => ready && visited.includes(id)).map(({ id, View }) => (
        <div
          key={id}
          className="panel stack"
          role="tabpanel"
          aria-labelledby={`tab-${id}`}
          // biome-ignore lint/a11y/noNoninteractiveTabindex: a panel that scrolls must be reachable by keyboard
          tabIndex={0}
          hidden={id !== open || veiled}
        >
          <ActiveContext value={id === open && !veiled}>
            <Boundary>
              <View />
            </Boundary>
          </ActiveContext>
        </div>
      ))}
    </aside>
  );
}
