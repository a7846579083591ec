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

/** Whether one of two Verilog files uses a module that only the other defines. */
function belongTogether(paths: readonly string[]): boolean {
  const texts = paths.map((path) => readSourceFile(path).text.replace(/\/\/.*|\/\*[\s\S]*?\*\//g, ''));
  const modules = texts.map((text) => Array.from(text.matchAll(/\bmodule\s+(\w+)/g), ([, name]) => name));
  return modules.some((names, i) =>
    names.some(
      (name) => !modules[1 - i].includes(name) && new RegExp(`\\b${name}\\s*(#|\\s[\\w\\\\])`).test(texts[1 - i]),
    ),
  );
}

/** The last argument, where it is the file to write. A source of the design is never taken for that. */
function outputAmong(args: readonly string[], { output, project }: ConvertFlags): string | undefined {
  const last = args.at(-1);
  if (last === undefined || project.files.length === 0) return undefined;
  const isPair = project.files.length === 1 && args.length === 2;
  const isSource =
    isVerilogFile(last) && (output !== undefined || !isPair || (isVerilogFile(args[0]) && belongTogether(args)));
  if (isSource) return undefined;
  if (output !== undefined) throw new InputError('Name the file to write only once.');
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
      const named = flags.to ?? (output === undefined ? 'bench' : (/\.(\w+)$/.exec(output)?.[1].toLowerCase() ?? ''));
      const format = named === 'verilog' || named === 'sv' ? 'v' : named;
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
