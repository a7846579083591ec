import type { Fault } from '../../../circuit/faults.ts';
import { type Dependencies, membersOf, type Outputs, only, setOf } from '../dependency.ts';

/** With more wrong outputs than this in a group, the topology proposes the split. */
const MOST_TO_ENUMERATE = 6;

/** An error that meets every group an even number of times. */
export interface Escape {
  readonly fault: Fault;
  readonly wrong: readonly number[];
}

/** One change to the code: `outputs` leave `group` for a new one, or join it as well. */
export interface Repair {
  readonly action: 'split' | 'add';
  readonly group: number;
  readonly outputs: readonly number[];
  /** A fault whose error it catches. */
  readonly fault: Fault;
}

/** By output, the indices of the escapes in which it is wrong. */
type Hits = ReadonlyMap<number, readonly number[]>;

/**
 * Changes `groups` until they catch all of `escapes` (Hellebrand and Wunderlich, section 5.3). Neither kind of change
 * lets through an error that a fault can cause and that was caught before, so proofs stay valid.
 */
export function* repair(
  groups: Outputs[],
  graph: Dependencies,
  escapes: readonly Escape[],
): Generator<undefined, Repair[]> {
  const repairs: Repair[] = [];
  for (let open = escapes; open.length > 0; ) {
    const hits = new Map<number, number[]>();
    for (const [index, { wrong }] of open.entries())
      for (const output of wrong) hits.get(output)?.push(index) ?? hits.set(output, [index]);
    const change = addition(groups, graph, hits) ?? bestSplit(groups, graph, open, hits);
    const moved = setOf(change.outputs);
    groups[change.group] ^= moved;
    if (change.action === 'split') groups.push(moved);
    const caught = parities(change.outputs, hits, open.length);
    repairs.push({ ...change, fault: open[caught.indexOf(1)].fault });
    open = open.filter((_, index) => !caught[index]);
    yield;
  }
  return repairs;
}

type Change = Omit<Repair, 'fault'>;

/** By escape, whether an odd number of `outputs` is wrong. */
function parities(outputs: readonly number[], hits: Hits, count: number): Uint8Array {
  const odd = new Uint8Array(count);
  for (const output of outputs) for (const index of hits.get(output) ?? []) odd[index] ^= 1;
  return odd;
}

/** An output may also join a group with which it shares no logic, where no error of it can be masked. */
function addition(groups: readonly Outputs[], { neighbours }: Dependencies, hits: Hits): Change | undefined {
  for (const [output] of [...hits].sort(([, a], [, b]) => b.length - a.length)) {
    const near = neighbours[output] | only(output);
    const group = groups.findIndex((members) => (members & near) === 0n);
    if (group >= 0) return { action: 'add', group, outputs: [output] };
  }
  return undefined;
}

/** The ways to take an odd number of the `wrong` outputs of a group out of it. */
function splitsOf(wrong: readonly number[], members: Outputs, graph: Dependencies): number[][] {
  if (wrong.length > MOST_TO_ENUMERATE) return [membersOf(graph.independentSet(members)), [wrong[0]]];
  const subsets = Array.from({ length: 2 ** (wrong.length - 1) }, (_, bits) => wrong.filter((_, i) => (bits >> i) & 1));
  return subsets.filter((subset) => subset.length % 2 === 1);
}

function bestSplit(groups: readonly Outputs[], graph: Dependencies, open: readonly Escape[], hits: Hits): Change {
  const caughtBy = (outputs: readonly number[]): number =>
    parities(outputs, hits, open.length).reduce((a, b) => a + b, 0);
  let best = { group: -1, outputs: [] as number[], caught: 0 };
  for (const [group, members] of groups.entries()) {
    const involved = membersOf(members).filter((output) => hits.has(output));
    if (involved.length === 0) continue;
    const [first] = hits.get(involved[0]) as number[];
    const wrong = open[first].wrong.filter((output) => members & only(output));
    const seeds = splitsOf(wrong, members, graph).map((outputs) => ({ outputs, caught: caughtBy(outputs) }));
    const seed = seeds.reduce((a, b) => (b.caught > a.caught ? b : a));
    // The split of one error leaves the group's other outputs free: each goes to the side where it catches more.
    const moved = new Set(seed.outputs);
    const odd = parities(seed.outputs, hits, open.length);
    let { caught } = seed;
    for (let before = 0; caught > before; ) {
      before = caught;
      for (const output of involved) {
        const indices = hits.get(output) as number[];
        const gain = indices.reduce((sum, index) => sum + 1 - 2 * odd[index], 0);
        if (gain <= 0) continue;
        if (!moved.delete(output)) moved.add(output);
        for (const index of indices) odd[index] ^= 1;
        caught += gain;
      }
    }
    if (caught > best.caught) best = { group, outputs: [...moved].sort((a, b) => a - b), caught };
  }
  return { action: 'split', group: best.group, outputs: best.outputs };
}
