import * as v from 'valibot';
import { readLocal, writeLocal } from '../state/storage/local.ts';

const progressSchema = v.fallback(v.record(v.string(), v.array(v.number())), {});

/** `trying` is a question that has had a hint and is still open. */
const outcomeSchema = v.picklist(['trying', 'solved', 'hinted', 'shown']);
const outcomesSchema = v.fallback(v.record(v.string(), v.record(v.string(), outcomeSchema)), {});

export type Outcome = v.InferOutput<typeof outcomeSchema>;

const progress = (): Record<string, number[]> => v.parse(progressSchema, readLocal('progress'));
const outcomes = (): Record<string, Record<string, Outcome>> => v.parse(outcomesSchema, readLocal('outcomes'));

/** The steps of a lesson that this browser's user has been through. */
export const stepsDone = (key: string): readonly number[] => progress()[key] ?? [];

export function recordStep(key: string, step: number): void {
  if (!stepsDone(key).includes(step)) writeLocal('progress', { ...progress(), [key]: [...stepsDone(key), step] });
}

/** By step, how its question went. */
export const outcomesOf = (key: string): Readonly<Record<number, Outcome | undefined>> => outcomes()[key] ?? {};

/** The first ending stands, so answering again after a hint or the solution earns no more. */
export function recordOutcome(key: string, step: number, outcome: Exclude<Outcome, 'hinted'>): void {
  const before = outcomesOf(key)[step];
  if (before !== undefined && before !== 'trying') return;
  const after = before === 'trying' && outcome === 'solved' ? 'hinted' : outcome;
  writeLocal('outcomes', { ...outcomes(), [key]: { ...outcomesOf(key), [step]: after } });
}

export function forgetLesson(key: string): void {
  writeLocal('progress', { ...progress(), [key]: [] });
  writeLocal('outcomes', { ...outcomes(), [key]: {} });
}
