import { describe, expect, test } from 'vitest';
import { bindTest } from '../../src/circuit/test.ts';
import { writeRow } from '../../src/formats/patterns/patterns.ts';
import { readTests } from '../../src/formats/patterns/read.ts';
import { loadNetlist } from '../../src/formats/read.ts';
import { bench } from '../support/circuits.ts';
import { hasShared } from '../support/environment.ts';
import { simulate } from '../support/reference.ts';
import { load, SCAN_CIRCUIT, STIL, sharedFile } from './support.ts';

const gates = bench('INPUT(a, d[1], d[0]);OUTPUT(y);y = AND(a, d[1], d[0])');
const counter = bench('INPUT(a, b);OUTPUT(y);p = DFF(a);q = DFF(b, init=1);y = AND(p, q)');

/** Each test as `init: frame frame`. */
const spelled = (tests) =>
  tests.map(
    ({ init, frames, names }) =>
      `${init ? `${writeRow(init, names)}: ` : ''}${frames.map((frame) => writeRow(frame, names)).join('|')}`,
  );
const read = (text, netlist = gates, name = 't.txt') => spelled(readTests({ name, text }, netlist));

describe('rows', () => {
  test('bare, with any line ends, comments and spaces', () => {
    expect(read('\ufeff* made by hand\r\n01x // first\r\r1\u00a00\u00a0X\nEND\n')).toEqual(['01X', '10X']);
  });

  test('numbered, in the order of the header', () => {
    expect(read('* Primary inputs :\n d[0]\n d[1] a\n* Primary outputs:\n y\n\n 1: 001 0\n 2: x10 0')).toEqual([
      '100',
      '01X',
    ]);
  });

  test('numbered rows are frames of one test, or full-scan tests', () => {
    expect(read('1: 01\n2: 1x', counter)).toEqual(['01|1X']);
    expect(read('1: 0110 000\n2: 1x00 000', counter)).toEqual(['10: 01', '00: 1X']);
  });
});

describe('CSV', () => {
  test.each([
    ['commas', 'd[0],a,d[1]\n1,0,x\n0,1,1'],
    ['semicolons, a title and empty rows', 'My tests;;\n;;\n"A";"d[1]";"d[0]"\n0;X;1,0\n;;\n1;1;0\n'],
    [
      'tabs and other columns',
      'row\ta\td[1]\td[0]\ty\tcomment\n1\tFALSE\tX\t1\t0\tfirst, and hard\n2\tTRUE\t1\t0\t0\t',
    ],
    ['a bus', 'sep=;\na;d\n0;X1\n1;0x2'],
    ['no header', '0,X,1\n1,1,0'],
  ])('with %s', (_, text) => expect(read(text)).toEqual(['0X1', '110']));

  test('with tests, initial states and named unknowns', () => {
    expect(read('test,p,a,b\nfirst,0,1,u\n,,~u,0\nsecond,,0,0', counter)).toEqual(['01: 1 u|~u 0', '00']);
  });

  test.each([
    ['a,d[1],e\n0,0,0', /t\.txt:1: Column "e" is no input/],
    ['a,d[1]\n0,0', /t\.txt:1: The list of inputs leaves out d\[0\]/],
    ['a,d\n0,00\n\n,01', /t\.txt:4: Column "a" is empty/],
    ['a,d\n#DIV/0!,00', /t\.txt:2: Column "a" needs 1 bit, but has "#DIV\/0!"/],
    ['a,d\n0,3', /t\.txt:2: Column "d" needs 2 bits, but has "3"/],
  ])('names what is wrong with %j', (text, message) => expect(() => read(text)).toThrow(message));
});

describe('STIL', () => {
  test('loads chains through their inversions, and a pulse ends a frame', async () => {
    expect(read(STIL, await load('t.v', SCAN_CIRCUIT))).toEqual(['00: 001', 'X1: 000|00X']);
  });

  test('an unknown procedure is an error at its line', async () => {
    const netlist = await load('t.v', SCAN_CIRCUIT);
    expect(() => read(STIL.replace('Call "capture"', 'Call "other"'), netlist)).toThrow(
      /t\.txt:\d+: There is no procedure or macro "other"/,
    );
  });
});

describe.skipIf(!hasShared())('real files give the responses that they state', () => {
  async function responses(circuit, patterns) {
    const netlist = await loadNetlist(sharedFile(circuit));
    const frames = readTests(sharedFile(patterns), netlist).flatMap((one) => simulate(netlist, bindTest(netlist, one)));
    const at = (nodes) => frames.map((values) => Array.from(nodes, (node) => '01X'[values[node]]).join(''));
    return { outputs: at(netlist.outputs), captured: at(netlist.flipFlops.next) };
  }

  test('Atalanta', async () => {
    const stated = [...sharedFile('generated/atalanta_c432.test').text.matchAll(/: [01]+ ([01]+)/g)].map(
      (match) => match[1],
    );
    expect((await responses('iscas85/c432.bench', 'generated/atalanta_c432.test')).outputs).toEqual(stated);
  });

  test('HOPE and bare rows', async () => {
    expect((await responses('iscas89/s298.bench', 'generated/hope_s298.test')).outputs).toHaveLength(200);
    expect((await responses('iscas85/c17.bench', 'wild/c17_with_x.vec')).outputs).toHaveLength(3);
  });

  test.each(['wild/nangate45_scan_s27.v', 'iscas89/s27.bench'])('STIL on %s', async (circuit) => {
    const { text } = sharedFile('wild/fan_s27.stil');
    const stated = (pattern) =>
      [...text.matchAll(pattern)].map((match) =>
        [...match[1]]
          .reverse()
          .map((level) => 'LH'.indexOf(level))
          .join(''),
      );
    const { outputs, captured } = await responses(circuit, 'wild/fan_s27.stil');
    expect(captured).toEqual(stated(/"test_so"=([LH]+)/g));
    expect(outputs.map((row) => row[0])).toEqual(stated(/"_po"=[LH]([LH])/g));
  });
});
