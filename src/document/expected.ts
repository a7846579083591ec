import * as v from 'valibot';
import type { Test } from '../circuit/test.ts';
import { mention } from './names.ts';

/** What a sequence expects, as `Expected` has it. */
export const expectedSchema = v.pipe(
  v.object({
    nets: v.array(mention('net', 'the expected values')),
    frames: v.array(v.pipe(v.string(), v.regex(/^[01XZ]*$/))),
  }),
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

/** What is still expected without the column of one net. A row that then expects nothing is no row. */
export function withoutExpected(stored: Stored | undefined, net: string): Stored | undefined {
  if (!stored?.nets.includes(net)) return stored;
  const frames = stored.frames.map((row) =>
    [...row]
      .filter((_, at) => stored.nets[at] !== net)
      .join('')
      .replace(/^X+$/, ''),
  );
  return frames.some(Boolean) ? { nets: stored.nets.filter((other) => other !== net), frames } : undefined;
}

/** Keeps the rows in step with frames that are removed, or added with nothing expected. */
export const splicedExpected = (stored: Stored | undefined, at: number, removed: number): Stored | undefined =>
  stored && { ...stored, frames: stored.frames.toSpliced(at, removed, ...(removed ? [] : [''])) };
