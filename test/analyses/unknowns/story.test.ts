import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '../../../src/analyses/analysis.ts';
import { sentenceOf } from '../../../src/analyses/unknowns/story/story.ts';
import { explain } from '../../../src/analyses/unknowns/why/explain.ts';
import { groupedSources } from '../../../src/analyses/unknowns/why/groups.ts';
import { findNet } from '../../../src/circuit/lookup.ts';
import { bindTest } from '../../../src/circuit/test.ts';
import { CLASS_NAMES } from '../../../src/logic/values/classes.ts';
import { bench, patterns, randomTest, seeds } from '../../support/circuits.ts';
import { enumerate, trueClasses } from '../../support/reference.ts';
import { storyBench, storyOf } from '../../support/stories.ts';

function sentences(text, pattern, name, from) {
  const netlist = bench(text);
  const [test] = patterns(netlist, pattern);
  return storyOf(netlist, test, findNet(netlist, name), test.frames.length - 1, from).steps.map(sentenceOf);
}

const MUX = 'INPUT(a);INPUT(b);INPUT(s);OUTPUT(y);n=NOT(s);p=AND(a,n);q=AND(b,s);y=OR(p,q)';

test('a false X splits, takes two paths and cancels', () => {
  expect(sentences(MUX, '11X', 'y')).toEqual([
    'The X comes from input s. There it splits.',
    'On the first path, the inverter passes the X on to n, inverted. So n is the inverse of s.',
    'a is 1, so the X gets through the AND gate to p. So p is the inverse of s.',
    'On the second path, b is 1, so the X gets through the AND gate to q. So q is equal to s.',
    'The paths meet at the OR gate: p and q are opposites, so one of them is always 1. So y is 1, whatever the X is.',
  ]);
});

test('a real X starts at its nearest source, or at the one that is asked for', () => {
  const text = 'INPUT(a);INPUT(b);OUTPUT(y);n=NOT(a);y=AND(n,b)';
  expect(sentences(text, 'XX', 'y')).toEqual([
    'The X comes from input b.',
    'At the AND gate the X meets the one on n. It gets through to y when n is 1.',
  ]);
  expect(sentences(text, 'XX', 'y', 0)[0]).toBe('The X comes from input a.');
});

test.for([
  ['a multiplexer', 'q=DFF(d);d=MUX(en,q,a)', ', while en is 0.'],
  ['gates', 'q=DFF(d);n=NOT(en);k=NAND(n,q);t=NAND(en,a);d=NAND(k,t)', ', while n and t are 1.'],
])('128 frames in which a register holds through %s are one step', ([, register, reason]) => {
  const text = `INPUT(a);INPUT(en);OUTPUT(y);${register};u=BUF(q);v=BUF(u);y=BUF(v)`;
  expect(sentences(text, Array(128).fill('00').join(';'), 'y')).toEqual([
    'The X comes from the initial value of flip-flop q.',
    `The X is held in q in frames 1 to 128${reason}`,
    'The X passes 3 buffers to y.',
  ]);
  const loaded = sentences(text, ['11', ...Array(127).fill('00')].join(';'), 'y');
  expect(loaded.at(-2)).toMatch(/^The 1 is held in q in frames 2 to 128/);
});

test('a register that toggles is not said to hold, and a shift register is one step', () => {
  expect(sentences('INPUT(a);OUTPUT(q);q=DFF(d);d=NOT(q)', Array(50).fill('0').join(';'), 'q')[1]).toBe(
    'The X goes round through q in frames 1 to 50, and is never cleared.',
  );
  expect(sentences('INPUT(a);OUTPUT(r);p=DFF(a);q=DFF(p);r=DFF(q)', 'X;0;0;0', 'r')[1]).toBe(
    'The X in frame 1 is shifted through 3 flip-flops, and reaches r in frame 4.',
  );
});

test('a sentence about two frames names both', () => {
  const text = 'INPUT(a);OUTPUT(y);q=DFF(d);d=NOT(q);p=DFF(q);y=XOR(p,q)';
  expect(sentences(text, '0;0', 'y').join(' ')).toContain('So q in frame 2 is the inverse of q in frame 1.');
});

test('buffers and inverters in a row are one step, which says if the X comes out inverted', () => {
  const text = 'INPUT(a);OUTPUT(y);p=NOT(a);q=BUF(p);r=NOT(q);y=NOT(r)';
  expect(sentences(text, 'X', 'y')[1]).toBe('The X passes 1 buffer and 3 inverters to y, inverted.');
  expect(sentences(text, '1', 'r')[1]).toBe('The 1 passes 1 buffer and 2 inverters, so r is 1.');
});

