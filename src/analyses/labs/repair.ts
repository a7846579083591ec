// Links and hand-ins name an exercise by its level and seed, so no draw and no rule in this file may ever change.
import { Random } from '../../base/random.ts';
import { times } from '../../base/times.ts';
import { newDocument } from '../../document/document.ts';
import type { Step } from '../../document/lesson.ts';

const INPUTS = [...'abcd'];

/** The terms of the circuit, the primes that it lacks, and whether it is a product of sums. */
const LEVELS = [
  { terms: 3, missing: 1, isProduct: false },
  { terms: 3, missing: 2, isProduct: false },
  { terms: 4, missing: 3, isProduct: true },
] as const;

/** A term has `0`, `1` or `-` for each input. */
const TERMS = times(3 ** INPUTS.length, (index) =>
  INPUTS.map((_, at) => '01-'[Math.floor(index / 3 ** at) % 3]).join(''),
);
const POINTS = TERMS.filter((term) => !term.includes('-'));

const covers = (outer: string, inner: string): boolean =>
  [...outer].every((bit, at) => bit === '-' || bit === inner[at]);
const literalsIn = (term: string): number => term.replaceAll('-', '').length;

function isImplied(term: string, cover: readonly string[]): boolean {
  return POINTS.every((point) => !covers(term, point) || cover.some((other) => covers(other, point)));
}

/** An irredundant cover of primes that reads every input, and the primes that it leaves out. */
function draw(level: (typeof LEVELS)[number], random: Random): { given: string[]; missing: string[] } {
  const candidates = TERMS.filter((term) => literalsIn(term) === 2 || literalsIn(term) === 3);
  for (;;) {
    const given = random.sample(candidates, level.terms);
    if (INPUTS.some((_, at) => given.every((term) => term[at] === '-'))) continue;
    if (given.some((term, at) => isImplied(term, given.toSpliced(at, 1)))) continue;
    const implied = TERMS.filter((term) => isImplied(term, given));
    const primes = implied.filter((term) => !implied.some((other) => other !== term && covers(other, term)));
    const missing = primes.filter((term) => !given.includes(term));
    const fits = given.every((term) => primes.includes(term)) && missing.every((term) => literalsIn(term) > 1);
    if (fits && missing.length === level.missing) return { given, missing };
  }
}

function benchOf(terms: readonly string[], isProduct: boolean): string {
  const [inner, outer] = isProduct ? ['OR', 'AND'] : ['AND', 'OR'];
  const literals = (term: string): string[] =>
    INPUTS.flatMap((name, at) => (term[at] === '-' ? [] : term[at] === '1' ? name : `not_${name}`));
  return [
    ...INPUTS.map((name) => `INPUT(${name})`),
    'OUTPUT(y)',
    ...INPUTS.filter((_, at) => terms.some((term) => term[at] === '0')).map((name) => `not_${name} = NOT(${name})`),
    ...terms.map((term, at) => `t${at + 1} = ${inner}(${literals(term).join(', ')})`),
    `y = ${outer}(${terms.map((_, at) => `t${at + 1}`).join(', ')})`,
    '',
  ].join('\n');
}

/** What all repair exercises of one level have in common. */
export function repairStep(level: number): Step {
  const { missing, isProduct } = LEVELS[level - 1];
  return {
    title: 'Repair the glitch',
    text: `This ${isProduct ? 'product of sums' : 'sum of products'} computes the right function, but \`y\` has a [[static hazard]].`,
    highlight: [],
    question: {
      kind: 'lab',
      task: 'circuit',
      prompt: 'Change the circuit so that `y` is never a false X.',
      goals: [{ kind: 'same', as: 'start' }, { kind: 'hazard-free' }, { kind: 'gates', most: missing, more: true }],
    },
    after: 'With a gate for every [[prime implicant|prime]], one gate alone holds `y` wherever it is steady.',
    hints: [`Press Show me. Which ${isProduct ? 'sum' : 'product'} of the known inputs would decide \`y\` by itself?`],
  };
}

/** A two-level circuit with a hazard, and a solution that meets the goals. */
export function repairExercise(level: number, seed: number): Step & Required<Pick<Step, 'document' | 'solution'>> {
  const { isProduct } = LEVELS[level - 1];
  const { given, missing } = draw(LEVELS[level - 1], new Random(seed));
  const circuit = { name: `repair-${level}-${seed}.bench`, text: benchOf(given, isProduct) };
  const blank = newDocument(circuit, {
    stimulus: { inputs: INPUTS, flipFlops: [], sequences: [{ frames: ['0000'] }] },
  });
  return {
    ...repairStep(level),
    document: { ...blank, view: { ...blank.view, panel: '' } },
    solution: { circuit: { ...circuit, text: benchOf([...given, ...missing], isProduct) } },
  };
}
