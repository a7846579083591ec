import { ENGINES } from '../../logic/values/classes.ts';
import { presentingKey, startPresenting } from '../present/presenting.ts';
import { selectNet, showFrame, stepFrame } from '../state/document/actions.ts';
import { redo, setSettings, setView, undo } from '../state/document/history.ts';
import { notifyError } from '../state/notices.ts';
import { showDialog, useStore } from '../state/store.ts';

const KEYS: Readonly<Record<string, () => void>> = {
  ArrowRight: () => stepFrame(1),
  ArrowLeft: () => stepFrame(-1),
  Home: () => showFrame(0),
  End: () => showFrame(Infinity),
  Escape: () => selectNet(undefined),
  u: () => setView({ unrolled: !useStore.getState().document.view.unrolled }),
  p: startPresenting,
  '/': () => document.getElementById('net-search')?.focus(),
  '?': () => showDialog('help'),
  ...Object.fromEntries(ENGINES.map((engine, rung) => [rung + 1, () => setSettings({ engine })])),
};

const TEXT_ENTRY = 'input:not([type=checkbox]), textarea, select, [contenteditable=true]';

const isIn = ({ target }: Event, selector: string): boolean => target instanceof Element && !!target.closest(selector);

function onKeyDown(event: KeyboardEvent): void {
  // The focus leaves an open dialog when the button that had it goes away.
  if (event.defaultPrevented || event.altKey || isIn(event, 'dialog') || document.querySelector('dialog[open]')) return;
  const { key, shiftKey } = event;
  let action: (() => void) | undefined;
  if (event.ctrlKey || event.metaKey) {
    // The circuit's editor has no history of its own: its edits are the document's.
    if (!isIn(event, 'input, textarea')) action = { z: shiftKey ? redo : undo, y: redo }[key.toLowerCase()];
  } else if (!isIn(event, TEXT_ENTRY) && !document.querySelector(':popover-open')) {
    const pressesButton = (key === ' ' || key === 'Enter') && isIn(event, 'button, summary');
    if (useStore.getState().presenting && !pressesButton) action = presentingKey(key);
    action ??= KEYS[key];
  }
  if (!action) return;
  event.preventDefault();
  action();
}

const files = (): Promise<typeof import('../state/document/files.ts')> => import('../state/document/files.ts');

/** Takes what was dropped or pasted; its contents must be read before the event ends. */
function receive(event: Event, data: DataTransfer | null): void {
  const [given, text] = [[...(data?.files ?? [])], data?.getData('text/plain') ?? ''];
  if (useStore.getState().embedded) return;
  if (given.length === 0 && (event.type === 'drop' || isIn(event, TEXT_ENTRY) || text.trim() === '')) return;
  event.preventDefault();
  event.stopPropagation();
  const entries = [...(data?.items ?? [])].flatMap((item) => item.webkitGetAsEntry() ?? []);
  files()
    .then(({ openEntries, openFiles, openPasted }) => {
      if (entries.some((entry) => entry.isDirectory)) return openEntries(entries);
      return given.length > 0 ? openFiles(given) : openPasted(text);
    })
    .catch(notifyError);
}

export function listenToWindow(): void {
  window.addEventListener('keydown', onKeyDown);
  window.addEventListener('paste', (event) => receive(event, event.clipboardData), true);
  window.addEventListener('drop', (event) => receive(event, event.dataTransfer), true);
  window.addEventListener('dragover', (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
}
