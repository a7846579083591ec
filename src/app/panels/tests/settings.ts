import * as v from 'valibot';
import { type AtpgOptions, DEFAULT_CONFLICTS, MOST_FRAMES } from '../../../analyses/atpg/options.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { PANEL_NAMES } from '../../../document/panel-names.ts';

const whole = (least: number, most: number, fallback: number): v.GenericSchema<number | undefined, number> =>
  v.optional(v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most)), fallback);

export const MOST_CONFLICTS = 1e9;

/** The selected fault and the scan flip-flops are those of the Faults panel. */
export const settingsSchema = v.object({
  frames: whole(1, MOST_FRAMES, 3),
  ...PANEL_NAMES.tests,
  conflicts: whole(1, MOST_CONFLICTS, DEFAULT_CONFLICTS),
  cubes: v.optional(v.boolean(), false),
  view: v.optional(v.picklist(['coverage', 'faults']), 'coverage'),
});

export type Settings = v.InferOutput<typeof settingsSchema>;

/** What the settings mean for this netlist. Inputs that it no longer has are passed over. */
export function optionsOf(netlist: Netlist, settings: Omit<Settings, 'view'>, scan: readonly number[]): AtpgOptions {
  const { inputs, names, flipFlops } = netlist;
  const chosen = new Set(settings.xInputs);
  return {
    access: { xInputs: [...inputs.keys()].filter((position) => chosen.has(names[inputs[position]])), scan },
    engine: 'exact',
    frames: flipFlops.names.length > 0 ? settings.frames : 1,
    conflicts: settings.conflicts,
    cubes: settings.cubes,
  };
}
