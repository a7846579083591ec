import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { InputError } from '../../base/errors.ts';
import { isVerilog } from '../../formats/detect.ts';
import { titlesWhere } from '../../formats/table.ts';
import { CIRCUIT_WRITERS, lossOf } from '../../formats/write.ts';
import { type CircuitFlags, circuitCommand, loadCircuit } from '../circuit.ts';
import { readSourceFile, writeOutputFile } from '../files/files.ts';
import { printJson } from '../print/print.ts';

interface ConvertFlags extends CircuitFlags {
  readonly output?: string;
  readonly to?: string;
}

const SUFFIXES = Object.keys(CIRCUIT_WRITERS);

const isVerilogFile = (path: string): boolean => isVerilog({ name: path, text: '' }) && existsSync(path);

const suffixOf = (path: string): string => /\.(\w+)$/.exec(path)?.[1].toLowerCase() ?? '';

const formatNamed = (name: string): string => (name === 'verilog' || name === 'sv' ? 'v' : name);

const modulesIn = (path: string): string[] =>
  Array.from(readSourceFile(path).text.matchAll(/^\s*module\s+(\w+)/gm), ([, name]) => name);

/** Whether `last` is what an earlier conversion of `first` left: one of its modules, which no design could have twice. */
function isConverted(first: string, last: string): boolean {
  const [module, ...others] = modulesIn(last);
  return others.length === 0 && modulesIn(first).includes(module);
}

/** The last argument, where it is the file to write. A source of the design, as a shell's `*` lists them, is never that. */
function outputAmong(args: readonly string[], { output, project, to }: ConvertFlags): string | undefined {
  const last = args.at(-1);
  if (last === undefined || project.files.length === 0) return undefined;
  const isPair = project.files.length === 1 && args.length === 2;
  const isOtherFormat = to !== undefined && formatNamed(to) !== formatNamed(suffixOf(last));
  if (isVerilogFile(last) && (output !== undefined || !isPair)) return undefined;
  if (isVerilogFile(last) && isVerilogFile(args[0]) && (isOtherFormat || !isConverted(args[0], last))) return undefined;
  if (output !== undefined) throw new InputError('Name the file to write only once.');
  if (existsSync(last) && isOtherFormat && SUFFIXES.includes(formatNamed(suffixOf(last))))
    throw new InputError('This is a circuit of its own. To write over it, name it with -o.', last);
  return last;
}

export function register(program: Command): void {
  const titles = titlesWhere(({ writes }) => writes);
  circuitCommand(program, 'convert', `write a circuit as ${titles.slice(0, -1).join(', ')} or ${titles.at(-1)}`)
    .usage('[options] <file...> [output]')
    .option('-o, --output <file>', 'the file to write, whose suffix gives the format (default: standard output)')
    .addOption(
      new Option('--to <format>', 'the format, whatever the suffix (default: bench)').choices([...SUFFIXES, 'verilog']),
    )
    .action(async (file: string, flags: ConvertFlags, { args }: Command) => {
      const last = outputAmong(args, flags);
      if (last !== undefined) flags.project.files.pop();
      const output = flags.output ?? last;
      const format = formatNamed(flags.to ?? (output === undefined ? 'bench' : suffixOf(output)));
      if (!SUFFIXES.includes(format))
        throw new InputError(`The suffix gives no format. Use one of .${SUFFIXES.join(', .')}, or --to.`, output);
      if (flags.json && output === undefined) throw new InputError('--json needs a file to write: use -o.');
      const { netlist } = await loadCircuit(file, flags);
      const writer = CIRCUIT_WRITERS[format];
      const loss = lossOf(writer, netlist);
      if (loss) console.error(`warning: ${loss}`);
      const content = await writer.write(netlist);
      if (output === undefined) process.stdout.write(content);
      else writeOutputFile(output, content);
      if (flags.json) printJson({ output, format });
    });
}
