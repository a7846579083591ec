import { expect, test } from 'vitest';
import { writeVcd } from '../../src/formats/waves/write-vcd.ts';
import { writeWaveDrom } from '../../src/formats/waves/write-wavedrom.ts';

const waves = (list, title = 'top') => ({ title, first: 0, count: list[0].values.length, waves: list });

const TOGGLE = waves([
  { name: 'rst', values: ['1', '1', '0', '0'] },
  { name: 'q[0]', values: ['rex', 'fex0', 'fex0', 'fex1'] },
]);

test('a dump gives a false X its true value, and flags it', () => {
  expect(writeVcd(TOGGLE).split('\n').slice(2).join(' ')).toBe(
    '$scope module top $end $var wire 1 a rst $end $var wire 1 b q [0] $end ' +
      '$scope module false_x $end $var wire 1 c \\q[0]_is_false_x $end $upscope $end $upscope $end $enddefinitions $end ' +
      '#0 $dumpvars 1a xb 0c $end #10 0b 1c #20 0a #30 1b #40 ',
  );
});

test('a dump has a code of its own for each net, and one word for any name', () => {
  const many = Array.from({ length: 800 }, (_, i) => ({ name: `$end n\n${i}`, values: ['pex'] }));
  const declarations = writeVcd(waves(many)).match(/^\$var.*/gm);
  expect(new Set(declarations.map((line) => line.split(' ')[3])).size).toBe(800);
  expect(declarations.filter((line) => line.split(' ').length !== 6 || line.split('$end').length !== 2)).toEqual([]);
});

test('a dump keeps a bus whole, in its declared direction, and tells "a b" from "a_b"', () => {
  const bits = { 'a b': '0', a_b: '1', 'd[0]': '1', 'd[1]': '0', 'd[3]': 'rex', 'up[0]': '1', 'up[1]': '0', up: '0' };
  const dump = writeVcd({
    ...waves(Object.entries(bits).map(([name, value]) => ({ name, values: [value] }))),
    ascending: ['up'],
  });
  expect(dump.match(/(?<=\$var wire ).*(?= \$end)/g)).toEqual([
    '1 a a_b_2',
    '1 b a_b',
    '4 c d [3:0]',
    '2 d up [0:1]',
    '1 e up_2',
  ]);
  expect(dump).toContain('0a\n1b\nbxx01 c\nb10 d\n');
});

test('WaveDrom labels false X’s, and holds no markup', () => {
  expect(JSON.parse(writeWaveDrom(TOGGLE)).signal).toEqual([
    { name: 'rst', wave: '1.0.' },
    { name: 'q[0]', wave: 'x5.5', data: ['X→0', 'X→1'] },
  ]);
  expect(writeWaveDrom(waves([{ name: '</script><b>', values: ['0'] }], '<i>'))).not.toMatch(/[<>]/);
});
