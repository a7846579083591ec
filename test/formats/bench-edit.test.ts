import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { namesOf } from '../../src/circuit/lookup.ts';
import {
  addPart,
  changeGate,
  connect,
  GATE_INPUTS,
  joinBus,
  optionalPins,
  remove,
  rename,
  setOutput,
  setPin,
} from '../../src/formats/bench/edit.ts';
import { addUse, blockTypes, makeBlock, renameUse } from '../../src/formats/bench/edit-blocks.ts';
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
    expect(connect(text, { net: 'y' }, 'g1')).toMatchObject({
      text: 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = NAND(a, b)\n',
      net: 'y',
    });
  });

  test.each([
    ['OUTPUT(s); s = NOT(a); c = NOT(s)', 's', 'c', 'OUTPUT(s); g1 = NOT(a); s = NOT(g1)'],
    ['OUTPUT(y); y = DFF(a); c = NOT(a)', 'y', 'c', 'OUTPUT(y); q1 = DFF(a); y = NOT(a)'],
    ['OUTPUT(s); s = NOT(a)', 's', undefined, 'OUTPUT(s); g1 = NOT(a)'],
    ['OUTPUT(y)', 'y', 'a', 'OUTPUT(y); y = BUF(a)'],
    ['OUTPUT(s, c); s = NOT(a); c = NOT(s)', 's', 'c', 'OUTPUT(s, c); g1 = NOT(a); c = NOT(g1); s = BUF(c)'],
    ['OUTPUT(s); d[0] = NOT(a)', 's', 'd[0]', 'OUTPUT(s); d[0] = NOT(a); s = BUF(d[0])'],
    ['BUS v(s); OUTPUT(s); s = NOT(a); c = NOT(a)', 's', 'c', 'BUS v(s); OUTPUT(s); g1 = NOT(a); s = NOT(a)'],
    ['OUTPUT(a); g1 = NOT(a)', 'a', 'g1', 'OUTPUT(y); y = NOT(a)'],
    ['OUTPUT(y); chosen = NOT(a)', 'y', 'chosen', 'OUTPUT(chosen); chosen = NOT(a)'],
  ])('wire an output of %s', (before, output, net, after) => {
    const whole = (lines) => `INPUT(a)\n${lines.replaceAll('; ', '\n')}\n`;
    expect(connect(whole(before), { net: output }, net).text).toBe(whole(after));
  });

  test('tell what the nets of a rewired output are called now', () => {
    const { text } = addUse(makeBlock(HALF_ADDER, ['s', 'c'], 'half').text, 'half');
    expect(['s', 's1', 'c'].map(connect(text, { net: 's' }, 's1').follow)).toEqual(['s2', 's', 'c']);
  });

  test('rename nets and nothing else', () => {
    expect(rename(HALF_ADDER, 'a', 'in 1').text).toBe(HALF_ADDER.replaceAll('(a,', '("in 1",'));
    const text = 'INPUT(DFF, init)\nq = DFF(DFF, init=0, reset=init)';
    expect(rename(rename(text, 'DFF', 'd').text, 'init', 'r').text).toBe('INPUT(d, r)\nq = DFF(d, init=0, reset=r)');
    for (const name of ['b', '', '?7', 'a\nb']) expect(() => rename(HALF_ADDER, 'a', name)).toThrow(/called/);
  });

  test('change a gate, dropping open pins before wires', () => {
    expect(changeGate(HALF_ADDER, 's', 'MUX').text).toContain('s = MUX2(a, b, ?1) # sum');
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

describe('parts with state', () => {
  test.each([
    ['CLOCK', 'CLOCK(ck)'],
    ['LATCH', 'q1 = LATCH(?1, ?2)'],
    ['TRI', 'g1 = TRI(?1, ?2)'],
    ['MUX', 'g1 = MUX2(?1, ?2, ?3)'],
    ['ONE', 'g1 = vdd'],
    ['D', 'q1 = DFF(?1, clock=?2)'],
    ['T', 'q1 = TFF(?1, clock=?2)'],
    ['JK', 'q1 = JKFF(?1, ?2, clock=?3)'],
  ])('%s is added, read and deleted', (type, line) => {
    const { text, net } = addPart('', type);
    expect(text).toBe(`${line}\n`);
    expect(read(text).warnings.filter(({ reason }) => /ABC/.test(reason))).toEqual([]);
    expect(remove(text, net).text).toBe('');
  });

  test('a flip-flop gains and loses pins', () => {
    let text = 'INPUT(", set=s", c)\nq = DFF(", set=s", clock=c, edge=falling, init=0)\n';
    expect(optionalPins(text, 'q').filter(([, has]) => has)).toEqual([['clock', true]]);
    for (const pin of ['set', 'enable', 'inverse']) ({ text } = setPin(text, 'q', pin, true));
    ({ text } = setPin(text, 'q', 'clock', false));
    expect(text).toContain('q, q_n = DFF(", set=s", init=0, set=?1, enable=?2)');
    expect(
      partsToDraw(read(text))
        .find(({ id }) => id === 'net q')
        .inputs.map(({ name }) => name),
    ).toEqual(['D', 'EN', 'S']);
    expect(setPin(`${text}y = NOT(q_n)`, 'q', 'inverse', false).text).toMatch(/\nq = DFF.*\ny = NOT\(\?3\)/);
  });

  test('an open pin goes by its part and its own name', () => {
    const block = 'BLOCK b\nINPUT(i)\nOUTPUT(o)\no = NOT(i)\nEND\nu = b(?1)\n';
    const { openPins, warnings } = read(
      `${block}g = AND(g, ?2)\nm = MUX2(?3, u, u)\np = DFF(?4)\nq = DFF(u, clock=?5, reset=?6)`,
    );
    expect([...openPins].sort().map(([, { symbol }]) => symbol)).toEqual([
      'b1.i',
      'g.in2',
      'm.select',
      'p.D',
      'q.CK',
      'q.R',
    ]);
    expect(warnings.map(({ reason }) => reason)).toContain('Nothing drives the open R pin of q, so it is an X source.');
  });

  test('three-state drivers share a bus', () => {
    const { text } = joinBus('INPUT(a, b)\nOUTPUT(y, z)\ny = TRI(a, b)\nz = TRI(b, a)\n', 'z', 'y');
    expect(text).toBe('INPUT(a, b)\nOUTPUT(y)\ny = TRI(a, b)\ny = TRI(b, a)\n');
    expect(() => joinBus(HALF_ADDER, 's', 'c')).toThrow(/three-state/);
  });
});

describe('a block from a selection', () => {
  const XOR = 'INPUT(a, b)\nOUTPUT(y)\nn = NAND(a, b)\np = NAND(a, n)\nq = NAND(?1, n)\ny = NAND(p, q)\n';

  test('has ports for what crosses its edge, and is used again', () => {
    const { text } = makeBlock(XOR, ['n', 'p', 'q'], 'front');
    expect(text).toBe(
      'BLOCK front\n  INPUT(a, b, in1)\n  OUTPUT(p, q)\n  n = NAND(a, b)\n  p = NAND(a, n)\n  q = NAND(in1, n)\nEND\n\n' +
        'INPUT(a, b)\nOUTPUT(y)\np, q = front(a, b, ?1, n=n)\ny = NAND(p, q)\n',
    );
    const again = addUse(text, 'front').text;
    expect(again).toContain('p1, q1 = front(?2, ?3, ?4)');
    expect(blockTypes(makeBlock(again, ['p1', 'y'], 'outer').text)).toEqual(['front', 'outer']);
    expect(() => makeBlock(text, ['y'], 'FRONT')).toThrow(/already/);
    expect(() => makeBlock(XOR, ['a'], 'none')).toThrow(/one gate/);
  });

  test('has uses that are named one by one', () => {
    const twice = addUse(addUse(makeBlock(XOR, ['n', 'p', 'q'], 'front').text, 'front').text, 'front').text;
    const uses = (text) => read(text).scopes.flatMap(({ name }) => name || []);
    const { text, follow } = renameUse(`${twice}z = NOT(front2.n)`, 'q1', 'middle');
    expect(uses(text)).toEqual(['front1', 'middle', 'front3']);
    expect([follow('front2.n'), text.split('\n').at(-1)]).toEqual(['middle.n', 'z = NOT(middle.n)']);
    expect(uses(renameUse(text, 'p1', 'other').text)).toEqual(['front1', 'other', 'front3']);
    expect(() => read(renameUse(text, 'p1', 'front3').text)).toThrow(/already/);
    expect(() => renameUse(text, 'p1', 'a.b')).toThrow(/letters/);
  });

  test('changes no gate and no name, whatever is selected', () => {
    const text = `${XOR}r, r_n = DFF(y, reset=a)\ns = NOR(a, t)\nt = NOR(s, r_n)\nu = AND(t, vdd)\nv = TRI(a, u)\nv = TRI(b, s)\n`;
    const gatesOf = (bench) =>
      partsToDraw(read(bench))
        .map((part) => JSON.stringify(part))
        .sort();
    const selections = fc.shuffledSubarray([...'npqyrstuv'], { minLength: 1 });
    fc.assert(
      fc.property(selections, (nets) => {
        const made = makeBlock(text, nets, 'part').text;
        expect(gatesOf(made)).toEqual(gatesOf(text));
        expect(read(addUse(made, 'part').text).scopes).toHaveLength(3);
      }),
      { seed: 17, numRuns: 40 },
    );
  });
});
