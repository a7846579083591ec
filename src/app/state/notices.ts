import { create } from 'zustand';
import { describeProblem, problemOf } from '../../base/errors.ts';

export interface Notice {
  readonly text: string;
  /** A warning stays until it is dismissed, and an error until the user has gone on to change the work. */
  readonly kind?: 'error' | 'warning';
  /** It is about the document on show, and goes when another is opened. */
  readonly isOfDocument?: boolean;
  readonly action?: { readonly label: string; readonly run: () => void };
}

const MOST = 3;
const SHOWN_MS = 6000;

export const useNotices = create<readonly Notice[]>(() => []);

export function dismiss(notice: Notice): void {
  useNotices.setState((notices) => notices.filter((other) => other !== notice), true);
}

export function dismissThoseOfDocument(): void {
  useNotices.setState((notices) => notices.filter(({ isOfDocument }) => !isOfDocument), true);
}

/** The errors that were on show when the user last did something. */
let seen: readonly Notice[] = [];

export function noteGesture(): void {
  seen = useNotices.getState().filter(({ kind }) => kind === 'error');
}

/** The work has changed, so earlier errors are over. One that came of the same gesture stays. */
export function dismissSeenErrors(): void {
  for (const notice of seen) dismiss(notice);
  seen = [];
}

export function notify(notice: Notice): void {
  useNotices.setState((notices) => [...notices.filter(({ text }) => text !== notice.text), notice].slice(-MOST), true);
  if (!notice.kind) setTimeout(() => dismiss(notice), SHOWN_MS);
}

export const isCancellation = (error: unknown): boolean => error instanceof Error && error.name === 'AbortError';

export function notifyError(error: unknown, action?: Notice['action']): void {
  if (!isCancellation(error)) notify({ kind: 'error', text: describeProblem(problemOf(error)), action });
}
