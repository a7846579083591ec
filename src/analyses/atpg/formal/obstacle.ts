import type { Fault } from '../../../circuit/faults.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { unrolled } from '../../../logic/encode/unrolled.ts';
import type { Analysis } from '../../analysis.ts';
import { type AtpgOptions, DEFAULT_CONFLICTS } from '../options.ts';
import { proverFor } from './prover.ts';

/**
 * What stands in the way of a fault that has no test within some frames. `distance`: its effect can get to no
 * observation in time. `logic`: no values at all make an observation differ. `unknowns`: some do, but not for all X's.
 */
export type Obstacle = 'distance' | 'logic' | 'unknowns';

/** For a fault that is proved untestable within `frames`. Gives nothing if the budget runs out. */
export function* findObstacle(
  netlist: Netlist,
  { access, frames, fault, conflicts = DEFAULT_CONFLICTS }: AtpgOptions & { readonly fault: Fault },
): Analysis<never, Obstacle | undefined> {
  const model = unrolled(netlist, access, frames);
  const prover = proverFor.exact(model.seenInEveryFrame());
  const answer = yield* prover.distinguish(model.sites(fault), { conflicts, nodes: 0 });
  if (answer === 'undecided') return undefined;
  if (answer !== 'unsat') return 'unknowns';
  return prover.reachesPin(model.sites(fault)) ? 'logic' : 'distance';
}
