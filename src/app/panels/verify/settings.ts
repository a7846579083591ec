import * as v from 'valibot';
import { type Conditions, problemFor, readConstraint } from '../../../analyses/verify/problem.ts';
import { rowOfNamedFrame } from '../../../analyses/verify/set-up.ts';
import { DEFAULT_BUDGET } from '../../../analyses/verify/verify.ts';
import { listOf } from '../../../api/common/options.ts';
import { findNet, flipFlopNamer } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { canScan } from '../../../circuit/observations.ts';
import type { Test } from '../../../circuit/test.ts';
import { hasName } from '../../../document/mentions.ts';
import { PANEL_NAMES } from '../../../document/panel-names.ts';
import { readRow } from '../../../formats/patterns/patterns.ts';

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
  /** Whether the counterexample of `point` is on the timeline. */
  traced: v.optional(v.boolean(), false),
  /** Whether the circuit has had its cures applied. */
  cured: v.optional(v.boolean(), false),
  view: v.optional(v.picklist(['points', 'sources', 'matrix']), 'points'),
});

export type Settings = v.InferOutput<typeof settingsSchema>;

export function scanNames(netlist: Netlist, scan: Settings['scan']): string[] {
  if (!canScan(netlist)) return [];
  const { flipFlops } = netlist;
  const chosen = new Set(scan?.map(flipFlopNamer(netlist)));
  return flipFlops.names.filter((name, i) => (scan ? chosen.has(name) : flipFlops.scannable[i]));
}

/** Throws on a name that the circuit lacks. A waiver that has no source only makes the check stricter, and is passed over. */
export function conditionsOf(
  netlist: Netlist,
  settings: Pick<Settings, 'scan' | 'constraints' | 'waived' | 'setUpFrames' | 'watch' | 'setUpByName'>,
  start: Test | undefined,
): Conditions {
  const scanned = new Set(scanNames(netlist, settings.scan));
  const { names } = netlist.flipFlops;
  for (const name of settings.scan ?? []) if (!hasName(netlist, name, 'flip-flop')) findNet(netlist, name);
  const given =
    start && names.length > 0 ? { ...start, frames: start.frames.slice(0, settings.setUpFrames) } : undefined;
  const rows = settings.setUpByName.split(';').filter((text) => text.trim() !== '');
  const named = rows.map((text) => readRow(rowOfNamedFrame(netlist, text), netlist.inputs.length, new Map()));
  const before = given?.frames ?? [];
  const conditions = {
    scan: [...names.keys()].filter((i) => scanned.has(names[i])),
    setUp: named.length > 0 ? { names: [], ...given, frames: [...before, ...named] } : given,
    anyKnown: named.map((_, frame) => before.length + frame),
    watch: listOf(settings.watch),
    constraints: settings.constraints
      .split(',')
      .filter((text) => text.trim() !== '')
      .map(readConstraint),
  };
  const sources = new Set(problemFor(netlist, conditions).sources.map(({ name }) => name));
  return { ...conditions, waived: settings.waived.filter((name) => sources.has(name)) };
}
