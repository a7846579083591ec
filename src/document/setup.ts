// What the first view needs to know of lessons, which are loaded only when one is opened.
import * as v from 'valibot';
import { panelsSchema, settingsSchema, viewSchema } from './document.ts';
import { mention } from './names.ts';

/** How samples and their lessons give a document without spelling it out. */
export const setupEntries = {
  /** The lines of a pattern file, in place of the sample's. */
  patterns: v.optional(v.array(v.string())),
  xSources: v.optional(v.array(mention('driver', 'the X sources'))),
  settings: v.optional(settingsSchema),
  view: v.optional(viewSchema),
  panels: v.optional(panelsSchema),
};

export type Setup = v.InferOutput<v.ObjectSchema<typeof setupEntries, undefined>>;

export const isLesson = (stored: unknown): boolean =>
  typeof stored === 'object' && stored !== null && 'steps' in stored;
