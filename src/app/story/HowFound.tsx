import type { ReactNode } from 'react';
import { showMethod } from '../state/document/story.ts';
import type { MethodName } from './methods.tsx';

/** Stands beside a verdict, and opens the steps of its method on the stage. */
export function HowFound({ method }: { readonly method: MethodName }): ReactNode {
  return (
    <button type="button" className="link" data-method={method} onClick={() => showMethod(method)}>
      How was this found?
    </button>
  );
}
