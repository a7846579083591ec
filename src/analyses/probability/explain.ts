import { quoted } from '../../base/errors.ts';
import { variableOf } from '../../base/literal.ts';
import { type Fault, faultName } from '../../circuit/faults.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { bindTest, type Test } from '../../circuit/test.ts';
import { unknownNames } from '../../logic/values/names.ts';
import { cnfOf } from '../../solvers/aig/cnf.ts';
import { projection, WordSimulator } from '../../solvers/count/bit-parallel.ts';
import { toAig } from '../../solvers/count/translate.ts';
import type { Analysis } from '../analysis.ts';
import { Detection, type DetectionSettings } from './detection.ts';
import { Best, type Chance } from './probability.ts';

/** The most unknowns whose assignments are listed. */
export const MOST_LISTED = 8;
/** A test with no more unknowns than this lists them all, even those that the fault's miter does not read. */
const FEW = 4;

export interface FaultUnderTest extends DetectionSettings {
  readonly fault: Fault;
  readonly test: Test;
}

export interface Explanation {
  readonly chance: Chance;
  /** The names of the unknowns that detection may depend on. */
  readonly unknowns: readonly string[];
  /** With few unknowns, whether each assignment detects the fault. Bit k of an assignment is `unknowns[k]`. */
  readonly detects?: readonly boolean[];
}

/** One fault under one test, whatever three-valued simulation says of it. */
export function* explain(netlist: Netlist, { fault, test, ...settings }: FaultUnderTest): Analysis<never, Explanation> {
  const detection = new Detection(netlist, settings);
  yield* detection.load(test);
  const best = new Best();
  yield* best.tryTest(detection, fault, 0);
  const chance = best.result();

  const { formula } = detection;
  const { root, certain } = yield* detection.condition(fault);
  const cone = formula.cone([root]);
  const read = formula.variablesIn(cone).map((node) => formula.left[node]);
  const names = unknownNames(netlist, bindTest(netlist, test));
  const shown = names.length <= FEW ? [...names.keys()] : read.toSorted((a, b) => a - b);
  const unknowns = shown.map((index) => names[index]);
  if (shown.length > MOST_LISTED || !certain) return { chance, unknowns };
  const simulator = new WordSimulator();
  const words = 2 ** (MOST_LISTED - 5);
  simulator.run(formula, cone, words, (variable, word) => projection(shown.indexOf(read[variable]), word));
  const detects = (assignment: number): boolean => ((simulator.word(root, assignment >> 5) >>> assignment) & 1) === 1;
  return { chance, unknowns, detects: Array.from({ length: 2 ** shown.length }, (_, row) => detects(row)) };
}

/**
 * The fault's miter with its D-chain in DIMACS, with the header of the model counting competition. All variables but the
 * unknowns are functions of them, so its models are the detecting assignments, one for one.
 */
export function* dimacs(netlist: Netlist, { fault, test, ...settings }: FaultUnderTest): Analysis<never, string> {
  const detection = new Detection(netlist, settings);
  const { formula } = detection;
  yield* detection.load(test);
  const condition = yield* detection.condition(fault);
  const chain = condition.chain();
  const roots = [condition.root, ...chain.flat()];
  const { aig, image } = toAig(formula, roots);
  const { cnf, encoder } = cnfOf(aig, [image(condition.root)]);
  for (const clause of chain) cnf.addClause(clause.map((literal) => encoder.encode(image(literal))));
  const names = unknownNames(netlist, bindTest(netlist, test));
  const unknowns = formula.variablesIn(formula.cone(roots)).map((node) => ({
    variable: variableOf(encoder.encode(image(2 * node))),
    name: names[formula.left[node]],
  }));
  const comments = [
    't mc',
    `fault ${quoted(faultName(netlist, fault))}, comparing ${settings.compare} observations`,
    `detection probability = models / 2^${unknowns.length}`,
    ...(condition.certain ? [] : ['warning: an observation counts as known without proof; raise the budget']),
    ...unknowns.map(({ variable, name }) => `unknown ${variable} ${quoted(name)}`),
  ];
  return `${comments.map((comment) => `c ${comment}\n`).join('')}${cnf.toDimacs()}`;
}
