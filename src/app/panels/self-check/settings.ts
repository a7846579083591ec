import * as v from 'valibot';
import { DEFAULT_BUDGET } from '../../../analyses/self-check/check.ts';
import { PANEL_NAMES } from '../../../document/panel-names.ts';
import { usePanelSettings } from '../../kit/panel.ts';

export const MOST_MULTIPLICITY = 8;

/** A circuit of more nodes than this waits to be asked. */
export const AUTOMATIC_SIZE = 1500;

const count = v.pipe(v.number(), v.integer(), v.minValue(0));

export const settingsSchema = v.object({
  view: v.optional(v.picklist(['check', 'grade', 'protect']), 'check'),
  ...PANEL_NAMES['self-check'],
  uncollapsed: v.optional(v.boolean(), false),
  budget: v.optional(count, DEFAULT_BUDGET),
  multiplicity: v.optional(v.pipe(count, v.minValue(1), v.maxValue(MOST_MULTIPLICITY)), 3),
});

type Settings = v.InferOutput<typeof settingsSchema>;

export const useSettings = (): ReturnType<typeof usePanelSettings<Settings>> =>
  usePanelSettings('self-check', settingsSchema);
