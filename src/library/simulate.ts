import { finish } from '../analyses/analysis.ts';
import { classify } from '../analyses/unknowns/classify.ts';
import { SIMULATORS } from '../analyses/unknowns/engines/simulators.ts';
import { asPartialFor, type Content } from '../api/common/environment.ts';
import { fitTests } from '../api/common/memories.ts';
import { frameGatherer, type Simulation } from '../api/sim.ts';
import { InputError, quoted } from '../base/errors.ts';
import { listed } from '../base/wording.ts';
import { noVerdictWithout } from '../circuit/graph.ts';
import { readListing } from '../formats/patterns/memory-states.ts';
import { readTests } from '../formats/patterns/read.ts';
import type { DumpWarning } from '../formats/vcd/read.ts';
import { DEFAULT_NODE_LIMIT } from '../logic/values/classes.ts';
import { type Circuit, fileOf, internalsOf } from './circuit.ts';

export interface SimulateOptions {
  /** By default `exact`. */
  readonly engine?: 'ternary' | 'simple' | 'refined' | 'rss' | 'bdd' | 'exact' | 'cubes' | 'verilog';
  /** For `bdd`; by default 50. */
  readonly nodeLimit?: number;
}

/** Classifies every net in every frame of a pattern file, on the calling thread. */
export function simulate(circuit: Circuit, patterns: Content, options: SimulateOptions = {}): Simulation {
  const { engine = 'exact', nodeLimit = DEFAULT_NODE_LIMIT } = options;
  if (!Object.hasOwn(SIMULATORS, engine))
    throw new InputError(`There is no engine ${quoted(engine)}; there are ${listed(Object.keys(SIMULATORS))}.`);
  if (!Number.isInteger(nodeLimit) || nodeLimit < 1) throw new InputError('nodeLimit must be a whole number from 1.');
  const stub = internalsOf(circuit).netlist;
  const warnings: DumpWarning[] = [];
  const { netlist, tests } = fitTests(
    stub,
    readListing(stub, (columns) =>
      readTests(fileOf(patterns, 'patterns'), columns, (warning) => warnings.push(warning)),
    ),
  );
  const lost = stub.lostSources && noVerdictWithout(stub.lostSources);
  const gatherer = frameGatherer(netlist, tests, [...netlist.nets]);
  const summary = finish(classify(netlist, { tests, engine, nodeLimit }), gatherer.add);
  return asPartialFor({ summary, tests: gatherer.tests }, warnings.find(({ partial }) => partial)?.reason ?? lost);
}
