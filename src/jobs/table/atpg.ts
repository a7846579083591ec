import type { Analysis } from '../../analyses/analysis.ts';
import { writeInstance } from '../../analyses/atpg/formal/instance.ts';
import type { AtpgOptions } from '../../analyses/atpg/options.ts';
import type { Fault } from '../../circuit/faults.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Test } from '../../circuit/test.ts';
import { writeAtalanta } from '../../formats/patterns/write-atalanta.ts';

export { findObstacle } from '../../analyses/atpg/formal/obstacle.ts';
export { generateTests } from '../../analyses/atpg/generate.ts';
export { targetFaults } from '../../analyses/atpg/target.ts';

// Both writers evaluate the whole circuit, which the page must not wait for.

export function* instanceText(netlist: Netlist, options: AtpgOptions & { fault: Fault }): Analysis<never, string> {
  yield;
  return writeInstance(netlist, options, options.fault);
}

export function* atalantaText(netlist: Netlist, { tests }: { tests: readonly Test[] }): Analysis<never, string> {
  yield;
  return writeAtalanta(netlist, tests);
}

declare module '../table.ts' {
  interface JobTable {
    atpg: typeof import('./atpg.ts');
  }
}
