import { type Command, Option } from 'commander';
import { markedNetlist, withSavedSources } from '../api/common/names.ts';
import { hasTests, type TestOptions } from '../api/common/tests.ts';
import { describeProblem, InputError } from '../base/errors.ts';
import { CLOCK_MODES, type ClockMode } from '../circuit/clocking.ts';
import type { Netlist } from '../circuit/netlist.ts';
import type { Document } from '../document/document.ts';
import type { Places } from '../document/places.ts';
import { savedDocumentIn } from '../document/saved-circuit.ts';
import { loadNetlist } from '../formats/read.ts';
import type { CircuitSource } from '../formats/source.ts';
import { type FileList, readFileLists } from './files/file-list.ts';
import { readSourceFile } from './files/files.ts';
import { withProject } from './files/project.ts';
import { list, repeated } from './options.ts';
import { notePartial } from './print/print.ts';

export interface CircuitFlags {
  readonly json?: boolean;
  /** All that is given of the circuit besides its first file. `gatherFiles` sets it. */
  readonly project: FileList;
  readonly top?: string;
  readonly clocks?: ClockMode;
  readonly xNets?: string[];
  /** Set by a command that has no use for a saved document's patterns unless they expect something. */
  readonly needsExpected?: boolean;
}

export interface Circuit {
  readonly source: CircuitSource;
  /** As the file has it. */
  readonly original: Netlist;
  /** With the nets of `--x-nets` made X sources. */
  readonly netlist: Netlist;
  /** Where a saved document has its parts. */
  readonly places?: Places;
}

/** Adds a command that takes a circuit, with the options that all such commands share. */
export function circuitCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('[file]', 'the circuit, or a saved document with its patterns; Verilog may come in several files')
    .allowExcessArguments()
    .usage('[options] <file...>')
    .hook('preAction', gatherFiles)
    .option(
      '--liberty <file>',
      "a Liberty, Verilog or BLIF file that defines the circuit's cells (repeatable)",
      repeated,
    )
    .option('-D, --define <name[=text]>', 'define a Verilog macro (repeatable)', repeated)
    .option('-P, --parameter <name=value>', 'set a parameter of the top module (repeatable)', repeated)
    .option(
      '-I, --include <folder>',
      "look for included files, or Digital's chips, in this folder too (repeatable)",
      repeated,
    )
    .option('-f, --file-list <file>', 'take files and options from a list, as Icarus does (repeatable)', repeated)
    .option('--top <module>', 'the top module, where the file has several')
    .addOption(
      new Option(
        '--clocks <mode>',
        'a frame is one cycle of the clocks (the default), or one change of the inputs',
      ).choices(CLOCK_MODES),
    )
    .option('--x-nets <list>', 'cut these nets from their drivers and make them X sources', list)
    .option('--json', 'print one JSON document');
}

/** Leaves the first file as the command's argument, and puts the others and the flags about them in `project`. */
function gatherFiles(command: Command): void {
  const given = command.opts<Partial<Record<'liberty' | 'define' | 'parameter' | 'include' | 'fileList', string[]>>>();
  const project = readFileLists(given.fileList ?? []);
  project.files.push(...command.args);
  project.libraries.push(...(given.liberty ?? []));
  project.includeFolders.push(...(given.include ?? []));
  project.defines.push(...(given.define ?? []));
  project.parameters.push(...(given.parameter ?? []));
  command.processedArgs[0] = project.files.shift();
  command.setOptionValue('project', project);
}

/** A saved document stands in for the flags that give tests and X sources, so it is entered among them. */
function takeFlagsFrom(saved: Document, file: string, flags: CircuitFlags, { lostSources }: Netlist): void {
  const marked = saved.xSources.filter((name) => !lostSources?.includes(name));
  const xNets = [...new Set([...marked, ...(flags.xNets ?? [])])];
  if (xNets.length > 0) Object.assign(flags, { xNets });
  const isUseful = !flags.needsExpected || saved.stimulus.sequences.some(({ expected }) => expected);
  if (isUseful && !hasTests(flags as TestOptions)) Object.assign(flags, { patterns: file });
}

/** The circuit's files, without reading what they say. */
export function loadSource(file: string | undefined, flags: CircuitFlags): { source: CircuitSource; saved?: Document } {
  if (file === undefined) throw new InputError('No circuit given: name its file.');
  const first = readSourceFile(file);
  const saved = savedDocumentIn(first);
  const source = {
    ...withProject(saved?.circuit ?? first, flags.project, saved !== undefined),
    top: flags.top ?? saved?.circuit.top,
    clocks: flags.clocks ?? saved?.circuit.clocks,
  };
  return { source, saved };
}

export async function loadCircuit(
  file: string | undefined,
  flags: CircuitFlags,
  adapt = (source: CircuitSource): CircuitSource => source,
  sparse = false,
): Promise<Circuit> {
  const { source: given, saved } = loadSource(file, flags);
  const source = adapt(given);
  const original = await loadNetlist({ ...source, sparse });
  const marked = withSavedSources(original, saved?.xSources ?? [], (reason) => {
    console.error(`warning: ${file}: ${reason}`);
    notePartial(reason);
  });
  const netlist = markedNetlist(marked, flags.xNets);
  if (saved) takeFlagsFrom(saved, file as string, flags, netlist);
  // The page draws on an empty circuit, so the reader allows one. Here it is a failed download or an empty pipe.
  if (original.nets.length === 0) throw new InputError('The file holds no circuit.', file, 1);
  for (const warning of original.warnings) console.error(`warning: ${describeProblem(warning)}`);
  const { lostSources } = netlist;
  return { source, original: lostSources ? { ...original, lostSources } : original, netlist, places: saved?.places };
}

/** For a command that follows given runs: large memories are left as stubs. */
export const loadSparse: typeof loadCircuit = (file, flags, adapt) => loadCircuit(file, flags, adapt, true);

export function withScanOption(command: Command): Command {
  return command.option(
    '--scan <list>',
    'scan flip-flops: "all", "auto" (the file\'s scan cells) or their names',
    list,
  );
}
