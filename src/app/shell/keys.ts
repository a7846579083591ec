import { ENGINES } from '../../logic/values/classes.ts';
import { presentingKey, startPresenting } from '../present/presenting.ts';
import { selectNet, showFrame, stepFrame } from '../state/document/actions.ts';
import { redo, setSettings, setView, undo } from '../state/document/history.ts';
import { dismissSeenErrors, noteGesture, notifyError } from '../state/notices.ts';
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

export const isShortcut = (key: string): boolean => Object.hasOwn(KEYS, key);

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

/** The time for which a control may yet go away because of a click or a key. */
const FOCUS_CHECKS_MS = [0, 100, 500];

/** When the control that has the focus goes away, the keyboard goes on from the nearest thing around it that stays. */
function keepFocus(): void {
  const around: Element[] = [];
  for (let at = document.activeElement; at && at !== document.body; at = at.parentElement) around.push(at);
  const check = (): void => {
    if (around.length === 0 || around[0].checkVisibility?.() || document.activeElement !== document.body) return;
    const heir = around.find((one) => one instanceof HTMLElement && one.offsetParent !== null) as
      | HTMLElement
      | undefined;
    if (heir && heir.tabIndex < 0) heir.setAttribute('tabindex', '-1');
    heir?.focus({ preventScroll: true });
  };
  for (const delay of FOCUS_CHECKS_MS) setTimeout(check, delay);
}

export function listenToWindow(): void {
  for (const type of ['pointerdown', 'keydown', 'change', 'paste', 'drop', 'popstate'])
    window.addEventListener(type, noteGesture, true);
  useStore.subscribe(({ past, opened }, before) => {
    if (past !== before.past || opened !== before.opened) dismissSeenErrors();
  });
  window.addEventListener('click', keepFocus, true);
  window.addEventListener('keydown', keepFocus, true);
  window.addEventListener('keydown', onKeyDown);
  window.addEventListener('paste', (event) => receive(event, event.clipboardData), true);
  window.addEventListener('drop', (event) => receive(event, event.dataTransfer), true);
  window.addEventListener('dragover', (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
}
