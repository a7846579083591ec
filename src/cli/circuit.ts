import type { Command } from 'commander';
import { markedNetlist } from '../api/names.ts';
import { describeProblem, InputError } from '../base/errors.ts';
import type { Netlist } from '../circuit/netlist.ts';
import { loadNetlist } from '../formats/read.ts';
import type { CircuitSource } from '../formats/source.ts';
import { readSourceFile } from './files.ts';
import { list, repeated } from './options.ts';

export interface CircuitFlags {
  readonly json?: boolean;
  readonly liberty?: string[];
  readonly top?: string;
  readonly xNets?: string[];
}

export interface Circuit {
  readonly source: CircuitSource;
  /** As the file has it. */
  readonly original: Netlist;
  /** With the nets of `--x-nets` made X sources. */
  readonly netlist: Netlist;
}

/** Adds a command that takes a circuit, with the options that all such commands share. */
export function circuitCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<file>', 'the circuit')
    .option(
      '--liberty <file>',
      "a Liberty, Verilog or BLIF file that defines the circuit's cells (repeatable)",
      repeated,
    )
    .option('--top <module>', 'the top module, where the file has several')
    .option('--x-nets <list>', 'cut these nets from their drivers and make them X sources', list)
    .option('--json', 'print one JSON document');
}

export async function loadCircuit(file: string, flags: CircuitFlags): Promise<Circuit> {
  const source = { ...readSourceFile(file), top: flags.top, libraries: flags.liberty?.map(readSourceFile) };
  const original = await loadNetlist(source);
  // The page draws on an empty circuit, so the reader allows one. Here it is a failed download or an empty pipe.
  if (original.nets.length === 0) throw new InputError('The file holds no circuit.', file, 1);
  for (const warning of original.warnings) console.error(`warning: ${describeProblem(warning)}`);
  return { source, original, netlist: markedNetlist(original, flags.xNets) };
}

export function withScanOption(command: Command): Command {
  return command.option(
    '--scan <list>',
    'scan flip-flops: "all", "auto" (the file\'s scan cells) or their names',
    list,
  );
}
