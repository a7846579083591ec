import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { Random } from '../../src/base/random.ts';
import { namesOf } from '../../src/circuit/lookup.ts';
import { readPla } from '../../src/formats/pla/read.ts';
import { seeds } from '../support/circuits.ts';
import { behaviour, load, trace } from './support.ts';

const pla = (text) => readPla({ name: 'test.pla', text: text.replaceAll(';', '\n') });
const ALL = '00;01;10;11';
const reasons = (netlist) => netlist.warnings.map(({ line, reason }) => `${line}: ${reason}`);

describe('the PLA reader', () => {
  it('names ports, and keeps each cover over the inputs that it reads', () => {
    const netlist = pla('.i 3;.o 2;1-0 10;0-- 11;1-0 1~;.e');
    expect(namesOf(netlist, [...netlist.inputs, ...netlist.outputs])).toEqual(['x0', 'x1', 'x2', 'z0', 'z1']);
    expect(netlist.cells.map((cell) => cell.cover)).toEqual([
      { cubes: ['10', '0-', '10'], value: 1 },
      { cubes: ['0'], value: 1 },
    ]);
    expect(netlist.cells[0].inputs.map((pin) => pin.name)).toEqual(['x0', 'x2']);
    expect(netlist.warnings).toEqual([]);
  });

  it.each([
    ['f', '1 0 0 0', []],
    ['fd', '1 0 0 0', ["5: Don't-care values of z0 are taken as 0."]],
    ['fr', '1 0 0 0', []],
    ['fdr', '1 0 0 0', ["5: Don't-care values of z0 are taken as 0."]],
    ['r', '1 1 0 1', []],
  ])('reads type %s', (type, values, warnings) => {
    const netlist = pla(`.i 2;.o 1;.type ${type};00|1;01|-;10|0`);
    expect(trace(netlist, ALL)).toBe(values);
    expect(reasons(netlist)).toEqual(warnings);
  });

  it('reads constants, rows that wrap, and the digits that Espresso allows', () => {
    expect(trace(pla('.i 2;.o 3;2 2 3;4 0;1;x 4 3 0'), ALL)).toBe('010 010 110 110');
    expect(trace(pla('.i 0;.o 2;10'), '-')).toBe('10');
  });

  it('reads what Espresso reads: wrapped lists, # in a name, two rows on a line, and text after the end', () => {
    const netlist = pla('.i 2;.o 2;.ilb a#;b # the second;.ob;y;z;10 10 01 01 # two;11;11;.e;my notes;.i 7');
    expect(namesOf(netlist, [...netlist.inputs, ...netlist.outputs])).toEqual(['a#', 'b', 'y', 'z']);
    expect(trace(netlist, ALL)).toBe('00 01 10 11');
    expect(reasons(netlist)).toEqual(['12: The PLA ends on line 11, and what follows is not read.']);
  });

  it('takes an output 3 for the off-set', () => expect(trace(pla('.i 2;.o 1;.type r;01 3;1- ~'), ALL)).toBe('1 0 1 1'));

  it('is not changed by ordinary damage', async () => {
    const text = '.i 2\n.o 1\n.ilb a b\n.ob y\n.p 2\n1- 1\n01 1\n.e\n';
    const damaged = `\ufeff# café\r\n\r\n${text.replaceAll(' ', '\u00a0').replaceAll('\n', ' \r\n').replace('1-', '1x')}\x1a`;
    expect(behaviour(await load('or.txt', damaged))).toEqual(behaviour(pla(text)));
  });

  it.each([
    ['11 1', '1: Expected .i and .o before the row'],
    ['.i 2', '1: A PLA needs a .o line'],
    ['.i two', '1: Expected one whole number after .i'],
    ['.i 99999999999', '1: The PLA is wider than the limit'],
    ['.i 2;.o 1;1 1;11 1', '3: The row has 2 values, but the PLA has 2 inputs and 1 output'],
    ['.i 2;.o 1;111 1', '3: The row has 4 values'],
    ['.i 2;.o 1;1z 1', '3: "z" for input 2 is not 0, 1 or -'],
    ['.i 2;.o 1;.ilb a;11 1', '3: .ilb has 1 name, but .i is 2'],
    ['.i 1;.o 1;.ilb a;.ob a;1 1', '4: The name "a" is given to two ports'],
    ['.i 2;.o 1;.p 3;11 1', '3: .p announces 3 rows, but the file has 1 and no .e: it is cut off'],
    ['.i 2;.o 1;.type fr;00 0;1- 1;-1 0', '6: This row makes "z0" 0 where line 5 makes it 1'],
    ['.mv 3 2 4', '1: Multiple-valued PLAs (.mv) are not supported'],
    ['.i 1;.ilbb a', '2: Unknown directive ".ilbb". Did you mean "ilb"?'],
  ])('refuses %s', (text, message) => expect(() => pla(text)).toThrow(`test.pla:${message}`));

  it('ends in a netlist or a located error, however the text is mutated', () =>
    fc.assert(
      fc.property(seeds, (seed) => {
        const random = new Random(seed);
        const text = [...'.i 3;.o 2;.ilb a b c;.ob y z;.type fr;.p 3;1-0 10;0-- 01;111 1-;.e'];
        for (let edits = 1 + random.below(3); edits > 0; edits--)
          text.splice(random.below(text.length), random.below(3), random.pick([...'01-~.; 9io#', '']));
        try {
          expect(pla(text.join('')).outputs.length).toBeGreaterThan(0);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
          expect(error.problem.line).toBeGreaterThan(0);
        }
      }),
      { numRuns: 500 },
    ));
});
