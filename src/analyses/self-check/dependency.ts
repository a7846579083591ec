import { faninOf, type Netlist } from '../../circuit/netlist.ts';
import { isSource } from '../../circuit/op.ts';

import type { Code } from './code.ts';

/** A set of outputs: bit `i` stands for the output at position `i`. */
export type Outputs = bigint;

export const only = (output: number): Outputs => 1n << BigInt(output);

export const setOf = (outputs: readonly number[]): Outputs => outputs.reduce((set, output) => set | only(output), 0n);

export function membersOf(set: Outputs): number[] {
  const digits = set.toString(2);
  const members: number[] = [];
  for (let at = digits.indexOf('1'); at >= 0; at = digits.indexOf('1', at + 1)) members.push(digits.length - 1 - at);
  return members.reverse();
}

export const parityCode = (groups: readonly Outputs[]): Code =>
  groups.map((members) => ({ kind: 'parity', ports: membersOf(members), total: 0 }));

/** A basis of the errors on `outputs` that `groups` miss, by Gaussian elimination. Without any, all are caught. */
export function blindSpots(groups: readonly Outputs[], outputs: Outputs): number[][] {
  let basis = membersOf(outputs).map(only);
  for (const members of groups) {
    if ((members & outputs) === 0n) continue;
    const odd = basis.map((error) => (error & members) !== 0n && membersOf(error & members).length % 2 === 1);
    const pivot = odd.indexOf(true);
    const old = basis;
    basis = old.flatMap((error, i) => (i === pivot ? [] : odd[i] ? error ^ old[pivot] : error));
  }
  return basis.map(membersOf);
}

/** The dependency graph of Hellebrand and Wunderlich, section 5.2. Outputs that share only inputs are independent. */
export class Dependencies {
  /** By node, the outputs that it leads to. */
  readonly reach: Outputs[];
  /** By output, the others that share logic with it. */
  readonly neighbours: Outputs[];
  /** By output, the distinct values of `reach` in its cone. */
  private readonly regions: Outputs[][];

  constructor(circuit: Netlist) {
    const { size, op, outputPins } = circuit;
    const reach = new Array<Outputs>(size).fill(0n);
    for (const [output, pin] of outputPins.entries()) reach[pin] = only(output);
    for (let node = size - 1; node >= 0; node--) for (const read of faninOf(circuit, node)) reach[read] |= reach[node];
    this.reach = reach;
    this.regions = Array.from(outputPins, () => []);
    // Keyed by text, because a Set hashes only the lowest bits of a bigint.
    const distinct = new Map(
      reach.flatMap((set, node) => (isSource(op[node]) ? [] : [[set.toString(32), set] as const])),
    );
    for (const set of distinct.values()) for (const output of membersOf(set)) this.regions[output].push(set);
    this.neighbours = this.regions.map((sets, output) => sets.reduce((all, set) => all | set) ^ only(output));
  }

  edges(): [number, number][] {
    return this.neighbours.flatMap((set, a) =>
      membersOf(set).flatMap((b): [number, number][] => (a < b ? [[a, b]] : [])),
    );
  }

  /** Some of `outputs` that share no logic, picked greedily. */
  independentSet(outputs: Outputs): Outputs {
    return membersOf(outputs).reduce((set, output) => (this.neighbours[output] & set ? set : set | only(output)), 0n);
  }

  /**
   * The greedy first step of section 5.3. Two outputs may be in one group if all the logic that they share also leads
   * to some output outside it. That makes a secure code likely, not certain.
   */
  *prepartition(): Generator<undefined, Outputs[]> {
    const groups: { members: Outputs; watchers: Outputs[] }[] = [];
    const degrees = this.neighbours.map((set) => membersOf(set).length);
    for (const output of [...degrees.keys()].sort((a, b) => degrees[b] - degrees[a])) {
      const joins = (group: (typeof groups)[number]): boolean => {
        const members = group.members | only(output);
        const isOutside = (watchers: Outputs): boolean => (watchers | members) !== members;
        const added: Outputs[] = [];
        for (const other of membersOf(group.members & this.neighbours[output])) {
          const bit = only(other);
          const watchers = this.regions[output].reduce((all, set) => (set & bit ? all & set : all), -1n);
          if (!isOutside(watchers)) return false;
          if (!added.includes(watchers)) added.push(watchers);
        }
        if (!group.watchers.every(isOutside)) return false;
        group.members = members;
        group.watchers.push(...added);
        return true;
      };
      if (!groups.some(joins)) groups.push({ members: only(output), watchers: [] });
      yield;
    }
    return groups.map(({ members }) => members);
  }
}
