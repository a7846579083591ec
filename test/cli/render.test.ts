import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { MUX } from '../schematic/support.ts';
import { scratch, xlens } from '../support/cli.ts';

const TOGGLE = 'INPUT(rst); OUTPUT(q); run = NOT(rst); t = OR(q, run); d = XOR(q, t); q = DFF(d)';
const RESET = ['--pattern', '1', '--pattern', '1', '--pattern', '0'];

function render(circuit, name, ...args) {
  const output = scratch(name);
  const run = xlens('render', scratch('c.bench', circuit.replaceAll('; ', '\n')), '-o', output, ...args);
  return { ...run, text: run.status === 0 ? readFileSync(output, 'utf8') : undefined };
}

const classesIn = (svg) =>
  Object.fromEntries(
    [...svg.matchAll(/data-net="([^"]*)"(?: data-class="(\w+)")?/g)].map(([, net, name]) => [net, name]),
  );

describe('xlens render', () => {
  test('draws the chosen pattern with its classes and a legend', () => {
    const { text } = render(MUX, 'o.svg', '--patterns', scratch('p.pat', '000\n11X\n'), '--frame', '2');
    expect(classesIn(text)).toEqual({ a: '1', b: '1', s: 'rex', ns: 'rex', p: 'rex', q: 'rex', y: 'fex1' });
    expect(text).toContain('false X');
    expect(text).not.toContain('var(');
  });

  test('draws a saved document at its places', () => {
    const places = {
      'net a': { x: 72, y: 480 },
      'net b': { x: 72, y: 0 },
      'net y': { x: 240, y: 12 },
      'out y': { x: 480, y: 12 },
    };
    const circuit = { name: 'c.bench', text: 'INPUT(a, b)\nOUTPUT(y)\ny = AND(a, b)\n' };
    const output = scratch('placed.svg');
    xlens('render', scratch('c.xlens.json', JSON.stringify({ xlens: 1, circuit, places })), '-o', output);
    const heightOf = (name) => Number(new RegExp(` y="([\\d.]+)"[^>]*>${name}<`).exec(readFileSync(output, 'utf8'))[1]);
    expect(heightOf('a') - heightOf('b')).toBe(480);
  });

  test('gives nothing away on an exam sheet', () => {
    const { text } = render(MUX, 'o.svg', '--pattern', '11X', '--hide-classes');
    expect(classesIn(text)).toEqual({ a: '1', b: '1', s: 'rex' });
    expect(text).not.toMatch(/X→|class="net fex/);
  });

  test('draws a cone with the names that a symbolic engine gives, as text', () => {
    const circuit = MUX.replaceAll(/\bs\b/g, '"<s&>"');
    const { text } = render(circuit, 'o.svg', '--pattern', '1 1 u', '--engine', 'rss', '--net', 'p');
    expect(Object.keys(classesIn(text)).sort()).toEqual(['&#60;s&#38;&#62;', 'a', 'ns', 'p']);
    expect(text).toContain('>¬u<');
    expect(text).not.toContain('<s&');
  });

  test('unrolls frames', () => {
    const { text } = render(TOGGLE, 'o.svg', ...RESET, '--frame', '2', '--unroll');
    expect(text.match(/Frame \d/g)).toEqual(['Frame 2', 'Frame 3']);
    expect(classesIn(text).q).toBe('fex0');
  });

  test('folds all frames but one', () => {
    const { text } = render(TOGGLE, 'o.svg', ...RESET, '--unroll', '--fold', '2');
    expect(text.match(/folded" data-frame="\d/g).map((found) => found.at(-1))).toEqual(['0', '2']);
    expect(classesIn(text).q).toBe('fex0');
  });

  test('writes waveforms', () => {
    expect(JSON.parse(render(TOGGLE, 'o.json', ...RESET).text).signal[1]).toMatchObject({ name: 'q', wave: 'x5.' });
    expect(render(TOGGLE, 'o.vcd', ...RESET, '--net', 'q', '--engine', 'ternary').text).toContain(
      'xa\n$end\n#10\n#20\n#30',
    );
  });

  test.each([
    ['o.png', [], /ends in \.svg/],
    ['o.svg', [...RESET, '--frame', '4'], /no frame 4/],
    ['o.svg', [...RESET, '--unroll', '2', '--fold', '3'], /not among the unrolled frames/],
    ['o.vcd', [], /No tests given/],
  ])('refuses %s with %j', (name, args, message) => {
    expect(render(TOGGLE, name, ...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });
});

describe('xlens render with blocks and buses', () => {
  const ADDER = readFileSync('samples/unprotected-adder.bench', 'utf8');
  const valuesOf = (svg, attribute) =>
    [...svg.matchAll(new RegExp(` ${attribute}="([^"]*)"`, 'g'))].map(([, value]) => value).sort();

  test('draws what the flags open and split', () => {
    const { text } = render(ADDER, 'a.svg', '--pattern', '110X0010', '--open', 'bit1', '--split', 'b');
    expect(valuesOf(text, 'data-block')).toEqual(['bit0', 'bit2', 'bit3']);
    expect(text).toContain('data-bus="s" data-value="1XX0"');
    expect(valuesOf(text, 'data-bus')).toEqual(['a', 's']);
    expect(classesIn(text)).toMatchObject({ p1: 'rex', g1: '0', b1: 'rex' });
    expect(render(ADDER, 'a.svg', '--inside', 'bit9').stderr).toContain('There is no block "bit9"');
  });

  test('gives a bus one lane in WaveDrom', () => {
    const { text } = render(ADDER, 'a.json', '--pattern', '110X0010', '--pattern', '11000000', '--net', 's');
    expect(JSON.parse(text).signal).toEqual([{ name: 's[3:0]', wave: '9=', data: ['1XX0', '0010'] }]);
  });
});
