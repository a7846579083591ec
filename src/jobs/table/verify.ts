import type { Analysis } from '../../analyses/analysis.ts';
import { problemAsAiger } from '../../analyses/verify/export.ts';
import type { Meaning } from '../../analyses/verify/meanings.ts';
import type { Conditions } from '../../analyses/verify/problem.ts';
import type { Netlist } from '../../circuit/netlist.ts';

export { suggest } from '../../analyses/verify/advice/suggest.ts';
export { sourcesSeen } from '../../analyses/verify/blame/attribute.ts';
export { checkPoints } from '../../analyses/verify/check-points.ts';
export { counterexample } from '../../analyses/verify/counterexample.ts';
export { verify } from '../../analyses/verify/verify.ts';

export function* aiger(netlist: Netlist, options: Conditions & { meaning: Meaning }): Analysis<never, Uint8Array> {
  yield;
  return problemAsAiger(netlist, options, options.meaning, 'binary');
}

declare module '../table.ts' {
  interface JobTable {
    verify: typeof import('./verify.ts');
  }
}
