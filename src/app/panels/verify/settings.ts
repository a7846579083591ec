import * as v from 'valibot';
import { type Conditions, problemFor, readConstraint } from '../../../analyses/verify/problem.ts';
import { DEFAULT_BUDGET } from '../../../analyses/verify/verify.ts';
import { flipFlopNamer } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { canScan } from '../../../circuit/observations.ts';
import type { Test } from '../../../circuit/test.ts';
import { PANEL_NAMES } from '../../../document/panel-names.ts';

const count = v.pipe(v.number(), v.integer(), v.minValue(0));

export const settingsSchema = v.object({
  ...PANEL_NAMES.verify,
  /** Whether the inputs that are X in the test on show are X sources, and its initial state the one to start from. */
  fromShown: v.optional(v.boolean(), false),
  /** Whether the timeline's first test gives the initial state, and its first `setUpFrames` frames the set-up. */
  fromTimeline: v.optional(v.boolean(), false),
  setUpFrames: v.optional(count, 0),
  budget: v.optional(count, DEFAULT_BUDGET),
  allSources: v.optional(v.boolean(), false),
  view: v.optional(v.picklist(['points', 'sources', 'matrix']), 'points'),
});

export type Settings = v.InferOutput<typeof settingsSchema>;

export function scanNames(netlist: Netlist, scan: Settings['scan']): string[] {
  if (!canScan(netlist)) return [];
  const { flipFlops } = netlist;
  const chosen = new Set(scan?.map(flipFlopNamer(netlist)));
  return flipFlops.names.filter((name, i) => (scan ? chosen.has(name) : flipFlops.scannable[i]));
}

/** Throws on a bad constraint. A scan flip-flop or a waiver whose name the circuit has lost is passed over. */
export function conditionsOf(
  netlist: Netlist,
  settings: Pick<Settings, 'scan' | 'constraints' | 'waived' | 'setUpFrames'>,
  start: Test | undefined,
): Conditions {
  const scanned = new Set(scanNames(netlist, settings.scan));
  const { names } = netlist.flipFlops;
  const conditions = {
    scan: [...names.keys()].filter((i) => scanned.has(names[i])),
    setUp: start && names.length > 0 ? { ...start, frames: start.frames.slice(0, settings.setUpFrames) } : undefined,
    constraints: settings.constraints
      .split(',')
      .filter((text) => text.trim() !== '')
      .map(readConstraint),
  };
  const sources = new Set(problemFor(netlist, conditions).sources.map(({ name }) => name));
  return { ...conditions, waived: settings.waived.filter((name) => sources.has(name)) };
}
