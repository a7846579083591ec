import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { Random } from '../../src/base/random.ts';
import { namesOf } from '../../src/circuit/lookup.ts';
import { bindTest } from '../../src/circuit/test.ts';
import { binaryAigerToText, isBinaryAiger } from '../../src/formats/aiger/binary.ts';
import { readAiger } from '../../src/formats/aiger/read.ts';
import { writeAiger } from '../../src/formats/aiger/write.ts';
import { bench, patterns, randomBench, randomTest, seeds } from '../support/circuits.ts';
import { scratch } from '../support/cli.ts';
import { hasShared, shared, tool } from '../support/environment.ts';
import { simulate } from '../support/reference.ts';

const read = (text) => readAiger({ name: 't.aag', text: text.replaceAll(';', '\n') });
const textOf = (bytes) => (isBinaryAiger(bytes) ? binaryAigerToText('t.aig', bytes) : new TextDecoder().decode(bytes));
const readBytes = (bytes) => readAiger({ name: 't.aig', text: textOf(bytes) });
const responses = (netlist, test, assignment) =>
  simulate(netlist, bindTest(netlist, test), assignment).map((values) =>
    Array.from(netlist.outputs, (net) => values[net]).join(''),
  );
const run = (netlist, text) => patterns(netlist, text).flatMap((test) => responses(netlist, test));

const HALF_ADDER = 'aag 5 2 0 2 3;2;4;10;6;10 7 9;6 2 4;8 3 5;i0 a;i1 b;o0 sum;o1 carry;c;any text';

describe('reading AIGER', () => {
  it('takes gates in any order, and names from the symbol table', () => {
    const netlist = read(HALF_ADDER);
    expect(namesOf(netlist, netlist.inputs)).toEqual(['a', 'b']);
    expect(namesOf(netlist, netlist.outputs)).toEqual(['sum', 'carry']);
    expect(run(netlist, '00;01;10;11')).toEqual(['00', '10', '10', '01']);
  });

  it('numbers ports without symbols, and keeps constant, repeated and inverted outputs', () => {
    const netlist = read('aag 1 1 0 6 0;2;0;1;2;3;3;1');
    expect(namesOf(netlist, netlist.inputs)).toEqual(['x0']);
    expect(namesOf(netlist, netlist.outputs)).toEqual(['z0', 'z1', 'z2', 'z3', 'z4', 'z5']);
    expect(run(netlist, '0;1')).toEqual(['010111', '011001']);
  });

  it('starts latches at 0, at 1 or unknown', () => {
    const netlist = read('aag 3 0 3 1 0;2 3;4 2 1;6 4 6;6;l2 q;o0 q');
    expect(netlist.flipFlops.names).toEqual(['l0', 'l1', 'q']);
    expect(run(netlist, '-;-;-;-')).toEqual(['2', '1', '0', '1']);
    expect(netlist.warnings).toEqual([]);
  });

  it('shows properties as outputs, and says that constraints are not assumed', () => {
    const netlist = read('aag 1 1 0 1 0 1 1 1 1;2;2;3;2;2;2;3;3;b0 never;j0 live');
    expect(namesOf(netlist, netlist.outputs)).toEqual(['z0', 'never', 'c0', 'live_0', 'live_1', 'f0']);
    expect(netlist.warnings[0].reason).toMatch(/not assumed: c0, live_0, live_1 and f0/);
  });

  it('keeps two signals of one name apart', () => {
    const netlist = read('aag 3 2 0 1 1;2;4;7;6 2 4;i0 n6;i1 a;o0 a');
    expect(namesOf(netlist, netlist.outputs)).toEqual(['a_2']);
    expect(netlist.warnings[0].reason).toMatch(/Two signals are called "a"/);
    expect(run(netlist, '01;11')).toEqual(['1', '0']);
  });

  it.each([
    ['CR LF', HALF_ADDER.replaceAll(';', '\r\n')],
    ['CR', HALF_ADDER.replaceAll(';', '\r')],
    ['blank lines and spaces', `\ufeff;${HALF_ADDER.replaceAll(';', ' ;;\t')}`],
    ['non-breaking spaces', HALF_ADDER.replaceAll(' ', '\u00a0')],
  ])('is not misled by %s', (_, text) => {
    expect({ ...read(text), lines: 0 }).toEqual({ ...read(HALF_ADDER), lines: 0 });
  });

  it.each([
    ['aag 1 1', /t.aag:1: Expected an AIGER header/],
    ['aag 99999999999 1 0 0 0', /:1: .*limit/],
    ['aag 1 1 0 0 1', /:1: .*only 1 variables/],
    ['aag 7000000 7000000 0 0 0', /:1: .*limit of 1,048,576 inputs/],
    ['aag 7000000 1 0 0 6000000;2', /:2: The file ends/],
    ['aag 1 1 0 0 0;3', /:2: Only an even literal/],
    ['aag 2 2 0 0 0;2;2', /:3: .*defined twice: on line 2/],
    ['aag 2 1 0 1 0;2;5', /:3: Literal 5 is used, but nothing defines it/],
    ['aag 1 1 0 1 0;2;4', /:3: Literal 4 is above 3/],
    ['aag 2 1 1 0 0;2;4 2 3', /:3: A latch starts at/],
    ['aag 2 0 0 0 2;2 4 1;4 2 1', /Combinational loop/],
    ['aag 2 1 0 0 0;2;4 2 2', /:3: .*may be too low/],
    ['aag 1 1 0 0 0;2;i1 a', /:3: Symbol "i1"/],
    ['aig 1 1 0 0 0', /binary AIGER/],
  ])('refuses %s', (text, message) => expect(() => read(text)).toThrow(message));

  it('reads a chain of 200,000 gates', () => {
    const gates = Array.from({ length: 200_000 }, (_, i) => `${2 * i + 4} ${2 * i + 2} 2`).reverse();
    expect(read(`aag 200001 1 0 1 200000;2;400002;${gates.join(';')}`).nets.length).toBe(200_001);
  });

  it('ends in a result or a located error on any damaged file', () => {
    const netlist = bench(randomBench(5, { flipFlops: 2 }));
    const files = [writeAiger(netlist, 'ascii'), writeAiger(netlist, 'binary')];
    const check = (seed) => {
      const random = new Random(seed);
      const whole = random.pick(files);
      const bytes = whole.slice(0, random.below(4) ? undefined : random.below(whole.length));
      for (let i = random.below(3); i >= 0; i--)
        bytes[random.below(bytes.length)] = random.pick([10, 32, 48 + random.below(10), random.below(256)]);
      try {
        expect(readBytes(bytes).size).toBeGreaterThanOrEqual(0);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect(error.problem.file).toBe('t.aig');
      }
    };
    fc.assert(fc.property(seeds, check), { numRuns: 1000 });
  });
});

