import { createHash } from 'node:crypto';
import { type Command, InvalidArgumentError } from 'commander';
import { version } from '../../package.json';
import type { Netlist } from '../circuit/netlist.ts';

/** Part `index` (from 1) of `count`. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** The `shard` field of a command's JSON. Parts belong together when all but `index` agrees. */
export interface ShardStamp extends Shard {
  readonly command: string;
  readonly fingerprint: string;
}

export interface ShardFlags {
  readonly shard?: Shard;
}

export function withShardOption(command: Command): Command {
  return command.option(
    '--shard <k/n>',
    'do only part k of n; join the JSON of all parts with "xlens merge"',
    (text) => {
      const [index, count] = /^(\d{1,6})\/(\d{1,6})$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
      if (index < 1 || index > count) throw new InvalidArgumentError('Expected K/N with K from 1 to N, such as 2/8.');
      return { index, count };
    },
  );
}

/** A shard's items: every n-th, so that hard neighbours spread over the parts. */
export function itemsOfShard<T>(items: readonly T[], shard?: Shard): readonly T[] {
  return shard ? items.filter((_, position) => position % shard.count === shard.index - 1) : items;
}

/** `settings` is all else that the verdicts depend on, tests included, and nothing that differs between parts. */
export function stampShard(
  command: string,
  netlist: Netlist,
  settings: unknown,
  shard?: Shard,
): ShardStamp | undefined {
  if (!shard) return undefined;
  const { op, faninStart, fanin, inputs, outputPins, flipFlops, names } = netlist;
  const hash = createHash('sha256');
  for (const array of [op, faninStart, fanin, inputs, outputPins, flipFlops.next, flipFlops.initial])
    hash.update(array);
  const digest = (_key: string, value: unknown): unknown =>
    value instanceof Int32Array || value instanceof Uint8Array ? value.join() : value;
  hash.update(JSON.stringify([version, names, settings], digest));
  return { ...shard, command, fingerprint: hash.digest('hex').slice(0, 16) };
}

/** Joins the parts' records, such as `faults`, undoing `itemsOfShard`: the first of each part, then the second, … */
export function joinRecords<T>(records: readonly Readonly<Record<string, T>>[]): Record<string, T> {
  const entries = records.flatMap((record) => Object.entries(record).map((entry, position) => ({ entry, position })));
  return Object.fromEntries(entries.sort((a, b) => a.position - b.position).map(({ entry }) => entry));
}

/** Adds up the parts' summaries field by field. A field that is no number is taken from the first. */
export function addSummaries<T extends object>(summaries: readonly T[]): T {
  const total = (key: keyof T): number => summaries.reduce((sum, summary) => sum + Number(summary[key] ?? 0), 0);
  const fields = Object.entries(summaries[0]);
  return Object.fromEntries(
    fields.map(([key, first]) => [key, typeof first === 'number' ? total(key as keyof T) : first]),
  ) as T;
}
