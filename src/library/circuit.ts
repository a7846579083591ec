import type { Content } from '../api/environment.ts';
import { describeProblem } from '../base/errors.ts';
import { namesOf } from '../circuit/lookup.ts';
import type { Netlist } from '../circuit/netlist.ts';
import { decodeFile } from '../formats/decode.ts';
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
  /** Liberty files that define the circuit's cells, by name. */
  readonly liberty?: Readonly<Record<string, Content>>;
}

interface Loaded {
  readonly source: CircuitSource;
  readonly netlist: Netlist;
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

/** Reads a circuit in any format that xlens knows. Bad input rejects with an `InputError`. */
export async function readCircuit(content: Content, options: ReadOptions = {}): Promise<Circuit> {
  const libraries = options.liberty && Object.entries(options.liberty).map(([name, text]) => fileOf(text, name));
  const source = { ...fileOf(content, options.name ?? 'circuit'), top: options.top, libraries };
  const netlist = await loadNetlist(source);
  const circuit = {
    inputs: namesOf(netlist, netlist.inputs),
    outputs: namesOf(netlist, netlist.outputs),
    flipFlops: [...netlist.flipFlops.names],
    warnings: netlist.warnings.map(describeProblem),
  };
  internals.set(circuit, { source, netlist });
  return circuit;
}
