import { type KeyboardEvent, type ReactNode, useRef } from 'react';
import { useClassroom } from '../lessons/classroom.ts';
import { type ListedPanel, PANEL_GROUPS, type PanelGroup } from '../panels/registry.ts';
import { openPanel } from '../state/document/actions.ts';
import { look } from '../state/document/history.ts';
import { useStore } from '../state/store.ts';

function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
  // Left and right belong to the timeline, which a lecturer expects to answer wherever the last click was.
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step === undefined) return;
  event.preventDefault();
  const tabs = [...event.currentTarget.querySelectorAll<HTMLElement>('[role=tab]')];
  tabs.at((tabs.indexOf(event.target as HTMLElement) + step) % tabs.length)?.focus();
}

/** Opens panels. A lesson, and a document that has shown a panel or has settings for it, keep the answers they had. */
function useChoice(open: string): (panel: ListedPanel) => void {
  const opened = useStore((state) => state.opened);
  const seen = useRef(new Set<string>()).current;
  seen.add(`${opened} ${open}`);
  return ({ id, firstSettings }) => {
    const { document } = useStore.getState();
    const fresh = !seen.has(`${opened} ${id}`) && document.panels[id] === undefined && !useClassroom.getState().session;
    const settings = fresh && firstSettings?.(document);
    if (settings) look(({ panels }) => ({ panels: { ...panels, [id]: settings } }));
    openPanel(id);
  };
}

/** A tab for each question and, where several panels answer the one that is open, a tab for each of those. */
export function PanelTabs({ open }: { readonly open: string }): ReactNode {
  const choose = useChoice(open);
  const group = PANEL_GROUPS.find(({ panels }) => panels.some(({ id }) => id === open));
  const netlist = useStore((state) => state.netlist);
  const isOffered = ({ id, suits }: ListedPanel): boolean => id === open || !suits || (!!netlist && suits(netlist));
  const lastOpen = useRef(new Map<PanelGroup | undefined, ListedPanel | undefined>()).current;
  lastOpen.set(
    group,
    group?.panels.find(({ id }) => id === open),
  );
  return (
    <>
      <div className="tabs" role="tablist" aria-label="Panels" onKeyDown={onKeyDown}>
        {PANEL_GROUPS.map((one) => (
          <button
            key={one.title}
            type="button"
            role="tab"
            title={one.question}
            aria-selected={one === group}
            data-panels={one.panels
              .filter(isOffered)
              .map(({ title }) => title)
              .join()}
            onClick={() => choose(lastOpen.get(one) ?? one.panels[0])}
          >
            {one.title}
          </button>
        ))}
      </div>
      {group?.panels.some(({ title }) => title !== group.title) && (
        <div className="subtabs">
          <span className="soft">{group.question}</span>
          <div role="tablist" aria-label={group.question} onKeyDown={onKeyDown}>
            {group.panels.filter(isOffered).map((panel) => (
              <button
                key={panel.id}
                type="button"
                role="tab"
                aria-selected={panel.id === open}
                onClick={() => choose(panel)}
              >
                {panel.title}
              </button>
            ))}
          </div>
        </div>
      )}
    </>
  );
}
