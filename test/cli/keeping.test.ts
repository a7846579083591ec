// The command line replaces nothing unasked, and passes nothing for want of a name.
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { bitsOfValue } from '../../src/base/bits.ts';
import { readPatternFile, writePatternFile } from '../../src/formats/patterns/patterns.ts';
import { bench, patterns } from '../support/circuits.ts';
import { scratch, xlens, xlensJson } from '../support/cli.ts';

const ADDER = 'module adder(input [1:0] a, b, output [1:0] s); assign s = a + b; endmodule\n';
const OTHER = 'module other(input a, output y); assign y = ~a; endmodule\n';

test('convert takes no source for its output, but writes again over what it wrote', () => {
  const adder = scratch('adder.v', ADDER);
  const [other, out] = ['other.v', 'out.v'].map((name) => join(dirname(adder), name));
  writeFileSync(other, OTHER);
  expect(xlens('convert', adder, other, '--top', 'adder', '--to', 'blif').stdout).toMatch(/^\.model adder/);
  expect(xlens('convert', adder, other, '--top', 'adder').stdout).toContain('INPUT(a[1])');
  expect(readFileSync(other, 'utf8')).toBe(OTHER);
  writeFileSync(out, 'module adder; endmodule\n');
  expect([xlens('convert', adder, out).status, readFileSync(out, 'utf8')]).toEqual([0, expect.stringContaining('xor')]);
});

test('--nets takes a bus', () => {
  const { tests } = xlensJson('sim', scratch('adder.v', ADDER), '--pattern', '0110', '--nets', 's,a[0]');
  expect(tests[0].frames).toEqual([{ 's[1]': '1', 's[0]': '1', 'a[0]': '1' }]);
});

test('a document that has lost an X source or an expected net passes nothing', () => {
  const circuit = { name: 't.bench', text: 'INPUT(a)\nOUTPUT(y)\ny = NOT(a)\n' };
  const stimulus = { inputs: ['a'], sequences: [{ frames: ['0'], expected: { nets: ['y', 'gone'], frames: ['10'] } }] };
  const saved = (rest) => scratch('t.xlens.json', JSON.stringify({ xlens: 1, circuit, stimulus, ...rest }));
  expect(xlens('check', saved())).toMatchObject({ status: 2, stderr: expect.stringMatching(/No row passes.*gone/) });
  expect(xlensJson('sim', saved({ xSources: ['n14'] })).partial).toBe(true);
  expect(xlens('verify', saved({ xSources: ['n14'] }))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/no verdict.*n14/),
  });
});

test('a pattern file names its flip-flops, and so outlives a change of their order', () => {
  const before = bench('INPUT(a);OUTPUT(q);p = DFF(a);q = DFF(p)');
  const text = writePatternFile(before, patterns(before, 'init 01;1'), [1]);
  expect(text).toBe('inputs a\n#! flip-flops p q\n#! scan q\ninit 01\n1\n');
  const read = (netlist) => readPatternFile({ name: 't.pat', text }, netlist)[0];
  const { init, scan } = read(bench('INPUT(a);OUTPUT(q);r = DFF(a);q = DFF(p);p = DFF(r)'));
  expect([[...init], scan]).toEqual([[2, 1, 0], ['q']]);
  expect(() => read(bench('INPUT(a);OUTPUT(q);q = DFF(a)'))).toThrow(/t\.pat:2: There is no flip-flop "p"/);
});

test('faults says when its tests were made for another scan set', () => {
  const out = scratch('tests.pat');
  xlens('atpg', 'samples/arbiter.bench', '--scan', 'all', '-o', out);
  expect(xlens('faults', 'samples/arbiter.bench', '--patterns', out).stderr).toMatch(/made to scan/);
  expect(xlens('faults', 'samples/arbiter.bench', '--patterns', out, '--scan', 'all').stderr).toBe('');
});

test.each([
  ['0x5XX', '0x0XX', '0101--------'],
  ['0x0X1', '0x0XX', '0000----0001'],
  ['0xX00', '0x0XX', 'XXXX00000000'],
  ['X', '0x0XX', 'XXXXXXXXXXXX'],
  ["12'd12", undefined, '000000001100'],
  ["'bx1", undefined, 'XXXXXXXXXXX1'],
])('%s typed over %s is %s', (typed, shown, bits) => expect(bitsOfValue(typed, 12, shown)).toBe(bits));

test.each(['0b12', "4'hG", '1.5', ''])('"%s" is no value', (typed) =>
  expect(() => bitsOfValue(typed, 12)).toThrow(/Expected a value/),
);
