import type { Analysis } from '../../analyses/analysis.ts';
import { allFaults, collapsedFaults } from '../../circuit/faults.ts';
import { namesOf } from '../../circuit/lookup.ts';
import { gateCount, type Netlist } from '../../circuit/netlist.ts';
import { flipFlopNames } from '../../formats/patterns/memory-states.ts';

export interface CircuitInfo {
  readonly inputs: string[];
  readonly outputs: string[];
  readonly flipFlops: readonly string[];
  readonly gates: number;
  readonly faults: number;
  readonly collapsedFaults: number;
}

export function* info(netlist: Netlist, _options: object): Analysis<never, CircuitInfo> {
  const faults = allFaults(netlist).length;
  yield { progress: 0.5 };
  return {
    inputs: namesOf(netlist, netlist.inputs),
    outputs: namesOf(netlist, netlist.outputs),
    flipFlops: flipFlopNames(netlist),
    gates: gateCount(netlist),
    faults,
    collapsedFaults: collapsedFaults(netlist).length,
  };
}

declare module '../table.ts' {
  interface JobTable {
    circuit: typeof import('./circuit.ts');
  }
}
