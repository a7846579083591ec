// Chandra and Patel, "Accurate Logic Simulation in the Presence of Unknowns", section 1.4: Figures 4 and 5, and the 74181.
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { circuit, root, scratch, table, xlens } from '../support.mjs';

const [FUNCTIONS, VARIABLES] = [55, 10];

/** Berkeley PLAs. The paper does not name its own, whose functions have ten inputs. Here only ex1010's have. */
const PLAS = ['5xp1', 'bw', 'con1', 'ex1010', 'inc', 'misex1', 'rd53', 'sqrt8_fd', 'xor5'];

const sizes = ({ primes, onTerms, offTerms }) => ({
  primes,
  'cubes of f': onTerms,
  'cubes of not f': offTerms,
  together: onTerms + offTerms,
  smaller: primes < onTerms + offTerms ? 'complete sum' : 'both covers',
});

/** Function `index` is 1 on the points whose hashes come first: from a tenth of all points to nine tenths. */
function randomFunction(index) {
  const hash = (point) => createHash('sha256').update(`${index} ${point}`).digest().readUInt32BE();
  const points = Array.from({ length: 2 ** VARIABLES }, (_, point) => [hash(point), point]).sort(([a], [b]) => a - b);
  const count = Math.round(points.length * (0.1 + (0.8 * index) / (FUNCTIONS - 1)));
  return new Set(points.slice(0, count).map(([, point]) => point));
}

function figure4() {
  const rows = PLAS.map((name) => {
    const outputs = Object.values(xlens('cubes', circuit(`pla/${name}.pla`)).json.outputs);
    const points = outputs.map(sizes);
    const count = (holds) => points.filter(({ primes, together }) => holds(primes, together)).length;
    return {
      PLA: name,
      'most variables': Math.max(...outputs.map(({ variables }) => variables.length)),
      functions: points.length,
      'complete sum smaller': count((primes, together) => primes < together),
      equal: count((primes, together) => primes === together),
      'both covers smaller': count((primes, together) => primes > together),
      'proved minimum': outputs.filter(({ minimum }) => minimum).length,
      'primes, both covers': points.map(({ primes, together }) => `${primes}, ${together}`).join('; '),
    };
  });
  table('Figure 4: the outputs of Berkeley PLAs', rows);
  console.log('\nPublished: for most practical functions, the complete sum is smaller than both covers together.');
}

function figure5() {
  const functions = Array.from({ length: FUNCTIONS }, (_, index) => randomFunction(index));
  const rows = Array.from({ length: 2 ** VARIABLES }, (_, point) => {
    const outputs = functions.map((ones) => Number(ones.has(point)));
    return `${point.toString(2).padStart(VARIABLES, '0')} ${outputs.join('')}`;
  });
  writeFileSync(scratch('random.pla'), [`.i ${VARIABLES}`, `.o ${FUNCTIONS}`, ...rows, '.e'].join('\n'));
  const outputs = Object.values(xlens('cubes', scratch('random.pla')).json.outputs);
  const points = outputs.map((output, index) => ({ minterms: functions[index].size, ...sizes(output) }));
  table('Figure 5: random functions of 10 variables', points);
  const last = points.findLast(({ smaller }) => smaller === 'complete sum');
  const most = Math.max(...points.filter(({ smaller }) => smaller === 'complete sum').map(({ primes }) => primes));
  console.log(
    `\nThe paper sees a cut-off. Here the two covers are always smaller past ${last.minterms} minterms, or ${most} primes.`,
  );
}

function alu() {
  const { outputs } = xlens('cubes', join(root, 'samples/alu-74181.blif')).json;
  const rows = Object.entries(outputs).map(([output, found]) => ({
    output,
    variables: found.variables.length,
    ...sizes(found),
    'proved minimum': found.minimum ? 'yes' : 'no',
  }));
  table('The 74181 ALU', rows);
  const totals = rows.map(({ together }) => together);
  console.log(
    `\nBoth covers: ${Math.min(...totals)} to ${Math.max(...totals)} cubes. The paper has 24 to 376, and no primes.`,
  );
}

export function run() {
  figure4();
  figure5();
  alu();
}
