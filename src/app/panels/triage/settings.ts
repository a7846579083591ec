import * as v from 'valibot';
import type { TriageOptions } from '../../../analyses/triage/triage.ts';
import { watchesOf } from '../../../analyses/triage/watch.ts';
import { listOf } from '../../../api/common/options.ts';
import { frameAt } from '../../../circuit/moment.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { PANEL_NAMES } from '../../../document/panel-names.ts';

/** A frame from 1, or a time such as `150ns`. 0 leaves it open. */
const moment = v.optional(v.union([v.pipe(v.number(), v.integer(), v.minValue(0)), v.string()]), 0);

export const settingsSchema = v.object({
  ...PANEL_NAMES.triage,
  from: moment,
  to: moment,
});

export type Settings = v.InferOutput<typeof settingsSchema>;

/** Throws on a name that the circuit lacks, but passes over a flip-flop that an edit has removed. */
export function optionsOf(
  netlist: Netlist,
  recording: TriageOptions['recording'],
  { watch, ignore, from, to, resets }: Settings,
): TriageOptions {
  const tried = new Set(resets);
  const { names } = netlist.flipFlops;
  return {
    recording,
    watches: watchesOf(netlist, listOf(watch), listOf(ignore)),
    from: from ? frameAt(recording.run, from) : undefined,
    to: to ? frameAt(recording.run, to, true) : undefined,
    resets: [...names.keys()].filter((i) => tried.has(names[i])),
  };
}
