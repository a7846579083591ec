import * as v from 'valibot';
import type { CircuitSource, SourceFile } from '../formats/source.ts';
import { behaviourSchema } from './behaviour.ts';
import { settingsSchema } from './document.ts';
import { mention } from './names.ts';

const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const strategy = v.picklist(['sot', 'rmot', 'mot']);
/** Whether an X counts where a simulator shows one, or only where it is real. */
const meaning = v.picklist(['ternary', 'exact']);

const goalSchema = v.variant('kind', [
  /** The same function as the starting circuit, or as the author's solution, of which students get only the `behaviour`. */
  v.object({ kind: v.literal('same'), as: v.picklist(['start', 'solution']), behaviour: v.optional(behaviourSchema) }),
  /** No X on `nets`, or else on the outputs, under the step's own patterns. */
  v.object({ kind: v.literal('known'), nets: v.array(mention('net')), engine: settingsSchema.entries.engine.wrapped }),
  v.object({ kind: v.literal('hazard-free') }),
  v.object({ kind: v.literal('verified'), engine: meaning }),
  /** With `more`, on top of those of the starting circuit. */
  v.object({ kind: v.literal('gates'), most: count, more: v.optional(v.boolean()) }),
  v.object({ kind: v.literal('resets'), most: count, input: v.optional(mention('input', 'the goals')) }),
  v.object({ kind: v.literal('parts'), parts: v.array(v.string()) }),
  v.object({ kind: v.literal('detects'), fault: mention('fault', 'the goals'), strategy }),
  v.object({ kind: v.literal('coverage'), percent: v.pipe(v.number(), v.minValue(1), v.maxValue(100)), strategy }),
  v.object({ kind: v.literal('synchronises'), engine: meaning }),
  v.object({ kind: v.literal('frames'), most: count }),
]);

export type Goal = v.InferOutput<typeof goalSchema>;

export type GoalOf<Kind extends Goal['kind']> = Extract<Goal, { kind: Kind }>;

/** A question whose answer is a circuit, a test, or inputs that drive a machine. Each goal is worth a point. */
export const labSchema = v.object({
  kind: v.literal('lab'),
  prompt: mention('prose'),
  task: v.picklist(['circuit', 'test', 'drive']),
  goals: v.array(goalSchema),
  /** For a circuit: this many frames of the step's first test, such as a reset, run before any goal is checked. */
  setUp: v.optional(count),
});

export type Lab = v.InferOutput<typeof labSchema>;

/** The goals that each task can have. */
export const TASK_GOALS: Readonly<Record<Lab['task'], readonly Goal['kind'][]>> = {
  circuit: ['same', 'known', 'hazard-free', 'verified', 'gates', 'resets', 'parts'],
  test: ['detects', 'coverage', 'frames'],
  drive: ['synchronises', 'frames'],
};

/** The source that a student's file makes of the lab's. Its other files and settings are always the lab's own. */
export const sourceOfWork = (start: CircuitSource, work: SourceFile): CircuitSource =>
  work.name === start.name ? { ...start, text: work.text } : { name: work.name, text: work.text, clocks: start.clocks };
