import { create } from 'zustand';
import { describeProblem, problemOf } from '../../base/errors.ts';

export interface Notice {
  readonly text: string;
  /** An error or a warning stays until it is dismissed. */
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

export function notify(notice: Notice): void {
  useNotices.setState((notices) => [...notices.filter(({ text }) => text !== notice.text), notice].slice(-MOST), true);
  if (!notice.kind) setTimeout(() => dismiss(notice), SHOWN_MS);
}

export const isCancellation = (error: unknown): boolean => error instanceof Error && error.name === 'AbortError';

export function notifyError(error: unknown, action?: Notice['action']): void {
  if (!isCancellation(error)) notify({ kind: 'error', text: describeProblem(problemOf(error)), action });
}
