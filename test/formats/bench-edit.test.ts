import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { namesOf } from '../../src/circuit/lookup.ts';
import { addPart, changeGate, connect, GATE_INPUTS, remove, rename, setOutput } from '../../src/formats/bench/edit.ts';
import { readBench } from '../../src/formats/bench/read.ts';
import { partsToDraw } from '../../src/schematic/parts.ts';
import { seeds } from '../support/circuits.ts';
import { EVERY_SOURCE } from './support.ts';

const read = (text) => readBench({ name: 'test.bench', text });

const HALF_ADDER = `# A half adder
INPUT(a, b)  # a and b
OUTPUT(s)

s = XOR(a, b) # sum
c = and(a, # first
        b)
`;

describe('edits of .bench text', () => {
  test('build a circuit from nothing', () => {
    let text = '';
    for (const type of ['NAND', 'OUTPUT', 'INPUT', 'INPUT']) ({ text } = addPart(text, type));
    expect(text).toBe('INPUT(a)\nINPUT(b)\nOUTPUT(y)\ng1 = NAND(?1, ?2)\n');
    expect(read(text).xSources).toHaveLength(3);
    ({ text } = connect(text, { reader: 'g1', net: '?1' }, 'a'));
    ({ text } = connect(text, { reader: 'g1', net: '?2' }, 'b'));
    expect(connect(text, { net: 'y' }, 'g1')).toEqual({
      text: 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = NAND(a, b)\n',
      net: 'y',
      was: 'g1',
    });
  });

  test('lose no name that the user chose when wiring an output', () => {
    expect(connect('INPUT(a)\nOUTPUT(y)', { net: 'y' }, 'a').text).toBe('INPUT(a)\nOUTPUT(a)');
    expect(connect('INPUT(a)\nOUTPUT(sum)', { net: 'sum' }, 'a').text).toBe('INPUT(a)\nOUTPUT(sum)\nsum = BUF(a)\n');
  });

  test('rename nets and nothing else', () => {
    expect(rename(HALF_ADDER, 'a', 'in 1').text).toBe(HALF_ADDER.replaceAll('(a,', '("in 1",'));
    const text = 'INPUT(DFF, init)\nq = DFF(DFF, init=0, reset=init)';
    expect(rename(rename(text, 'DFF', 'd').text, 'init', 'r').text).toBe('INPUT(d, r)\nq = DFF(d, init=0, reset=r)');
    for (const name of ['b', '', '?7', 'a\nb']) expect(() => rename(HALF_ADDER, 'a', name)).toThrow(/called/);
  });

  test('change a gate, dropping open pins before wires', () => {
    expect(changeGate(HALF_ADDER, 's', 'MUX').text).toContain('s = MUX(a, b, ?1) # sum');
    expect(changeGate(HALF_ADDER, 'c', 'OR', 3).text).toContain('# first\nc = OR(a, b, ?1)\n');
    expect(changeGate('y = AND(?1, a)', 'y', 'NOT').text).toBe('y = NOT(a)');
  });

  test('leave open the pins that a deleted part fed', () => {
    const { text } = remove(remove(HALF_ADDER, 'b').text, 's');
    expect(text).toBe('# A half adder\nINPUT(a)  # a and b\nOUTPUT(s)\n\n# sum\nc = and(a, # first\n        ?2)\n');
    expect(remove(text, 's').text).not.toContain('OUTPUT');
  });

  test('tell apart two pins on one net', () => {
    expect(connect('y = AND(a, a)', { reader: 'y', net: 'a', repeat: 1 }).text).toBe('y = AND(a, ?1)');
    const text = 'q = DFF(d, set=a, enable=a)';
    expect(connect(text, { reader: 'q', net: 'a' }, 'd').text).toBe('q = DFF(d, set=a, enable=d)');
  });

  test('keep the line endings', () => {
    const { text } = addPart(addPart('INPUT(a) # x\r\ny = NOT(a)', 'INPUT').text, 'DFF');
    expect(text).toBe('INPUT(a) # x\r\nINPUT(b)\r\ny = NOT(a)\r\nq1 = DFF(?1)\r\n');
  });

  test('reach every pin of every kind of cell', () => {
    const { text } = addPart(EVERY_SOURCE.replaceAll(';', '\n'), 'INPUT');
    const parts = partsToDraw(read(text)).filter(({ outputs }) => outputs.length > 0);
    for (const { id, inputs, outputs } of parts)
      for (const [pin, { net }] of inputs.entries()) {
        const repeat = inputs.slice(0, pin).filter((other) => other.net === net).length;
        const opened = partsToDraw(read(connect(text, { reader: outputs[0].net, net, repeat }).text));
        expect(opened.find((part) => part.id === id).inputs[pin].net).toBe('?1');
      }
  });

  test('keep the text readable, and every comment, through random edits', () => {
    const types = Object.keys(GATE_INPUTS);
    fc.assert(
      fc.property(fc.array(fc.tuple(seeds, seeds, seeds), { maxLength: 25, size: 'max' }), (steps) => {
        let text = HALF_ADDER;
        for (const [step, [kind, i, k]] of steps.entries()) {
          const netlist = read(text);
          const nets = namesOf(netlist, netlist.nets);
          const gates = partsToDraw(netlist).filter(({ inputs, outputs }) => inputs.length > 0 && outputs.length > 0);
          const [net, gate, type] = [nets[i % nets.length], gates[i % gates.length], types[k % types.length]];
          const edits = [() => addPart(text, [...types, 'INPUT', 'OUTPUT'][k % (types.length + 2)])];
          if (net)
            edits.push(
              () => remove(text, net),
              () => rename(text, net, `n#${step} "é"`),
              () => setOutput(text, net, k % 2 === 0),
            );
          if (gate) {
            const reader = gate.outputs[0].net;
            const input = namesOf(netlist, netlist.inputs)[k % 3];
            edits.push(
              () => changeGate(text, reader, type),
              () => connect(text, { reader, net: gate.inputs[0].net }, input),
            );
          }
          ({ text } = edits[kind % edits.length]());
        }
        expect(() => read(text)).not.toThrow();
        for (const comment of ['# A half adder', '# a and b', '# sum', '# first']) expect(text).toContain(comment);
      }),
      { numRuns: 60 },
    );
  });
});
