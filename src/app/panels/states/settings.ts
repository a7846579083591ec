import * as v from 'valibot';
import { inReadingOrder, namedRegisters, stateNames } from '../../../analyses/states/names.ts';
import { canHold } from '../../../analyses/states/register.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { PANEL_NAMES } from '../../../document/panel-names.ts';

export const statesSchema = v.object({
  ...PANEL_NAMES.states,
  /** Whether the diagram takes the circuit's place. */
  large: v.optional(v.boolean(), true),
  /** Whether synchronising sequences have been asked for. */
  synchronise: v.optional(v.boolean(), false),
  /** Whether the waveforms keep the row of states while another panel is open. */
  row: v.optional(v.boolean(), false),
});

export interface Watched {
  /** Empty where nothing holds a state, or a chosen flip-flop is gone. */
  readonly bits: readonly number[];
  readonly names: ReadonlyMap<string, string>;
}

/** The chosen flip-flops, or else the register whose values have names, or else all. */
export function watchedIn(netlist: Netlist, registers: readonly string[]): Watched {
  const all = netlist.flipFlops.names;
  const chosen = registers.map((name) => all.indexOf(name));
  const wanted = chosen.length > 0 ? chosen : (namedRegisters(netlist)[0]?.bits ?? [...all.keys()]);
  const bits = inReadingOrder(netlist, wanted.includes(-1) ? [] : wanted.filter((bit) => canHold(netlist, bit)));
  return { bits, names: stateNames(netlist, bits) };
}
