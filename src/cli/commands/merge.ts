import type { Command } from 'commander';
import * as v from 'valibot';
import { InputError, problemOf } from '../../base/errors.ts';
import { listed } from '../../base/wording.ts';
import { readSourceFile, writeOutputFile } from '../files/files.ts';
import { covered, notePartial, printJson } from '../print/print.ts';

/** What the file of a command with `--shard` exports. */
interface Shardable {
  /** The parts come in order and without their stamps. */
  merge(parts: readonly object[]): object;
  /** Only a command that checks a property has this. */
  exitStatus?(merged: object): number;
}

const shardable = import.meta.glob<Shardable>('./{faults,probability,atpg,verify}.ts');

const position = v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(999_999));

const Stamped = v.object({
  shard: v.pipe(
    v.object({ index: position, count: position, command: v.string(), fingerprint: v.string() }),
    v.check(({ index, count, command }) => index <= count && Object.hasOwn(shardable, `./${command}.ts`)),
  ),
  partial: v.optional(v.boolean()),
  partialReason: v.optional(v.string()),
});

interface ShardFile {
  readonly file: string;
  readonly stamp: v.InferOutput<typeof Stamped>['shard'];
  readonly document: object;
}

export function register(program: Command): void {
  program
    .command('merge')
    .description('join the JSON that runs with --shard printed into that of one whole run')
    .argument('<files...>', 'one JSON file for each shard, in any order')
    .option('-o, --output <file>', 'write the JSON here instead of printing it')
    .option('--json', 'print one JSON document, as this command always does')
    .action(async (files: string[], { output }: { output?: string }) => {
      const parts = inOrder(files.map(readPart));
      const command = await shardable[`./${parts[0].stamp.command}.ts`]();
      const merged = join(command, parts);
      if (output === undefined) printJson(merged);
      else writeOutputFile(output, `${JSON.stringify(covered(merged))}\n`);
      process.exitCode = command.exitStatus?.(merged);
    });
}

function readPart(file: string): ShardFile {
  const { text } = readSourceFile(file);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    const state = text.trim() === '' ? 'It is empty' : 'It is not complete JSON';
    throw new InputError(`${state}. Did its run have --json, and did it finish?`, file);
  }
  if (!v.is(Stamped, json)) throw new InputError('It is not the output of a run with --shard K/N and --json.', file);
  const { shard: stamp, ...document } = json;
  if (json.partialReason) notePartial(json.partialReason);
  else if (json.partial)
    throw new InputError(`Shard ${stamp.index}/${stamp.count} was stopped early. Run it again.`, file);
  return { file, stamp, document };
}

/** Sorts the parts, having checked that they are all of one run, once each. */
function inOrder(parts: readonly ShardFile[]): ShardFile[] {
  const [{ file: firstFile, stamp: first }] = parts;
  const slots = new Array<ShardFile | undefined>(first.count).fill(undefined);
  for (const part of parts) {
    const { command, count, fingerprint, index } = part.stamp;
    const fail = (reason: string): never => {
      throw new InputError(reason, part.file);
    };
    if (command !== first.command) fail(`It comes from "${command}", but ${firstFile} from "${first.command}".`);
    if (count !== first.count) fail(`It is one of ${count} shards, but ${firstFile} is one of ${first.count}.`);
    if (fingerprint !== first.fingerprint)
      fail(`Its circuit, tests, settings or version of xlens differ from those of ${firstFile}.`);
    if (slots[index - 1]) fail(`Shard ${index}/${count} is given twice: also in ${slots[index - 1]?.file}.`);
    slots[index - 1] = part;
  }
  const missing = slots.flatMap((part, slot) => (part ? [] : [`${slot + 1}/${first.count}`]));
  if (missing.length === 1) throw new InputError(`Shard ${missing[0]} is missing.`);
  if (missing.length > 1) throw new InputError(`Shards ${listed(missing)} are missing.`);
  return slots as ShardFile[];
}

function join(command: Shardable, parts: readonly ShardFile[]): object {
  try {
    return command.merge(parts.map((part) => part.document));
  } catch (error) {
    // The stamps are sound, so a field that is absent or of the wrong type was lost after the run.
    if (!(error instanceof TypeError || error instanceof SyntaxError)) throw error;
    throw new InputError(`A shard's JSON is not as "${parts[0].stamp.command}" wrote it: ${problemOf(error).reason}.`);
  }
}
