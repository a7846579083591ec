import * as v from 'valibot';
import { readLocal, writeLocal } from '../state/storage/local.ts';

const progressSchema = v.fallback(v.record(v.string(), v.array(v.number())), {});

/** Keeps the ticks for this visit where storage is blocked. */
let fallback: unknown;

const progress = (): Record<string, number[]> => v.parse(progressSchema, readLocal('progress') ?? fallback);

/** The steps of a lesson that this browser's user has finished. */
export const stepsDone = (key: string): readonly number[] => progress()[key] ?? [];

export function recordStep(key: string, step: number): void {
  if (stepsDone(key).includes(step)) return;
  fallback = { ...progress(), [key]: [...stepsDone(key), step] };
  writeLocal('progress', fallback);
}
