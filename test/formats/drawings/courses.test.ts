// What the files of real courses have in them.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { check, readCircuit } from '../../../src/index.ts';
import { scratch, xlens } from '../../support/cli.ts';
import { circ, circuit, comp, FULL_ADDER, HALF_ADDER, valuesOf } from './support.ts';

const pin = (label, x, y, more = {}) => comp('Pin', x, y, { label, ...more });
const out = (label, x, y, more = {}) => pin(label, x, y, { output: true, ...more });
const source = (version, parts, options = '') => ({
  name: 't.circ',
  text: circ(version, options, circuit('main', ...parts)),
});
const values = async (file, frames, name, start) => (await valuesOf(file, frames, start)).map((value) => value(name));

test('a counter without "max" ends at 0xff, whatever its width', async () => {
  const parts = [comp('Counter', 100, 100, { width: 9 }), out('q', 100, 100, { width: 9 }), comp('Clock', 80, 120)];
  const frames = Array.from({ length: 257 }, () => ({}));
  expect((await values(source('2.7.1', parts), frames, 'q', 0)).slice(255)).toEqual(['011111111', '000000000']);
});

test("a gate's open input is passed over, or is an error if the project says so", async () => {
  const parts = [comp('AND Gate', 100, 100, { inputs: 2 }), pin('a', 50, 80), out('y', 100, 100)];
  const options = '<options><a name="gateUndefined" val="error"/></options>';
  expect(await values(source('2.7.1', parts), [{ a: 0 }, { a: 1 }], 'y')).toEqual(['0', '1']);
  expect(await values(source('2.7.1', parts, options), [{ a: 0 }, { a: 1 }], 'y')).toEqual(['X', 'X']);
});

test("Evolution's switch is an input that lets its wire through", async () => {
  const parts = [comp('Switch', 100, 100, { label: 'on' }), pin('a', 80, 100), out('y', 100, 100)];
  const frames = [
    { a: 1, on: 1 },
    { a: 0, on: 1 },
    { a: 1, on: 0 },
  ];
  expect(await values(source('3.8.0', parts), frames, 'y')).toEqual(['1', '0', 'X']);
});

const INVERTER = [pin('A', 70, 100, { width: 4 }), out('Y', 100, 100, { width: 4 })];

test('a setting that xlens does not know is ours to lack', async () => {
  const warnings = async (more) =>
    (await readCircuit(source('3.8.0', [comp('NOT Gate', 100, 100, { width: 4, ...more }), ...INVERTER]).text))
      .warnings;
  expect(await warnings({ labelfont: 'Sans', size: 30 })).toEqual([]);
  expect(await warnings({ twist: 2 })).toEqual([
    expect.stringMatching(/xlens does not know the setting "twist" of a NOT/),
  ]);
});

test("Logisim's test vectors give the width of a pin in brackets", async () => {
  const inverter = await readCircuit(source('3.8.0', [comp('NOT Gate', 100, 100, { width: 4 }), ...INVERTER]).text);
  const patterns = '# A comment.\nA[4]  Y[4]\n0010 1101 # binary\n10 0x5\n-1 xx00\n0o7 <DC>\n3 3\n';
  const { summary, rows } = await check(inverter, { patterns });
  expect([summary.failed, rows[0].line]).toEqual([1, 7]);
  await expect(check(inverter, { patterns: 'A[8] Y[4]\n0 0\n' })).rejects.toThrow(/:1: Pin "A" has 4 bits, not 8/);
});

test("Digital's chips are said to be in its folder lib, which -I names", () => {
  const top = scratch('top.dig', FULL_ADDER.replaceAll('half.dig', '74999.dig'));
  const lib = join(dirname(scratch('none')), 'lib');
  mkdirSync(join(lib, 'DIL Chips'), { recursive: true });
  writeFileSync(join(lib, 'DIL Chips', '74999.dig'), HALF_ADDER);
  expect(xlens('info', top).stderr).toMatch(/folder "lib" that comes with Digital.*-I/);
  expect(xlens('check', top, '-I', lib).stdout).toBe('All 8 rows pass.\n');
});

test.each([
  ['And.hdl', '// A chip.\nCHIP And {\n IN a, b;\n}', /nand2tetris/],
  ['project.json', '{"name":"t","timePeriod":500,"scopes":[{"allNodes":[]}]}', /CircuitVerse/],
])('%s is named as a format that is not read', (name, text, reason) =>
  expect(readCircuit(text, { name })).rejects.toThrow(reason),
);
