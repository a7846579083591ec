import { type Command, InvalidArgumentError, Option } from 'commander';
import { randomScan, withRandomUnknowns } from '../../analyses/atpg/access.ts';
import { writeInstance } from '../../analyses/atpg/formal/instance.ts';
import type { AtpgResult } from '../../analyses/atpg/ledger.ts';
import { type AtpgOptions, DEFAULT_CONFLICTS, MOST_FRAMES } from '../../analyses/atpg/options.ts';
import { detectedByFrames, REASONS, type Summary, summarise, type Verdict } from '../../analyses/atpg/verdict.ts';
import { InputError } from '../../base/errors.ts';
import { counted, listed } from '../../base/words.ts';
import { allFaults, collapsedFaults, type Fault, faultName, findFaults } from '../../circuit/faults.ts';
import { namesOf, positionsOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { writePatternFile } from '../../formats/patterns/patterns.ts';
import { fitsAtalanta, writeAtalanta } from '../../formats/patterns/write-atalanta.ts';
import type { Access, Logic } from '../../logic/encode/access.ts';
import { type CircuitFlags, circuitCommand, loadCircuit, scanSet, withScanOption } from '../circuit.ts';
import { writeOutputFile } from '../files.ts';
import { integer, list, repeated } from '../options.ts';
import { printJson, printTable } from '../print.ts';
import { isInterruption, type RunFlags, runJob, withWorkersOption } from '../run.ts';
import { addSummaries, itemsOfShard, joinRecords, type ShardFlags, stampShard, withShardOption } from '../shard.ts';

interface Flags extends CircuitFlags, RunFlags, ShardFlags {
  readonly engine: Logic;
  readonly frames: number;
  readonly xInputs?: string[];
  readonly xPercent?: number;
  readonly scan?: string[];
  readonly scanPercent?: number;
  readonly seed: number;
  readonly uncollapsed?: boolean;
  readonly fault?: string[];
  readonly conflicts: number;
  readonly output?: string;
  readonly export?: string;
  readonly list?: boolean;
}

interface Document {
  readonly xInputs: string[];
  readonly scan: string[];
  readonly summary: Summary;
  readonly faults: Record<string, object>;
}

function percent(text: string): number {
  if (!/^\d+(\.\d+)?$/.test(text) || Number(text) > 100)
    throw new InvalidArgumentError('Expected a number from 0 to 100.');
  return Number(text);
}

export function register(program: Command): void {
  const command = circuitCommand(
    program,
    'atpg',
    'find a shortest test for each stuck-at fault, or prove that there is none',
  )
    .addOption(new Option('--engine <engine>', 'how to reason about X').choices(['ternary', 'exact']).default('exact'))
    .option('--frames <k>', 'the most frames that a test may have', integer(1, MOST_FRAMES), 1)
    .option('--x-inputs <list>', 'inputs that give a new X in every frame', list);
  withScanOption(command)
    .addOption(
      new Option('--scan-percent <p>', 'scan a seeded p% of the flip-flops').argParser(percent).conflicts('scan'),
    )
    .option('--x-percent <p>', 'make a seeded p% of the inputs and scan flip-flops X sources', percent)
    .option('--seed <n>', 'the seed of all random choices', integer(0), 1)
    .option('--uncollapsed', 'all faults, not one of each class of equivalent ones')
    .option('--fault <name>', 'only this fault, such as G8/0 (repeatable)', repeated)
    .option('--conflicts <n>', "a solver's budget for one question", integer(1), DEFAULT_CONFLICTS)
    .option(
      '-o, --output <file>',
      "write the tests: a pattern file, or Atalanta's format for a name that ends in .test",
    )
    .option('--list', 'print the verdict of each fault')
    .addOption(
      new Option(
        '--export <file>',
        'write the formula of one --fault and stop: QDIMACS if exact, DIMACS if ternary',
      ).conflicts(['output', 'shard', 'json']),
    );
  withShardOption(withWorkersOption(command)).action(run);
}

export function merge(parts: readonly Document[]): Document {
  const summary = addSummaries(parts.map((part) => part.summary));
  return { ...parts[0], summary, faults: joinRecords(parts.map((part) => part.faults)) };
}

async function run(file: string, flags: Flags): Promise<void> {
  const { netlist } = await loadCircuit(file, flags);
  const { engine, frames, seed, conflicts, output } = flags;
  const access = accessOf(netlist, flags);
  const chosen = flags.fault && findFaults(netlist, [...new Set(flags.fault)]);
  if (flags.export !== undefined) {
    if (chosen?.length !== 1) throw new InputError('--export writes the formula of one fault: name it with --fault.');
    if (engine === 'exact' && /\.(cnf|dimacs)$/i.test(flags.export))
      throw new InputError('The exact formula needs quantifiers: name the file .qdimacs, or add --engine ternary.');
    return writeOutputFile(flags.export, writeInstance(netlist, { access, frames, engine }, chosen[0]));
  }
  const asAtalanta = /\.test$/i.test(output ?? '');
  if (asAtalanta && !fitsAtalanta(netlist, access.scan, frames))
    throw new InputError("Atalanta's format holds only tests of one frame with full scan. Write a .pat file instead.");
  const faults = itemsOfShard(chosen ?? (flags.uncollapsed ? allFaults : collapsedFaults)(netlist), flags.shard);
  const settings = { access, engine, frames, seed, conflicts };
  const { verdicts, tests, partial } = await generate(netlist, { ...settings, faults }, flags);
  const names = faults.map((fault) => faultName(netlist, fault));
  const document: Document = {
    xInputs: access.xInputs.map((position) => netlist.names[netlist.inputs[position]]),
    scan: access.scan.map((index) => netlist.flipFlops.names[index]),
    summary: summarise(verdicts, tests.length),
    // Test numbers are left out, because they differ from shard to shard.
    faults: Object.fromEntries(names.map((name, i) => [name, { ...verdicts[i], test: undefined }])),
  };
  const shard = stampShard('atpg', netlist, [settings, flags.uncollapsed, flags.fault], flags.shard);
  if (flags.json) printJson({ ...document, partial, shard });
  else printForPeople(document, names, verdicts, flags);
  if (output !== undefined) writeOutputFile(output, (asAtalanta ? writeAtalanta : writePatternFile)(netlist, tests));
}

function accessOf(netlist: Netlist, { xInputs = [], xPercent = 0, scan, scanPercent, seed }: Flags): Access {
  const named = new Set(positionsOf(xInputs, namesOf(netlist, netlist.inputs), 'input'));
  const scanned = scanPercent === undefined ? scanSet(netlist, scan) : randomScan(netlist, scanPercent, seed);
  return withRandomUnknowns(netlist, { xInputs: [...named], scan: scanned }, xPercent, seed);
}

/** After Ctrl-C, gives what was settled by then; the other faults count as aborted. */
async function generate(
  netlist: Netlist,
  options: AtpgOptions & { faults: readonly Fault[] },
  flags: RunFlags,
): Promise<AtpgResult & { partial?: true }> {
  const soFar: AtpgResult = { verdicts: options.faults.map(() => ({ status: 'aborted' })), tests: [] };
  try {
    return await runJob('atpg.generateTests', netlist, options, flags, (chunk) => {
      soFar.tests.push(...chunk.tests);
      for (const [i, fault] of chunk.faults.entries()) soFar.verdicts[fault] = chunk.verdicts[i];
    });
  } catch (error) {
    if (!isInterruption(error)) throw error;
    console.error('Stopped. Faults that were not settled yet count as aborted, and the tests are not compacted.');
    process.exitCode = 130;
    return { ...soFar, partial: true };
  }
}

function describe(verdict: Verdict, frames: number): string {
  if (verdict.status === 'detected') {
    const doubt = verdict.shortest === false ? ' (a shorter one may exist)' : '';
    return `detected by test ${verdict.test + 1}, in ${counted(verdict.frames, 'frame')}${doubt}`;
  }
  if (verdict.status !== 'untestable')
    return verdict.status === 'aborted' ? 'aborted' : 'three-valued logic finds no test';
  return verdict.reason ? `untestable: ${REASONS[verdict.reason]}` : `untestable within ${counted(frames, 'frame')}`;
}

function printForPeople(
  { summary, xInputs, scan }: Document,
  names: string[],
  verdicts: Verdict[],
  flags: Flags,
): void {
  const { frames } = flags;
  if (flags.list || flags.fault) {
    printTable(names.map((name, i) => [name, describe(verdicts[i], frames)]));
    console.log();
  }
  const share = (count: number): string => `${((100 * count) / Math.max(summary.faults, 1)).toFixed(2)}%`;
  const byFrames = frames > 1 ? detectedByFrames(verdicts, frames) : [];
  const forEver = `${summary.neverTestable.toLocaleString('en')} of them for any number of frames`;
  printTable([
    ...(xInputs.length > 0 ? [['X inputs', xInputs.length, listed(xInputs)]] : []),
    ...(scan.length > 0 ? [['scan flip-flops', scan.length, listed(scan)]] : []),
    ['faults', summary.faults, ''],
    ['detected', summary.detected, share(summary.detected)],
    ...byFrames.map((count, shorter) => [`  within ${counted(shorter + 1, 'frame')}`, count, share(count)]),
    ['untestable', summary.untestable, summary.untestable > 0 ? forEver : ''],
    ...(flags.engine === 'ternary'
      ? [['no test found', summary.noTest, summary.noTest > 0 ? '--engine exact settles these' : '']]
      : []),
    ['aborted', summary.aborted, summary.aborted > 0 ? 'a larger --conflicts may settle these' : ''],
    ['tests', summary.tests, ''],
  ]);
}
