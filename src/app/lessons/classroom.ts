import { create } from 'zustand';
import type { Hint } from '../../analyses/exercises/hints.ts';
import type { Document } from '../../document/document.ts';
import type { Answer } from '../../document/hand-in.ts';
import type { Lesson, Step } from '../../document/lesson.ts';
import { setVeil, useStore } from '../state/store.ts';
import type { MarkedAnswer } from './marking.ts';

/** A lesson, and where it comes from. */
export interface Course {
  readonly lesson: Lesson;
  /** Its progress is kept under this. */
  readonly key: string;
  /** The fragment that opens it, without the step. */
  readonly address?: string;
  /** For an exercise that was made on the spot. */
  readonly practice?: { readonly kind: 'practice' | 'repair'; readonly level: number };
  /** For homework, once the student has given their name. */
  readonly student?: string;
  /** The answers of that student's hand-in, where a lecturer is looking at it. */
  readonly reviewed?: readonly Answer[];
}

export interface Session extends Course {
  readonly step: number;
  /** The step as this student has it, which for a lab in homework is their variant. */
  readonly asked: Step;
  /** Why nobody can answer its question. */
  readonly flaw?: string;
  /** The step's document, before the student changed anything. */
  readonly start: Document;
  /** The store's count of opened documents at that time. */
  readonly opened: number;
  /** The nets of `start`, and those of them that the student has renamed since. */
  readonly nets: readonly string[];
  readonly renamed?: Answer['renamed'];
  /** It has the names of `start`, but for a lab's circuit. */
  readonly answer: Answer;
  readonly verdict?: MarkedAnswer;
  /** The student has asked for the solution of a lab. */
  readonly isShown?: boolean;
  readonly checking?: boolean;
  /** The hints on show, and how many have been given. */
  readonly hints: readonly Hint[];
  readonly helped: number;
  /** The student is past the last step, at the summary or the hand-in. */
  readonly finished: boolean;
  /** The step asks nothing, or its answer has been given or shown. */
  readonly revealed: boolean;
}

export const useClassroom = create<{ session?: Session; authoring: boolean }>(() => ({ authoring: false }));

export function endSession(): void {
  useClassroom.setState({ session: undefined });
  setVeil();
}

/** Opening any other document ends the lesson. */
export function followClassroom(): void {
  useStore.subscribe(({ opened }) => {
    const { session } = useClassroom.getState();
    if (session && session.opened < opened) endSession();
  });
}
