import type { TabulatedFunction } from '../../../analyses/cubes/analyse.ts';
import { missingTerm } from '../../../analyses/cubes/steps.ts';
import { implied, METHODS, searchOf } from '../../../analyses/cubes/tables.ts';
import { InputError, quoted } from '../../../base/errors.ts';
import { signOf, variableOf } from '../../../base/literal.ts';
import { counted } from '../../../base/wording.ts';
import { bindTest } from '../../../circuit/test.ts';
import { readFormula } from '../../../formats/formula/read.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { ternary } from '../../../logic/values/ternary.ts';
import { type Cube, cubeOf, literalsOf } from '../../../solvers/cubes/cube.ts';
import { type Answerer, type Asked, settingsFrom } from '../../kit/panel.ts';
import { pool } from '../../state/pool.ts';
import { cubesSchema, typedValues } from './settings.ts';
import { conclusion } from './wording.ts';

/** The typed function, or else the first output under the first pattern. */
async function posed(asked: Asked): Promise<{ name: string; tables: TabulatedFunction; input: Cube }> {
  const { source, expression, input } = settingsFrom(cubesSchema, asked.settings);
  const netlist = source === 'typed' ? readFormula(expression) : asked.netlist;
  const options = { nets: [...netlist.outputs.slice(0, 1)], block: source === 'block' };
  const [{ name, tables, refusal } = { name: '' }] = await pool.run('cubes.tabulate', netlist, options);
  if (!tables || refusal) throw new InputError(refusal ?? 'The circuit has no output.');
  if (source === 'typed') return { name, tables, input: cubeOf(typedValues(input, tables.nodes.length)) };
  const [values] = new Evaluator(netlist, ternary).frames(bindTest(netlist, asked.tests[0]));
  return { name, tables, input: cubeOf(tables.nodes.map((node) => values[node])) };
}

/** `0`, `1` or `X`: what the method `about` gives. */
const value: Answerer = async (asked) => {
  const { name, tables, input } = await posed(asked);
  const method = METHODS.find((one) => one === asked.about);
  const search = method && searchOf(tables, method);
  if (!search) throw new InputError(`The methods are ${METHODS.join(', ')}, not ${quoted(asked.about)}.`);
  const result = implied(search, input);
  const pessimistic = missingTerm(tables, search.form, input) !== undefined;
  return { answer: '01X'[result], evidence: conclusion(name, method, search, result, pessimistic) };
};

/** The consensus term that the given cover lacks, such as `abc'`, or `none`. */
const missing: Answerer = async (asked) => {
  const { name, tables, input } = await posed(asked);
  const term = missingTerm(tables, tables.given, input);
  if (!term) return { answer: 'none', evidence: 'The cover already gives the exact value for this input.' };
  const answer = literalsOf(term)
    .map((literal) => tables.variables[variableOf(literal)] + (signOf(literal) ? '' : "'"))
    .join('');
  return { answer, evidence: `${answer} covers the input, and ${name} is ${tables.given.value} all over it.` };
};

/** `all primes` or `both covers`, whichever has fewer rows; `neither` for a tie. */
const smaller: Answerer = async (asked) => {
  const { primes = [], on, off } = (await posed(asked)).tables;
  const [onTerms, offTerms] = [on?.cubes.length ?? 0, off?.cubes.length ?? 0];
  return {
    answer: ['all primes', 'neither', 'both covers'][Math.sign(primes.length - onTerms - offTerms) + 1],
    evidence: `There are ${counted(primes.length, 'prime')}, against ${onTerms} + ${offTerms} cubes in the two covers.`,
  };
};

export default { value, missing, smaller };
