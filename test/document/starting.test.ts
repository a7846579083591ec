import { expect, test } from 'vitest';
import { startingStimulus } from '../../src/document/starting.ts';
import { bench } from '../support/circuits.ts';

const register = (reset, gate) =>
  `INPUT(${reset});INPUT(a);OUTPUT(q0);${[0, 1, 2, 3].map((i) => `q${i}=DFF(d${i});t${i}=XOR(a,q${i});d${i}=${gate}(${reset},t${i})`).join(';')}`;
const firstColumn = ({ sequences }) => sequences[0].frames.map((row) => row[0]).join('');

test.for([
  ['reset', 'NOR', '10000'],
  ['rst_n', 'AND', '01111'],
  ['HRESETn', 'AND', '01111'],
  // What the input does counts for more than its name.
  ['reset', 'AND', '01111'],
  ['G0', 'NOR', '10000'],
])('%s on %s gates is applied first, and then released', ([name, gate, column]) => {
  const stimulus = startingStimulus(bench(register(name, gate)));
  expect(firstColumn(stimulus)).toBe(column);
  expect(stimulus.invented).toBe(`a reset (\`${name}\` = ${column[0]}) in frame 1, then random inputs`);
});

test('a reset is held until it has passed its synchroniser', () => {
  const text = 'INPUT(rst);OUTPUT(q);r=DFF(rst);s=DFF(r);q=DFF(d);d=NOR(s,q)';
  expect(firstColumn(startingStimulus(bench(text)))).toBe('1110000');
});

test('without a reset the patterns say so, and a name that merely holds "rst" is none', () => {
  expect(startingStimulus(bench(register('burst', 'XOR'))).invented).toBe('random inputs, with no reset');
  expect(startingStimulus(bench('INPUT(reset);INPUT(b);OUTPUT(y);y=OR(reset,b)')).invented).toBe(
    'random inputs, 1 of them X',
  );
});
