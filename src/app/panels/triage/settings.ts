import * as v from 'valibot';
import type { TriageOptions } from '../../../analyses/triage/triage.ts';
import { watchesOf } from '../../../analyses/triage/watch.ts';
import { listOf } from '../../../api/common/options.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { PANEL_NAMES } from '../../../document/panel-names.ts';

export const settingsSchema = v.object({
  ...PANEL_NAMES.triage,
  /** The first frame to watch, from 1; 0 for the end of reset. */
  from: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0)), 0),
});

export type Settings = v.InferOutput<typeof settingsSchema>;

/** Throws on a name that the circuit lacks, but passes over a flip-flop that an edit has removed. */
export function optionsOf(
  netlist: Netlist,
  recording: TriageOptions['recording'],
  { watch, ignore, from, resets }: Settings,
): TriageOptions {
  const tried = new Set(resets);
  const { names } = netlist.flipFlops;
  return {
    recording,
    watches: watchesOf(netlist, listOf(watch), listOf(ignore)),
    from: from > 0 ? from - 1 : undefined,
    resets: [...names.keys()].filter((i) => tried.has(names[i])),
  };
}
