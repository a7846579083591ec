import * as v from 'valibot';
import { netsByName } from '../circuit/lookup.ts';
import type { Netlist } from '../circuit/netlist.ts';
import type { Test } from '../circuit/test.ts';

/** What a sequence expects, as `Expected` has it. */
export const expectedSchema = v.pipe(
  v.object({ nets: v.array(v.string()), frames: v.array(v.pipe(v.string(), v.regex(/^[01XZ]*$/))) }),
  v.check(
    ({ nets, frames }) => frames.every((row) => row === '' || row.length === nets.length),
    'expected values do not fit their columns',
  ),
);

type Stored = v.InferOutput<typeof expectedSchema>;

/** What `tests` expect when their frames follow one another. */
export function joinedExpected(tests: readonly Test[]): Stored | undefined {
  if (tests.some(({ expected }) => expected?.problem)) return undefined;
  const nets = [...new Set([...new Set(tests.map(({ expected }) => expected?.nets ?? []))].flat())];
  if (nets.length === 0) return undefined;
  const frames = tests.flatMap(({ frames: vectors, expected }) => {
    const columns = nets.map((net, at) => (expected?.nets[at] === net ? at : (expected?.nets.indexOf(net) ?? -1)));
    return vectors.map((_, frame) => {
      const row = expected?.frames[frame];
      return row ? columns.map((column) => row[column] ?? 'X').join('') : '';
    });
  });
  return { nets, frames };
}

/** Passes over the nets that the circuit no longer has. */
export function expectedOf(netlist: Netlist, stored?: Stored): Stored | undefined {
  const has = (net: string): boolean => netsByName(netlist).has(net);
  if (!stored || stored.nets.every(has)) return stored;
  const frames = stored.frames.map((row) => [...row].filter((_, at) => has(stored.nets[at])).join(''));
  return { nets: stored.nets.filter(has), frames };
}

/** Keeps the rows in step with frames that are removed, or added with nothing expected. */
export const splicedExpected = (stored: Stored | undefined, at: number, removed: number): Stored | undefined =>
  stored && { ...stored, frames: stored.frames.toSpliced(at, removed, ...(removed ? [] : [''])) };
