import type { Synthesis } from '../analyses/self-check/parity/synthesise.ts';
import type { Netlist } from '../circuit/netlist.ts';
import type { Environment } from './common/environment.ts';
import type { BudgetOptions } from './common/options.ts';

export interface ParityResult extends Pick<Synthesis, 'gatesAdded' | 'faultSecure' | 'code' | 'cost'> {
  /** The names of the outputs in each parity group. */
  readonly groups: readonly (readonly string[])[];
  readonly combinationalCore: boolean;
}

export function parityResult(netlist: Netlist, synthesis: Synthesis): ParityResult {
  const { outputs, gatesAdded, faultSecure, code, cost } = synthesis;
  const groups = synthesis.groups.map((group) => group.map((position) => outputs[position]));
  return { groups, gatesAdded, faultSecure, code, cost, combinationalCore: netlist.flipFlops.state.length > 0 };
}

export async function runParity(
  netlist: Netlist,
  { budget }: BudgetOptions,
  { run }: Environment,
): Promise<ParityResult> {
  return parityResult(netlist, await run('selfcheck.synthesise', netlist, { budget }));
}
