import { lazy, type ReactNode, Suspense } from 'react';
import { type State, useStore } from '../state/store.ts';
import type { Scene } from '../state/types.ts';

const Ticks = lazy(async () => ({ default: (await import('./Expectations.tsx')).Ticks }));
const CheckLine = lazy(async () => ({ default: (await import('./Expectations.tsx')).CheckLine }));
const DrawingNote = lazy(async () => ({ default: (await import('./DrawingNote.tsx')).DrawingNote }));

/** Ticks would give away what a veil hides, and a guest's patterns expect nothing. */
export const showsExpected = ({ document, guest, veil }: State): boolean =>
  !guest && !veil && document.stimulus.sequences.some(({ expected }) => expected);

export function TicksIfAny({ scene }: { readonly scene: Scene }): ReactNode {
  return (
    useStore(showsExpected) && (
      <Suspense>
        <Ticks scene={scene} />
      </Suspense>
    )
  );
}

export function CheckLineIfAny(): ReactNode {
  return (
    useStore(showsExpected) && (
      <Suspense>
        <CheckLine />
      </Suspense>
    )
  );
}

export function DrawingNoteIfAny(): ReactNode {
  return (
    useStore(({ netlist, veil }) => netlist?.drawing !== undefined && !veil) && (
      <Suspense>
        <DrawingNote />
      </Suspense>
    )
  );
}
