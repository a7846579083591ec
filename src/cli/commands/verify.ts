import { type Command, Option } from 'commander';
import { isolate } from '../../analyses/verify/advice/isolate.ts';
import { SOURCE_SEARCHES } from '../../analyses/verify/blame/sources.ts';
import { problemAsAiger } from '../../analyses/verify/export.ts';
import { MEANINGS } from '../../analyses/verify/meanings.ts';
import { DEFAULT_BUDGET, DEFAULT_DEPTH } from '../../analyses/verify/verify.ts';
import { checkPoints, prepare, type VerifyOptions, type VerifyResult } from '../../api/verify.ts';
import { InputError } from '../../base/errors.ts';
import { CIRCUIT_WRITERS, type CircuitWriter, lossOf } from '../../formats/write.ts';
import { type CircuitFlags, circuitCommand, loadCircuit, withScanOption } from '../circuit.ts';
import { writeOutputFile } from '../files/files.ts';
import { integer, list, repeated, withBudgetOption } from '../options.ts';
import { printJson } from '../print/print.ts';
import { printSteps, type StepFlags, withStepOptions } from '../print/steps.ts';
import { printVerification } from '../print/verify.ts';
import { INTERRUPTED, type RunFlags, terminal, withWorkersOption } from '../run.ts';
import { type ShardFlags, stampShard, withShardOption } from '../shard.ts';

interface Flags extends CircuitFlags, Omit<VerifyOptions, 'xNets'>, RunFlags, ShardFlags, StepFlags {
  readonly point?: string;
  readonly aiger?: string;
  readonly output?: string;
}

export function register(program: Command): void {
  const command = circuitCommand(program, 'verify', 'prove that no X reaches an output or a scan flip-flop');
  withScanOption(command)
    .addOption(new Option('--engine <meaning>', 'check only this meaning (default: both)').choices(MEANINGS))
    .option('--x-inputs <list>', 'inputs that give a new X in every frame', list)
    .option('--init <state>', 'the initial state: a value for each flip-flop, or one for all')
    .addOption(new Option('--setup <file>', 'a pattern file to run before checking starts').conflicts('setupFrame'))
    .option(
      '--setup-frame <frame>',
      'one frame to run first: a vector, or inputs by name such as rst=1 (repeatable)',
      repeated,
    )
    .option('--watch <list>', 'the points, such as "outputs, data if valid" (default: outputs and assertions)', list)
    .option('--constrain <list>', 'tie inputs or flip-flops to constants, such as reset=0', list)
    .option('--waive <list>', 'X sources that take any known value instead', list)
    .option('--isolate <list>', 'put a test-mode multiplexer behind these sources, such as adc=0', list)
    .option('--isolate-inputs <list>', 'make these flip-flops or memories keep their values in test mode', list)
    .option('--initialise <list>', 'give these flip-flops or memories an initial value, such as q=0', list)
    .addOption(new Option('--suggest', 'find a small set of isolations under which all points pass').conflicts('shard'))
    .option(
      '-o, --output <file>',
      'write the netlist with the given and suggested isolations; its suffix gives the format',
    )
    .option('--trace <list>', 'show the counterexamples of these points, or of "all"', list)
    .addOption(
      new Option(
        '--sources <which>',
        'the dangerous sources to find (default: all, or in a large problem those seen)',
      ).choices(SOURCE_SEARCHES),
    )
    .option('--depth <frames>', 'look this far for a counterexample', integer(1, 1_000_000), DEFAULT_DEPTH)
    .addOption(
      new Option('--aiger <file>', 'write the problem as AIGER (.aig or .aag), and do not check it').conflicts([
        'shard',
        'suggest',
        'trace',
      ]),
    );
  withBudgetOption(command, 'conflicts and SAT calls for each point', DEFAULT_BUDGET);
  withStepOptions(command, 'the exact verdict on one point', [
    'shard',
    'suggest',
    'trace',
    'aiger',
    'output',
    'engine',
  ]).option('--point <name>', 'with --steps: this point (default: the first that fails)');
  withWorkersOption(withShardOption(command)).action(run);
}

async function run(file: string, flags: Flags): Promise<void> {
  const { original } = await loadCircuit(file, flags);
  const writer = flags.output === undefined ? undefined : writerFor(flags.output);
  const environment = terminal(flags);
  const prepared = prepare(original, flags, environment);
  const { netlist, conditions } = prepared;
  if (flags.steps) {
    const { budget, depth, point } = flags;
    return printSteps(
      netlist,
      environment.run('methods.proof', netlist, { ...conditions, budget, depth, point }),
      flags,
    );
  }
  if (flags.point !== undefined) throw new InputError('--point needs --steps.');
  let { plain } = prepared;
  if (flags.aiger === undefined) {
    const { shard } = flags;
    const { result, order, partial, settings } = await checkPoints(prepared, flags, environment, shard);
    if (partial) console.error('Stopped: these results are partial.');
    if (flags.json)
      printJson({ ...result, order: shard && order, partial, shard: stampShard('verify', netlist, settings, shard) });
    else printVerification(result, flags.engine);
    process.exitCode = partial ? INTERRUPTED : exitStatus(result);
    if (partial) return;
    if (result.suggestion) plain = isolate(netlist, conditions, result.suggestion, plain).netlist;
  } else {
    const form = /\.aag$/i.test(flags.aiger) ? 'ascii' : 'binary';
    writeOutputFile(flags.aiger, problemAsAiger(netlist, conditions, flags.engine ?? 'exact', form));
    if (flags.json) printJson({ aiger: flags.aiger });
  }
  if (!flags.output || !writer) return;
  const loss = lossOf(writer, plain);
  if (loss) environment.warn(loss);
  writeOutputFile(flags.output, await writer.write(plain));
}

function writerFor(path: string): CircuitWriter {
  const suffixes = Object.keys(CIRCUIT_WRITERS);
  const suffix = suffixes.find((one) => path.toLowerCase().endsWith(`.${one}`));
  if (!suffix) throw new InputError(`The suffix gives no format. Use one of .${suffixes.join(', .')}.`, path);
  return CIRCUIT_WRITERS[suffix];
}

export const exitStatus = ({ summary }: VerifyResult): number => (summary.pass === summary.points ? 0 : 1);

export { mergeVerifications as merge } from '../../api/verify.ts';
