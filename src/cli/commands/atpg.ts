import { type Command, InvalidArgumentError, Option } from 'commander';
import { percentUnspecified } from '../../analyses/atpg/bits.ts';
import { writeInstance } from '../../analyses/atpg/formal/instance.ts';
import { DEFAULT_CONFLICTS, MOST_FRAMES } from '../../analyses/atpg/options.ts';
import { detectedByFrames, type FaultVerdict, REASONS } from '../../analyses/atpg/verdict.ts';
import { type AtpgOptions, accessOf, type Generation, generate } from '../../api/atpg.ts';
import { chosenFaults } from '../../api/common/names.ts';
import { InputError } from '../../base/errors.ts';
import { counted } from '../../base/wording.ts';
import { listedNames } from '../../circuit/buses.ts';
import { writePatternFile } from '../../formats/patterns/patterns.ts';
import { fitsAtalanta, writeAtalanta } from '../../formats/patterns/write-atalanta.ts';
import type { Logic } from '../../logic/encode/access.ts';
import { type CircuitFlags, circuitCommand, loadCircuit, withScanOption } from '../circuit.ts';
import { writeOutputFile } from '../files/files.ts';
import { integer, list, repeated, withBudgetOption } from '../options.ts';
import { printJson, printTable } from '../print/print.ts';
import { onlyFault, printSteps, type StepFlags, withStepOptions } from '../print/steps.ts';
import { INTERRUPTED, type RunFlags, terminal, withWorkersOption } from '../run.ts';
import { type ShardFlags, stampShard, withShardOption } from '../shard.ts';

interface Flags extends CircuitFlags, AtpgOptions, RunFlags, ShardFlags, StepFlags {
  readonly engine: Logic;
  readonly frames: number;
  readonly output?: string;
  readonly export?: string;
  readonly list?: boolean;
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
    .option(
      '-o, --output <file>',
      "write the tests: a pattern file, or Atalanta's format for a name that ends in .test",
    )
    .option('--cubes', 'leave X in every bit that a test does not need')
    .option('--list', 'print the verdict of each fault')
    .addOption(
      new Option(
        '--export <file>',
        'write the formula of one --fault and stop: QDIMACS if exact, DIMACS if ternary',
      ).conflicts(['output', 'shard', 'json', 'cubes']),
    );
  withBudgetOption(command, "a solver's conflicts for one question", DEFAULT_CONFLICTS);
  withStepOptions(command, 'the test of one --fault', ['shard', 'export', 'output', 'cubes', 'list']);
  withShardOption(withWorkersOption(command)).action(run);
}

export { mergeAtpg as merge } from '../../api/atpg.ts';

async function run(file: string, flags: Flags): Promise<void> {
  const { netlist } = await loadCircuit(file, flags);
  const { engine, frames, output } = flags;
  const access = accessOf(netlist, flags);
  if (flags.steps) {
    const question = { access, engine, frames, conflicts: flags.budget, fault: onlyFault(netlist, flags.fault) };
    return printSteps(netlist, terminal(flags).run('methods.generation', netlist, question), flags);
  }
  if (flags.export !== undefined) {
    const chosen = flags.fault ? chosenFaults(netlist, flags) : [];
    if (chosen.length !== 1) throw new InputError('--export writes the formula of one fault: name it with --fault.');
    if (engine === 'exact' && /\.(cnf|dimacs)$/i.test(flags.export))
      throw new InputError('The exact formula needs quantifiers: name the file .qdimacs, or add --engine ternary.');
    return writeOutputFile(flags.export, writeInstance(netlist, { access, frames, engine }, chosen[0]));
  }
  const asAtalanta = /\.test$/i.test(output ?? '');
  if (asAtalanta && !fitsAtalanta(netlist, access.scan, frames))
    throw new InputError("Atalanta's format holds only tests of one frame with full scan. Write a .pat file instead.");
  const generation = await generate(netlist, flags, terminal(flags), flags.shard);
  const { result, tests, partial, settings } = generation;
  if (partial) {
    console.error('Stopped. Faults that were not settled yet count as aborted, and the tests are not compacted.');
    process.exitCode = INTERRUPTED;
  }
  if (flags.json) printJson({ ...result, partial, shard: stampShard('atpg', netlist, settings, flags.shard) });
  else printForPeople(generation, flags);
  if (output !== undefined)
    writeOutputFile(output, asAtalanta ? writeAtalanta(netlist, tests) : writePatternFile(netlist, tests, access.scan));
}

function describe(verdict: FaultVerdict, frames: number): string {
  if (verdict.status === 'detected') {
    const doubt = verdict.shortest === false ? ' (a shorter one may exist)' : '';
    return `detected by test ${verdict.test + 1}, in ${counted(verdict.frames, 'frame')}${doubt}`;
  }
  if (verdict.status !== 'untestable')
    return verdict.status === 'aborted' ? 'aborted' : 'three-valued logic finds no test';
  return verdict.reason ? `untestable: ${REASONS[verdict.reason]}` : `untestable within ${counted(frames, 'frame')}`;
}

function printForPeople({ result, names, verdicts }: Generation, flags: Flags): void {
  const { summary, xInputs, scan, bits, cubes = [] } = result;
  const { frames } = flags;
  if (flags.list || flags.fault) {
    printTable(names.map((name, i) => [name, describe(verdicts[i], frames)]));
    console.log();
    const rows = cubes.map(({ init, frames: vectors }, i) => [
      `test ${i + 1}`,
      [...(init ? [`init ${init},`] : []), ...vectors].join(' '),
    ]);
    if (rows.length > 0) {
      printTable(rows);
      console.log();
    }
  }
  const share = (count: number): string => `${((100 * count) / Math.max(summary.faults, 1)).toFixed(2)}%`;
  const byFrames = frames > 1 ? detectedByFrames(verdicts, frames) : [];
  const forEver = `${summary.neverTestable.toLocaleString('en')} of them for any number of frames`;
  printTable([
    ...(xInputs.length > 0 ? [['X inputs', xInputs.length, listedNames(xInputs)]] : []),
    ...(scan.length > 0 ? [['scan flip-flops', scan.length, listedNames(scan)]] : []),
    ['faults', summary.faults, ''],
    ['detected', summary.detected, share(summary.detected)],
    ...byFrames.map((count, shorter) => [`  within ${counted(shorter + 1, 'frame')}`, count, share(count)]),
    ['untestable', summary.untestable, summary.untestable > 0 ? forEver : ''],
    ...(flags.engine === 'ternary'
      ? [['no test found', summary.noTest, summary.noTest > 0 ? '--engine exact settles these' : '']]
      : []),
    ['aborted', summary.aborted, summary.aborted > 0 ? 'a larger --budget may settle these' : ''],
    ['tests', summary.tests, ''],
    ...(bits ? [['bits left X', bits.unspecified, percentUnspecified(bits)]] : []),
  ]);
}
