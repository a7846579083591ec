import { type Fault, STEM } from '../../../circuit/faults.ts';
import { Role } from '../../../circuit/netlist.ts';
import { isSource } from '../../../circuit/op.ts';
import type { Analysis } from '../../analysis.ts';
import { bothFaults, type Core, stemAfter } from '../core.ts';
import { blindSpots, type Dependencies, membersOf, parityCode } from '../dependency.ts';
import { Testbench } from '../testbench.ts';
import { type Escape, type Repair, repair } from './repair.ts';

/** A fault that is hard to prove secure gets a code that needs no proof: that costs a group or two, not minutes. */
const CONFLICTS_PER_FAULT = 1000;
const FAULTS_PER_PAUSE = 16;

export interface Partition {
  /** Positions of outputs. An output may be in several groups. */
  readonly groups: readonly (readonly number[])[];
  /** How many the greedy first step made. */
  readonly firstGroups: number;
  readonly repairs: readonly Repair[];
}

/** The faults that stand for all others. A cell's pin is one even where it is the only reader of an input, so far. */
function stemFaults({ circuit }: Core): Fault[] {
  const { op, role } = circuit;
  const isStem = (node: number): boolean =>
    !isSource(op[node]) && role[node] <= Role.Pin && stemAfter(circuit, node) === node;
  return [...op.keys()].filter(isStem).flatMap((node) => bothFaults(node, role[node] === Role.Pin ? 0 : STEM));
}

/**
 * Finds parity groups under which every fault is secure, given a correct prediction (Hellebrand and Wunderlich,
 * sections 5.2 and 5.3). When `budget` conflicts are spent in all, the topology alone settles the remaining faults.
 */
export function* partition(core: Core, graph: Dependencies, budget: number): Analysis<never, Partition> {
  const groups = yield* graph.prepartition();
  const firstGroups = groups.length;
  const repairs: Repair[] = [];
  const bench = new Testbench(core, parityCode(groups));
  let blind = new Map<string, number[][]>();
  const blindSpotsOf = ({ node }: Fault): number[][] => {
    const key = graph.reach[node].toString(32);
    if (!blind.has(key)) blind.set(key, blindSpots(groups, graph.reach[node]));
    return blind.get(key) as number[][];
  };
  function* mend(escapes: readonly Escape[]): Generator<undefined, void> {
    repairs.push(...(yield* repair(groups, graph, escapes)));
    bench.recode(parityCode(groups));
    blind = new Map();
  }

  const all = stemFaults(core);
  // Simulation finds most counterexamples, so SAT waits until a whole round of it has found none.
  for (let open = all, proving = false; open.length > 0; ) {
    const escapes: Escape[] = [];
    const unproved: Fault[] = [];
    for (const [index, fault] of open.entries()) {
      if (index % FAULTS_PER_PAUSE === 0)
        yield {
          progress: 1 - (open.length - index + unproved.length) / all.length,
          stage: `Trying ${groups.length} groups`,
        };
      if (blindSpotsOf(fault).length === 0) continue;
      bench.inject(fault);
      const conflicts = proving ? Math.max(0, Math.min(CONFLICTS_PER_FAULT, budget - bench.conflicts)) : 0;
      const finding = yield* bench.corruption(conflicts);
      if (finding === 'none') continue;
      if (finding === 'undecided' && proving) {
        // Errors that were found under the old code may be caught by the new one, so they go first.
        yield* mend(escapes.splice(0));
        while (blindSpotsOf(fault).length > 0) yield* mend(blindSpotsOf(fault).map((wrong) => ({ fault, wrong })));
        continue;
      }
      unproved.push(fault);
      if (finding !== 'undecided') escapes.push({ fault, wrong: finding.wrong });
    }
    proving = escapes.length === 0;
    yield* mend(escapes);
    open = unproved;
  }
  return { groups: groups.map(membersOf), firstGroups, repairs };
}
