import { Component, type ReactNode, Suspense } from 'react';
import { problemOf } from '../../base/errors.ts';

/** Waits for a part that loads on demand, and keeps its failure from taking the page, and the user's work, with it. */
export class Boundary extends Component<{ readonly children: ReactNode }, { reason?: string }> {
  override state: { reason?: string } = {};

  static getDerivedStateFromError(error: unknown): { reason: string } {
    return { reason: problemOf(error).reason };
  }

  override render(): ReactNode {
    if (this.state.reason === undefined) return <Suspense>{this.props.children}</Suspense>;
    return (
      <div className="stack card" role="alert">
        <p>This part of xlens failed, and your document is unharmed: {this.state.reason}</p>
        <button type="button" onClick={() => this.setState({ reason: undefined })}>
          Try again
        </button>
      </div>
    );
  }
}