describe('writing AIGER', () => {
  it('keeps names and behaviour, in both forms', () => {
    const check = (seed, form) => {
      const netlist = bench(randomBench(seed, { flipFlops: 3, outputs: 4 }));
      const copy = readBytes(writeAiger(netlist, form));
      expect(copy.flipFlops.names).toEqual(netlist.flipFlops.names);
      expect(copy.flipFlops.initial).toEqual(netlist.flipFlops.initial);
      expect(namesOf(copy, copy.outputs)).toEqual(namesOf(netlist, netlist.outputs));
      const test = randomTest(netlist, seed, { frames: 6 });
      expect(responses(copy, test, seed)).toEqual(responses(netlist, test, seed));
    };
    fc.assert(fc.property(seeds, fc.constantFrom('ascii', 'binary'), check));
  });

  it('makes an input of each X source', () => {
    const copy = readBytes(writeAiger(bench('INPUT(a);OUTPUT(y);y = AND(a, u)'), 'binary'));
    expect(namesOf(copy, copy.inputs)).toEqual(['a', 'u']);
  });
});

describe.skipIf(!hasShared())('real AIGER files', () => {
  const open = (path) => readBytes(readFileSync(shared('circuits', path)));

  it('all open', () => {
    const paths = ['aiger', 'epfl', 'generated'].flatMap((folder) =>
      readdirSync(shared('circuits', folder)).flatMap((file) => (/\.a[ai]g$/.test(file) ? `${folder}/${file}` : [])),
    );
    expect(paths.length).toBeGreaterThan(15);
    for (const path of paths) expect(open(path).outputs.length, path).toBeGreaterThan(0);
    expect([...open('generated/uninit_cnt.aig').flipFlops.initial]).toEqual([2, 2, 2, 2, 2]);
  });

  it.skipIf(!tool('berkeley-abc'))('are equivalent, by ABC, after reading and writing', () => {
    const copy = scratch('copy.aig', writeAiger(open('epfl/cavlc.aig'), 'binary'));
    const command = `cec ${shared('circuits/epfl/cavlc.aig')} ${copy}`;
    expect(spawnSync('berkeley-abc', ['-c', command], { encoding: 'utf8' }).stdout).toMatch(/are equivalent/);
  });
});
