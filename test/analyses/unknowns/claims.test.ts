// Reads the sentences of stories as a student would, and holds what they claim to enumeration. A net without a frame
// is taken to be in the frame of its step, so a sentence that leaves out a second frame fails.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sentenceOf } from '../../../src/analyses/unknowns/story/story.ts';
import { findNet } from '../../../src/circuit/lookup.ts';
import { bindTest } from '../../../src/circuit/test.ts';
import { unknownNames } from '../../../src/logic/values/names.ts';
import { bench, patterns, randomTest, seeds } from '../../support/circuits.ts';
import { cases } from '../../support/environment.ts';
import { enumerate } from '../../support/reference.ts';
import { storyBench, storyOf } from '../../support/stories.ts';

const FRAMES = 4;
const NAMED = 'named';
const NET = '([a-z]\\d+(?: in frame \\d+)?)';
const inverse = (column) => column.replace(/./g, (bit) => 1 - bit);
const isAlways = (column, value) => (value === 'X' ? /01|10/.test(column) : !column.includes(1 - value));

/** Each has a pattern, and what must hold of its groups. `at` gives a net's value under every assignment. */
const CLAIMS = {
  copy: [
    `So ${NET} is (equal to|the inverse of) ${NET}\\.`,
    ({ at }, net, how, of) => at(net) === (how === 'equal to' ? at(of) : inverse(at(of))),
  ],
  'copy of an unknown': [
    `So ${NET} is (equal to|the inverse of) the unknown (\\S+)\\.`,
    ({ at, unknown }, net, how, of) => at(net) === (how === 'equal to' ? unknown(of) : inverse(unknown(of))),
  ],
  meeting: [
    `: ${NET} and ${NET} are (?:always )?(opposites|equal)`,
    ({ at }, one, other, how) => at(one) === (how === 'equal' ? at(other) : inverse(at(other))),
  ],
  result: [
    '[Ss]o ([a-z]\\d+) is ([01X])( in frame \\d+)?[,.]',
    ({ at }, net, value, when = '') => isAlways(at(net + when), value),
  ],
  driven: [
    'drives ([a-z]\\d+) to ([01])( in frame \\d+)?',
    ({ at }, net, value, when = '') => isAlways(at(net + when), value),
  ],
  set: ['sets input (\\w+) to ([01])( in frame \\d+)', ({ at }, net, value, when) => isAlways(at(net + when), value)],
  held: [
    'is held in ([a-z]\\d+) in frames (\\d+) to (\\d+)',
    ({ at }, net, first, last) =>
      Array.from({ length: last - first }, (_, i) => at(`${net} in frame ${+first + i}`)).every(
        (column) => column === at(`${net} in frame ${last}`),
      ),
  ],
  passed: [
    '(?:passes the X on|X gets through the .*?|X passes .*?) to ([a-z]\\d+)(, inverted)?\\.',
    ({ at, before }, net, inverted) => at(net) === (inverted ? inverse(before) : before),
  ],
};

/** Every third circuit has a latch of two gates, which may race. */
function randomCase(seed) {
  const latch = /^n(\d+) = N?(?:AND|OR)\((\w+), (\w+)\)$/m;
  const text = storyBench(seed);
  const netlist = bench(seed % 3 === 1 ? text.replace(latch, 'n$1 = NOR($2, k$1)\nk$1 = NOR($3, n$1)') : text);
  return { netlist, test: randomTest(netlist, seed, { frames: FRAMES, unknowns: 4, named: seed % 3 === 0 }) };
}

/** Random tests seldom let one named unknown enter twice and cancel. */
function namedCase() {
  const netlist = bench('INPUT(i0);INPUT(i1);OUTPUT(n3);n1=DFF(i0);n2=NOT(i1);n3=XOR(n1,n2)');
  return { netlist, test: patterns(netlist, '0 0;0 0;a 0;0 ~a')[0] };
}

test('what the sentences of a story claim is true under enumeration', () => {
  const seen = new Set();
  fc.assert(
    fc.property(seeds, (seed) => {
      const { netlist, test } = seed === NAMED ? namedCase() : randomCase(seed);
      const bound = bindTest(netlist, test);
      // A loop has new unknowns in every frame.
      fc.pre(bound.unknowns.length <= 8);
      const names = unknownNames(netlist, bound);
      const runs = enumerate(netlist, bound);
      const column = ({ net, frame }) => runs.map((run) => run[frame][net]).join('');
      const unknown = (name) => runs.map((_, row) => (row >> names.indexOf(name)) & 1).join('');
      for (const net of netlist.nets) {
        const { steps } = storyOf(netlist, test, net, FRAMES - 1);
        for (const step of steps) {
          const told = sentenceOf(step);
          if (step.event) seen.add('a loop of gates');
          const check = (holds, what) =>
            holds || expect.fail(`"${what}" is wrong in:\n${steps.map(sentenceOf).join('\n')}`);
          const at = (words) => {
            const [name, frame = step.frame + 1] = words.split(' in frame ');
            return column({ net: findNet(netlist, name), frame: frame - 1 });
          };
          const from = step.inputs.find((input) => input.step !== undefined);
          for (const [kind, [pattern, holds]] of Object.entries(CLAIMS))
            for (const [claim, ...groups] of told.matchAll(new RegExp(pattern, 'g'))) {
              seen.add(kind);
              check(holds({ at, unknown, before: from && column(from) }, ...groups), claim);
            }
          if (from && from.frame !== step.frame && step.kind !== 'cancel')
            for (const { frame } of [from, step])
              check(new RegExp(`(frames?|to) ${frame + 1}\\b`).test(told), 'a frame');
          if (/So \w+ in frame \d+ is .* in frame/.test(told)) seen.add('two frames');
        }
      }
    }),
    { numRuns: cases(30, 150), seed: 1, endOnFailure: true, examples: [[NAMED]] },
  );
  expect([...seen].sort()).toEqual([...Object.keys(CLAIMS), 'two frames', 'a loop of gates'].sort());
});
