import { finish } from '../../src/analyses/analysis.ts';
import { variant, variantSeed } from '../../src/analyses/exercises/variant.ts';
import { bindTest } from '../../src/circuit/test.ts';
import { restoreLesson } from '../../src/document/lesson.ts';
import { testsOf } from '../../src/document/stimulus.ts';
import { readBench } from '../../src/formats/bench/read.ts';
import { trueClasses } from './reference.ts';

/** The document that a student gets for a step of a stored assignment. */
export function variantFor(stored, student, index) {
  const assignment = restoreLesson(stored);
  const step = assignment.steps[index];
  const options = { step, seed: variantSeed(assignment, student, index), varied: assignment.homework.varied };
  return finish(variant(step.document && readBench(step.document.circuit), options));
}

/** By name, each net's class in the document's last frame, from enumeration. */
export function classesOf({ circuit, stimulus }) {
  const netlist = readBench(circuit);
  const truth = trueClasses(netlist, bindTest(netlist, testsOf(netlist, stimulus)[0])).at(-1);
  return Object.fromEntries(Array.from(netlist.nets, (net) => [netlist.names[net], truth[net]]));
}

export const falseNets = (document) =>
  Object.entries(classesOf(document)).flatMap(([name, netClass]) => (netClass.startsWith('fex') ? name : []));