test('the bits of a bus go together, frame by frame', () => {
  const names = ['d[0]₁', 'go₁', 'd[1]₁', 'd[3]₁', 'd[1]₂'].map((name) => ({ name }));
  expect(groupedSources(names)).toEqual([
    { name: 'd[3]₁', members: [3] },
    { name: 'd[1:0]₁', members: [2, 0] },
    { name: 'go₁', members: [1] },
    { name: 'd[1]₂', members: [4] },
  ]);
  const netlist = bench('INPUT(d[0]);INPUT(d[1]);INPUT(d[2]);OUTPUT(y);y=XOR(d[0],d[1],d[2])');
  const options = { test: patterns(netlist, 'XXX')[0], net: findNet(netlist, 'y'), frame: 0, engine: 'exact' };
  expect(finish(explain(netlist, options)).sentence).toContain('it depends on inputs d[2:0].');
});

test('each step of each story is true under enumeration', () => {
  const seen = new Set();
  fc.assert(
    fc.property(seeds, (seed) => {
      const netlist = bench(storyBench(seed));
      const test = randomTest(netlist, seed, { frames: 5, unknowns: 4, named: seed % 3 === 0 });
      const bound = bindTest(netlist, test);
      const [runs, truth] = [enumerate(netlist, bound), trueClasses(netlist, bound)];
      const column = ({ net, frame }) => runs.map((run) => run[frame][net]).join('');
      const inverse = (place) => column(place).replace(/./g, (bit) => 1 - bit);
      for (const net of netlist.nets) {
        const { steps, unknown } = storyOf(netlist, test, net, 4);
        const check = (holds, what) =>
          holds || expect.fail(`${what}, in the story of ${netlist.names[net]}:\n${steps.map(sentenceOf).join('\n')}`);
        check(steps.at(-1).net === net && steps.at(-1).frame === 4, 'its end');
        const copies = steps.filter(({ inverted }) => inverted !== undefined);
        check(new Set(copies.map((step) => (step.inverted ? inverse(step) : column(step)))).size <= 1, 'a copy');
        check(steps.filter(({ kind }) => kind === 'cancel').length === +truth[4][net].startsWith('fex'), 'cancelling');
        if (truth[4][net] === 'rex') {
          const flips = (row, { net, frame }) => runs[row][frame][net] !== runs[row ^ (1 << unknown)][frame][net];
          const places = steps.flatMap((step) => step.places);
          check(
            runs.some((_, row) => places.every((place) => flips(row, place))),
            'a sensitised path',
          );
        }
        for (const [index, step] of steps.entries()) {
          seen.add(step.kind);
          const [told, from] = [sentenceOf(step), step.inputs.filter((input) => input.step !== undefined)];
          check(CLASS_NAMES[step.netClass] === truth[step.frame][step.net], 'a class');
          for (const { net, frame, netClass } of step.inputs)
            check(
              CLASS_NAMES[netClass] === truth[frame][net].replace(CLASS_NAMES[netClass] === 'pex' && /.ex.?/, 'pex'),
              'an input',
            );
          for (const input of from)
            check(
              input.step < index && steps[input.step].net === input.net && steps[input.step].frame === input.frame,
              'a link',
            );
          check(
            index === steps.length - 1 || steps.some(({ inputs }) => inputs.some((input) => input.step === index)),
            'a loose end',
          );
          if (from.length > 0 && step.relation !== 'mixed')
            check(column(step) === (step.relation === 'same' ? column(from[0]) : inverse(from[0])), 'a relation');
          const frames = Array.from({ length: step.frame - step.since }, (_, i) => step.since + i);
          if (step.kind === 'held')
            check(
              frames.every((frame) => column({ ...step, frame }) === column(step)),
              'holding',
            );
          for (const [, name, value] of told.replace(/ when .*/, '').matchAll(/\b([a-z]\d+) (?:is|are|to) ([01])\b/g)) {
            const said = findNet(netlist, name);
            const own = said === step.net;
            for (const frame of step.kind === 'held' ? frames : [own ? step.frame : step.since])
              check(!column({ net: said, frame }).includes(1 - value), `"${name} is ${value}"`);
          }
          if (/are (always )?opposites/.test(told))
            check(column(from[0]) === inverse(from[1]) || from.length > 2, 'opposites');
          check(!/undefined|-1|\0/.test(told), 'a sentence');
        }
      }
    }),
    { numRuns: 100 },
  );
  expect([...seen]).toEqual(expect.arrayContaining(['source', 'gate', 'held', 'loop', 'cancel']));
});
