/**
 * Reloads the page without losing work. What storage refused, and how the screen was arranged, ride along in the
 * entry of the tab's history, which outlives a reload and counts against no quota.
 */
import * as v from 'valibot';
import { looksOf, looksSchema } from '../../../document/document.ts';
import { look } from '../document/history.ts';
import { notify, notifyError } from '../notices.ts';
import { type State, useStore } from '../store.ts';
import { adoptRefused, flushAutosave, type Refused, refusedWork } from './autosave.ts';
import { refusedLocal, writeLocal } from './local.ts';

/** After an update the next release reads this, so its fields may only be added to. */
interface Carried {
  readonly refused: readonly Refused[];
  readonly local: readonly [string, unknown][];
  readonly screen: Pick<State, 'editing' | 'drawing' | 'dialog'>;
  readonly looks: unknown;
}

export async function reloadKeepingWork(): Promise<void> {
  await flushAutosave();
  const { refused, shown } = refusedWork();
  const { editing, drawing, dialog, document } = useStore.getState();
  const carried: Carried = {
    refused,
    local: [...refusedLocal],
    screen: { editing, drawing, dialog },
    looks: looksOf(document),
  };
  try {
    history.replaceState({ work: shown, carried }, '', shown ? location.pathname + location.search : location.href);
    location.reload();
  } catch {
    notify({
      kind: 'error',
      text: 'Your work is too large to keep over a reload. Save it with Share, and then reload.',
    });
  }
}

/** Call it before the first document opens. */
export function resumeAfterReload(): void {
  const { carried, ...rest }: { carried?: Carried } = history.state ?? {};
  if (!carried) return;
  try {
    adoptRefused(carried.refused);
    for (const [key, value] of carried.local) writeLocal(key, value);
    history.replaceState(rest, '');
  } catch (error) {
    notifyError(error);
  }
  const stop = useStore.subscribe(({ opened }) => {
    if (opened === 0) return;
    stop();
    // Whatever opened the document finishes first.
    queueMicrotask(() => {
      const looks = v.safeParse(looksSchema, carried.looks);
      // An earlier release carried no panels.
      if (looks.success) look(({ panels }) => ({ ...looks.output, panels: { ...panels, ...looks.output.panels } }));
      useStore.setState(carried.screen);
    });
  });
}
