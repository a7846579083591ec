import { useMemo } from 'react';
import * as v from 'valibot';
import { STRATEGIES } from '../../../analyses/faults/findings.ts';
import { type Fault, faultNamed } from '../../../circuit/faults.ts';
import { flipFlopNamer } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { canScan } from '../../../circuit/observations.ts';
import { PANEL_NAMES } from '../../../document/panel-names.ts';
import { usePanelSettings } from '../../kit/panel.ts';
import { useNetlist } from '../../state/derived/scene.ts';

export const MOST_NODES = 8_000_000;

export const faultSettingsSchema = v.object({
  view: v.optional(v.picklist(['coverage', 'probability', 'evaluate']), 'coverage'),
  ...PANEL_NAMES.faults,
  strategy: v.optional(v.picklist(STRATEGIES), 'sot'),
  uncollapsed: v.optional(v.boolean(), false),
  heat: v.optional(v.boolean(), true),
  /** 0 leaves the choice between SAT and BDDs to the exact engine. */
  nodeLimit: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(MOST_NODES)), 0),
  /** The text of the response to evaluate. */
  response: v.optional(v.string(), ''),
});

export type FaultSettings = v.InferOutput<typeof faultSettingsSchema>;

export const useFaultSettings = (): [FaultSettings, (change: Partial<FaultSettings>, undoable?: boolean) => void] =>
  usePanelSettings('faults', faultSettingsSchema);

/** The indices of the flip-flops with these names, passing over those that the circuit no longer has. */
export function scanNamed(netlist: Netlist, names: readonly string[]): number[] {
  const { flipFlops } = netlist;
  const chosen = new Set(canScan(netlist) ? names.map(flipFlopNamer(netlist)) : []);
  return [...flipFlops.names.keys()].filter((index) => chosen.has(flipFlops.names[index]));
}

export function useScan(): readonly number[] {
  const netlist = useNetlist();
  const [{ scan }] = useFaultSettings();
  return useMemo(() => scanNamed(netlist, scan), [netlist, scan]);
}

export function useInjectedFault(): Fault | undefined {
  const netlist = useNetlist();
  const [{ fault }] = useFaultSettings();
  return useMemo(() => (fault === undefined ? undefined : faultNamed(netlist, fault)), [netlist, fault]);
}
