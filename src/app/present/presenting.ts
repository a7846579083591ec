/**
 * Presenting. A veil hides results from the audience, and each press of the clicker lifts it by a stage: the inputs,
 * then the three-valued values level by level, then the verdicts, then the next frame.
 */
import { create } from 'zustand';
import { levels } from '../../circuit/graph.ts';
import { useClassroom } from '../lessons/classroom.ts';
import { frameOf, sequenceOf } from '../state/derived/scene.ts';
import { methodOf, useStagedStory } from '../state/derived/story.ts';
import { openPanel, stepFrame } from '../state/document/actions.ts';
import { stepStory } from '../state/document/story.ts';
import { notifyError } from '../state/notices.ts';
import { setMode, setVeil, useStore } from '../state/store.ts';
import type { Veil } from '../state/types.ts';

/** Each frame is presented in three stages: its sources alone, the three-valued values, and the engine's verdicts. */
export const usePresenter = create<{ hiding: boolean; qr: boolean }>(() => ({ hiding: true, qr: false }));

const SOURCES_ONLY: Veil = { hides: 'values', level: 0, sparesPast: true };
const THREE_VALUED: Veil = { hides: 'classes', level: -1, sparesPast: true };

const LEVEL_MS = 450;
const SWEEP_MS = 2500;

let sweeping: { timer: ReturnType<typeof setInterval>; end: Veil | undefined } | undefined;
let closedWhy = false;
let closedEditor = false;

const inLesson = (): boolean => useClassroom.getState().session !== undefined;

const tellsStory = (): boolean => Boolean(useStagedStory.getState().staged || methodOf(useStore.getState()));

function settleVeil(veil: Veil | undefined): void {
  clearInterval(sweeping?.timer);
  sweeping = undefined;
  setVeil(veil);
}

/** Lifts the veil a level of gates at a time, and ends in `end`. */
function sweep({ hides, level }: Veil, end: Veil | undefined): void {
  const { netlist } = useStore.getState();
  if (!netlist || matchMedia('(prefers-reduced-motion: reduce)').matches) {
    settleVeil(end);
    return;
  }
  const deepest = levels(netlist).reduce((a, b) => Math.max(a, b), 1);
  const stride = Math.ceil(deepest / 25);
  let reached = level;
  const step = (): void => {
    reached += stride;
    if (reached >= deepest) settleVeil(end);
    else setVeil({ hides, level: reached, sparesPast: true });
  };
  sweeping = { timer: setInterval(step, Math.min(LEVEL_MS, (SWEEP_MS * stride) / deepest)), end };
  step();
}

function turnLesson(by: 1 | -1): void {
  if (useStagedStory.getState().method && stepStory(by)) return;
  import('../lessons/session.ts').then(({ advanceLesson }) => advanceLesson(by), notifyError);
}

export function advance(): void {
  const state = useStore.getState();
  if (inLesson()) turnLesson(1);
  else if (tellsStory()) stepStory(1);
  else if (sweeping) settleVeil(sweeping.end);
  else if (state.veil) sweep(state.veil, state.veil.hides === 'values' ? THREE_VALUED : undefined);
  else if (frameOf(state) + 1 < sequenceOf(state).frames.length) {
    if (usePresenter.getState().hiding) settleVeil(SOURCES_ONLY);
    stepFrame(1);
  }
}

export function retreat(): void {
  const state = useStore.getState();
  if (inLesson()) turnLesson(-1);
  else if (tellsStory()) stepStory(-1);
  else if (usePresenter.getState().hiding && state.veil !== SOURCES_ONLY)
    settleVeil(state.veil && (state.veil.hides === 'values' || state.veil.level < 0) ? SOURCES_ONLY : THREE_VALUED);
  else if (frameOf(state) > 0) {
    settleVeil(undefined);
    stepFrame(-1);
  }
}

export function toggleHiding(): void {
  const hiding = !usePresenter.getState().hiding;
  usePresenter.setState({ hiding });
  if (!inLesson()) settleVeil(hiding ? SOURCES_ONLY : undefined);
}

export const toggleQr = (): void => usePresenter.setState(({ qr }) => ({ qr: !qr }));

function onFullscreenChange(): void {
  if (!document.fullscreenElement) stopPresenting();
}

export function startPresenting(): void {
  const { presenting, editing, document: shown } = useStore.getState();
  if (presenting) return;
  setMode('presenting', true);
  closedEditor = editing;
  setMode('editing', false);
  const { panel, selected } = shown.view;
  closedWhy = panel === 'why' && selected === undefined && !inLesson();
  if (closedWhy) openPanel('');
  // A panel that has something to say is what the lecturer means to show, so nothing is hidden then.
  const hiding = closedWhy || panel === '';
  usePresenter.setState({ hiding });
  if (!inLesson() && !tellsStory()) settleVeil(hiding ? SOURCES_ONLY : undefined);
  document.addEventListener('fullscreenchange', onFullscreenChange);
  // Where full screen is refused, as in an iframe or on some phones, the mode still fills the window.
  document.documentElement.requestFullscreen?.().catch(() => {});
}

export function stopPresenting(): void {
  document.removeEventListener('fullscreenchange', onFullscreenChange);
  if (document.fullscreenElement) void document.exitFullscreen();
  setMode('presenting', false);
  usePresenter.setState({ qr: false });
  if (closedEditor) setMode('editing', true);
  if (inLesson()) return;
  settleVeil(undefined);
  if (closedWhy && !useStore.getState().document.view.panel) openPanel('why');
}

/** Clickers send Page Up and Page Down, or the arrow keys. In a lesson those go through the step's frames first. */
export function presentingKey(key: string): (() => void) | undefined {
  const state = useStore.getState();
  const to = frameOf(state) + ({ ArrowRight: 1, ArrowLeft: -1 }[key] ?? Infinity);
  if (inLesson() && !methodOf(state) && sequenceOf(state).frames[to] !== undefined) return undefined;
  if ([' ', 'PageDown', 'ArrowRight'].includes(key)) return advance;
  if (['PageUp', 'ArrowLeft'].includes(key)) return retreat;
  const toggleWhy = (): void => openPanel(useStore.getState().document.view.panel ? '' : 'why');
  return { Escape: stopPresenting, p: stopPresenting, r: toggleHiding, q: toggleQr, w: toggleWhy }[key];
}
