import * as v from 'valibot';
import { DEFAULT_BUDGET } from '../../../analyses/self-check/check.ts';
import { usePanelSettings } from '../../kit/panel.ts';

export const MOST_MULTIPLICITY = 8;

/** A circuit of more nodes than this waits to be asked. */
export const AUTOMATIC_SIZE = 1500;

const count = v.pipe(v.number(), v.integer(), v.minValue(0));

export const settingsSchema = v.object({
  view: v.optional(v.picklist(['check', 'grade', 'protect']), 'check'),
  /** Both as on the command line. */
  code: v.optional(v.string(), 'even-parity'),
  inputCode: v.optional(v.string(), ''),
  uncollapsed: v.optional(v.boolean(), false),
  budget: v.optional(count, DEFAULT_BUDGET),
  multiplicity: v.optional(v.pipe(count, v.minValue(1), v.maxValue(MOST_MULTIPLICITY)), 3),
  /** The faults on the schematic, in the order in which they occur. */
  faults: v.optional(v.array(v.string()), []),
});

type Settings = v.InferOutput<typeof settingsSchema>;

export const useSettings = (): ReturnType<typeof usePanelSettings<Settings>> =>
  usePanelSettings('self-check', settingsSchema);
