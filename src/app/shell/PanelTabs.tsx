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

/** A lesson, and a document that has settings for the panel, keep the answers that they were made with. */
function choose({ id, firstSettings }: ListedPanel): void {
  const fresh = useStore.getState().document.panels[id] === undefined && !useClassroom.getState().session;
  if (firstSettings && fresh) look(({ panels }) => ({ panels: { ...panels, [id]: firstSettings } }));
  openPanel(id);
}

/** A tab for each question and, where several panels answer the one that is open, a tab for each of those. */
export function PanelTabs({ open }: { readonly open: string }): ReactNode {
  const group = PANEL_GROUPS.find(({ panels }) => panels.some(({ id }) => id === open));
  const lastOpen = useRef(new Map<PanelGroup | undefined, ListedPanel | undefined>()).current;
  lastOpen.set(
    group,
    group?.panels.find(({ id }) => id === open),
  );
  return (
    <>
      <div className="tabs" role="tablist" aria-label="Questions" onKeyDown={onKeyDown}>
        {PANEL_GROUPS.map((one) => (
          <button
            key={one.title}
            type="button"
            role="tab"
            title={one.question}
            aria-selected={one === group}
            data-panels={one.panels.map(({ title }) => title).join()}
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
            {group.panels.map((panel) => (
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
