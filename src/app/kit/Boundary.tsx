import { Component, type ReactNode, Suspense } from 'react';
import { problemOf } from '../../base/errors.ts';
import { notify } from '../state/notices.ts';
import { reloadKeepingWork } from '../state/storage/reload.ts';

/** How Chromium, Firefox, Safari and the bundler say it. */
const FAILED_TO_LOAD = /dynamically imported module|module script failed|unable to preload/i;

/** Waits for a part that loads on demand, and keeps its failure from taking the page, and the user's work, with it. */
export class Boundary extends Component<{ readonly children: ReactNode }, { reason?: string }> {
  override state: { reason?: string } = {};

  static getDerivedStateFromError(error: unknown): { reason: string } {
    return { reason: problemOf(error).reason };
  }

  /** A browser remembers that a module failed to load for as long as the page is open, so only a reload helps then. */
  private async retry(): Promise<void> {
    if (!FAILED_TO_LOAD.test(this.state.reason ?? '')) return this.setState({ reason: undefined });
    const page = await fetch(location.pathname, { cache: 'no-store' }).catch(() => undefined);
    if (page?.ok) await reloadKeepingWork();
    else notify({ kind: 'warning', text: 'The site cannot be reached. Try again when you are back online.' });
  }

  override render(): ReactNode {
    if (this.state.reason === undefined) return <Suspense>{this.props.children}</Suspense>;
    return (
      <div className="stack card" role="alert">
        <p>This part of xlens failed, and your document is unharmed: {this.state.reason}</p>
        <button type="button" onClick={() => void this.retry()}>
          Try again
        </button>
      </div>
    );
  }
}
