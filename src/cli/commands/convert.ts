import { type Command, Option } from 'commander';
import { InputError } from '../../base/errors.ts';
import { CIRCUIT_WRITERS, lossOf } from '../../formats/write.ts';
import { type CircuitFlags, circuitCommand, loadCircuit } from '../circuit.ts';
import { writeOutputFile } from '../files.ts';
import { printJson } from '../print.ts';

interface ConvertFlags extends CircuitFlags {
  readonly output?: string;
  readonly to?: string;
}

const SUFFIXES = Object.keys(CIRCUIT_WRITERS);

export function register(program: Command): void {
  circuitCommand(program, 'convert', 'write a circuit as .bench, Verilog, BLIF or AIGER')
    .argument('[output]', 'the file to write, as with -o')
    .option('-o, --output <file>', 'the file to write, whose suffix gives the format (default: standard output)')
    .addOption(
      new Option('--to <format>', 'the format, whatever the suffix (default: bench)').choices([...SUFFIXES, 'verilog']),
    )
    .action(async (file: string, second: string | undefined, flags: ConvertFlags) => {
      if (second !== undefined && flags.output !== undefined) throw new InputError('Name the file to write only once.');
      const output = flags.output ?? second;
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
