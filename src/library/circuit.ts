import { loadDoubting } from '../analyses/unknowns/engines/large-memories.ts';
import { loadVerilogEngine } from '../analyses/unknowns/verilog/load.ts';
import type { Content } from '../api/common/environment.ts';
import { withSavedSources } from '../api/common/names.ts';
import { describeProblem, InputError, quoted } from '../base/errors.ts';
import { CLOCK_MODES, type ClockMode } from '../circuit/clocking.ts';
import { namesOf } from '../circuit/lookup.ts';
import type { Netlist } from '../circuit/netlist.ts';
import { savedDocumentIn } from '../document/saved-circuit.ts';
import { decodeFile } from '../formats/decode.ts';
import { flipFlopNames } from '../formats/patterns/memory-states.ts';
import { loadNetlist } from '../formats/read.ts';
import type { CircuitSource, SourceFile } from '../formats/source.ts';

export interface Circuit {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly flipFlops: readonly string[];
  readonly warnings: readonly string[];
}

export interface ReadOptions {
  /** The file's name, for messages and as a hint of its format. */
  readonly name?: string;
  /** The top module, where the file has several. */
  readonly top?: string;
  /** Whether a frame is one cycle of the clocks, which is the default, or one change of the inputs. */
  readonly clocks?: ClockMode;
  /** Liberty files that define the circuit's cells: one file's content, or several by name. */
  readonly liberty?: Content | Readonly<Record<string, Content>>;
  /** The other Verilog files of the design, by name. */
  readonly sources?: Readonly<Record<string, Content>>;
  /** The files that `include` and `$readmemh` name, by name. */
  readonly attachments?: Readonly<Record<string, Content>>;
  /** Where among those names to look, as with `-I`. */
  readonly includeFolders?: readonly string[];
  /** The text of each macro, as with `-D`. */
  readonly defines?: Readonly<Record<string, string | number>>;
  /** Values for parameters of the top module, as with `-P`. A Verilog string keeps its quotes. */
  readonly parameters?: Readonly<Record<string, string | number>>;
}

interface Loaded {
  readonly source: CircuitSource;
  readonly netlist: Netlist;
  /** The nets that a saved document has cut from their drivers. */
  readonly xSources: string[];
}

/** A program sees only a circuit's names, so that the netlist's shape is no promise. */
const internals = new WeakMap<Circuit, Loaded>();

export function internalsOf(circuit: Circuit): Loaded {
  const loaded = internals.get(circuit);
  if (!loaded) throw new TypeError('Expected a circuit from readCircuit.');
  return loaded;
}

export const fileOf = (content: Content, name: string): SourceFile =>
  typeof content === 'string' ? { name, text: content } : decodeFile(name, content);

const filesOf = (contents?: Readonly<Record<string, Content>>): SourceFile[] | undefined =>
  contents && Object.entries(contents).map(([name, content]) => fileOf(content, name));

const textsOf = (values?: Readonly<Record<string, string | number>>): Record<string, string> | undefined =>
  values && Object.fromEntries(Object.entries(values).map(([name, value]) => [name, `${value}`]));

/** The flags whose options have other names here. Passing over one would read another circuit than was meant. */
const RENAMED = { define: 'defines', parameter: 'parameters', include: 'includeFolders', fileList: 'sources' };

const isContent = (value: unknown): value is Content => typeof value === 'string' || value instanceof Uint8Array;

function checkOptions(options: ReadOptions): void {
  if (options.clocks !== undefined && !CLOCK_MODES.includes(options.clocks))
    throw new InputError(`Option "clocks" is "cycle" or "edges", not ${quoted(`${options.clocks}`)}.`);
  for (const [flag, option] of Object.entries(RENAMED))
    if (flag in options) throw new InputError(`There is no option ${quoted(flag)}. Use ${quoted(option)}.`);
  for (const option of ['sources', 'attachments', 'defines', 'parameters'] as const)
    if (isContent(options[option]) || (option !== 'sources' && Array.isArray(options[option])))
      throw new InputError(`Option ${quoted(option)} is an object that gives each value under its name.`);
}

/** Reads a circuit in any format that xlens knows, or the circuit of a saved document. Bad input rejects with an `InputError`. */
export async function readCircuit(content: Content, options: ReadOptions = {}): Promise<Circuit> {
  checkOptions(options);
  const file = fileOf(content, options.name ?? 'circuit');
  const saved = savedDocumentIn(file);
  const given: CircuitSource = saved?.circuit ?? file;
  const source = {
    ...given,
    top: options.top ?? given.top,
    clocks: options.clocks ?? given.clocks,
    libraries: filesOf(isContent(options.liberty) ? { liberty: options.liberty } : options.liberty) ?? given.libraries,
    sources: filesOf(options.sources) ?? given.sources,
    attachments: filesOf(options.attachments) ?? given.attachments,
    includeFolders: options.includeFolders ?? given.includeFolders,
    defines: textsOf(options.defines) ?? given.defines,
    parameters: textsOf(options.parameters) ?? given.parameters,
  };
  return circuitOf(source, saved?.xSources ?? []);
}

const withEveryBit = new WeakMap<Circuit, Netlist>();

/** A circuit's netlist with every bit of its large memories, which are left as stubs at first. */
export async function everyBitOf(circuit: Circuit): Promise<Netlist> {
  const { source, netlist, xSources } = internalsOf(circuit);
  if (!netlist.memories) return netlist;
  const whole = withEveryBit.get(circuit) ?? withSavedSources(await loadNetlist(source), xSources, () => {});
  withEveryBit.set(circuit, whole);
  return whole;
}

export async function circuitOf(source: CircuitSource, xSources: string[]): Promise<Circuit> {
  const original = await loadNetlist({ ...source, sparse: true });
  await loadDoubting(original);
  const warnings = original.warnings.map(describeProblem);
  await loadVerilogEngine(original);
  const netlist = withSavedSources(original, xSources, (reason) => warnings.push(reason));
  const circuit = {
    inputs: namesOf(netlist, netlist.inputs),
    outputs: namesOf(netlist, netlist.outputs),
    flipFlops: [...flipFlopNames(netlist)],
    warnings,
  };
  internals.set(circuit, { source, netlist, xSources });
  return circuit;
}
