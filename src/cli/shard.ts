import { createHash } from 'node:crypto';
import { type Command, InvalidArgumentError } from 'commander';
import { version } from '../../package.json';
import type { Shard } from '../api/common/shards.ts';
import type { Netlist } from '../circuit/netlist.ts';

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
