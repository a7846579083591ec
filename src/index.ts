// The library. Every name and field here is a promise, so it holds the core question and no more.
import { finish } from './analyses/analysis.ts';
import { classify } from './analyses/unknowns/classify.ts';
import { SIMULATORS } from './analyses/unknowns/engines/simulators.ts';
import { describeProblem, InputError, quoted } from './base/errors.ts';
import { listed } from './base/words.ts';
import { namesOf } from './circuit/lookup.ts';
import type { Netlist } from './circuit/netlist.ts';
import type { Test } from './circuit/test.ts';
import { newDocument, storedDocument } from './document/document.ts';
import { linkTo } from './document/link.ts';
import { stimulusOf } from './document/stimulus.ts';
import { decodeFile } from './formats/decode.ts';
import { readTests } from './formats/patterns/read.ts';
import { loadNetlist } from './formats/read.ts';
import type { CircuitSource, SourceFile } from './formats/source.ts';
import { CLASS_NAMES, DEFAULT_NODE_LIMIT } from './logic/values/classes.ts';

export { InputError };

/** A file's text, or its bytes in any encoding, gzipped or not. */
export type Content = string | Uint8Array;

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

export interface SimulateOptions {
  /** By default `exact`. */
  readonly engine?: 'ternary' | 'simple' | 'refined' | 'rss' | 'bdd' | 'exact' | 'cubes';
  /** For `bdd`; by default 50. */
  readonly nodeLimit?: number;
}

export type NetClass = '0' | '1' | 'rex' | 'fex0' | 'fex1' | 'pex';

/** The same as the JSON of `xlens sim`. */
export interface Simulation {
  readonly summary: { readonly pex: number; readonly rex: number; readonly fex: number; readonly undecided: number };
  readonly tests: readonly { readonly frames: readonly Readonly<Record<string, NetClass>>[] }[];
}

const internals = new WeakMap<Circuit, { source: CircuitSource; netlist: Netlist }>();

const fileOf = (name: string, content: Content): SourceFile =>
  typeof content === 'string' ? { name, text: content } : decodeFile(name, content);

function withTests(circuit: Circuit, patterns: Content): { source: CircuitSource; netlist: Netlist; tests: Test[] } {
  const read = internals.get(circuit);
  if (!read) throw new TypeError('Expected a circuit from readCircuit.');
  return { ...read, tests: readTests(fileOf('patterns', patterns), read.netlist) };
}

/** Reads a circuit in any format that xlens knows. Bad input rejects with an `InputError`. */
export async function readCircuit(content: Content, options: ReadOptions = {}): Promise<Circuit> {
  const libraries = options.liberty && Object.entries(options.liberty).map(([name, text]) => fileOf(name, text));
  const source = { ...fileOf(options.name ?? 'circuit', content), top: options.top, libraries };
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

/** Classifies every net in every frame of a pattern file, on the calling thread. */
export function simulate(circuit: Circuit, patterns: Content, options: SimulateOptions = {}): Simulation {
  const { engine = 'exact', nodeLimit = DEFAULT_NODE_LIMIT } = options;
  if (!Object.hasOwn(SIMULATORS, engine))
    throw new InputError(`There is no engine ${quoted(engine)}; there are ${listed(Object.keys(SIMULATORS))}.`);
  if (!Number.isInteger(nodeLimit) || nodeLimit < 1) throw new InputError('nodeLimit must be a whole number from 1.');
  const { netlist, tests } = withTests(circuit, patterns);
  const results = tests.map(() => ({ frames: [] as Record<string, NetClass>[] }));
  const summary = finish(classify(netlist, { tests, engine, nodeLimit }), ({ test, classes }) =>
    results[test].frames.push(
      Object.fromEntries(Array.from(netlist.nets, (net) => [netlist.names[net], CLASS_NAMES[classes[net]]])),
    ),
  );
  return { summary, tests: results };
}

/** The link that opens the circuit and patterns in the page hosted at `base`. */
export function shareLink(circuit: Circuit, patterns: Content, base: string): string {
  const { source, netlist, tests } = withTests(circuit, patterns);
  const link = linkTo(base, storedDocument(newDocument(source, { stimulus: stimulusOf(netlist, tests) })));
  if (!link) throw new InputError('The link would be too long for a browser.', source.name);
  return link;
}
