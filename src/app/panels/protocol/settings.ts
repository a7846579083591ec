import * as v from 'valibot';
import type { ProtocolOptions } from '../../../analyses/protocol/check.ts';
import { CHECKS, cellsNamed, RULES } from '../../../analyses/protocol/protocol.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import type { Test } from '../../../circuit/test.ts';
import { PANEL_NAMES } from '../../../document/panel-names.ts';

export const protocolSchema = v.object({
  check: v.optional(v.picklist(CHECKS), 'init'),
  rules: v.optional(v.picklist(RULES), 'refined'),
  ...PANEL_NAMES.protocol,
  exact: v.optional(v.boolean(), true),
});

type ProtocolSettings = v.InferOutput<typeof protocolSchema>;

/** Passes over the cells that the circuit no longer has. */
export function protocolOf(netlist: Netlist, test: Test, settings: ProtocolSettings): ProtocolOptions {
  const known = new Set(netlist.flipFlops.names);
  const names = settings.cells.filter((name) => known.has(name));
  return { ...settings, test, cells: cellsNamed(netlist, names) };
}
