import * as v from 'valibot';
import { DEFAULT_THRESHOLD } from '../../../../analyses/probability/summary.ts';
import { usePanelSettings } from '../../../kit/panel.ts';

const schema = v.object({
  compare: v.optional(v.picklist(['all', 'known']), 'all'),
  threshold: v.optional(v.pipe(v.number(), v.minValue(0), v.maxValue(1)), DEFAULT_THRESHOLD),
});

type Settings = v.InferOutput<typeof schema>;

export const useProbabilitySettings = (): [Settings, (change: Partial<Settings>) => void] =>
  usePanelSettings('probability', schema);
