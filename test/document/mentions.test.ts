import { describe, expect, test } from 'vitest';
import { newDocument, splicedView } from '../../src/document/document.ts';
import { stepSchema } from '../../src/document/lesson.ts';
import {
  danglingIn,
  danglingInDocument,
  renamedDocument,
  renamingsOf,
  withNames,
  withoutName,
} from '../../src/document/mentions.ts';
import { rename } from '../../src/formats/bench/edit.ts';
import { readBench } from '../../src/formats/bench/read.ts';
import { waveRowOf } from '../../src/schematic/blocks/wave-rows.ts';

const TEXT = 'INPUT(a)\nINPUT(d[1])\nINPUT(d[0])\nOUTPUT(y)\nq = DFF(a)\nn = AND(q, d[0], a)\ny = OR(n, d[1])\n';
const read = (text) => readBench({ name: 't.bench', text });

/** A document that mentions its nets in every way there is. */
function mentioning({ a = 'a', q = 'q', y = 'y', n = 'n' } = {}) {
  const blank = newDocument({ name: 't.bench', text: TEXT });
  return {
    ...blank,
    note: `Watch \`${y}\`, and y itself stays a word.`,
    places: { [`net ${n}`]: { x: 0, y: 0 }, [`out ${y}`]: { x: 9, y: 0 } },
    stimulus: {
      inputs: [a, 'd[1]', 'd[0]'],
      flipFlops: [q],
      sequences: [{ init: '1', frames: ['101', 'a 0 0'], expected: { nets: [y, n], frames: ['11', 'X0'] } }],
    },
    xSources: [n],
    view: {
      ...blank.view,
      selected: y,
      roots: [y],
      pins: [
        [`2:${a}`, 1],
        [`0:${q}`, 0],
        ['~a', 1],
      ],
      waves: [{ name: y, radix: 'binary' }, { name: 'd[1:0]' }],
      storyFrom: `0:${q}`,
    },
    panels: {
      faults: { fault: `${a}->${n}/1`, scan: [q], response: 'y' },
      tests: { xInputs: [a] },
      protocol: { cells: [q] },
      'self-check': { code: `even-parity:${y}`, inputCode: `two-rail: ${a}, d[0]`, faults: [`${y}->(out)/0`] },
      triage: { watch: `outputs, ${n} if !${a} & ${q} == 1`, ignore: y, resets: [q] },
      verify: { scan: [q], constraints: `${a}=0, d[1] = 1`, waived: [n] },
      cubes: { expression: 'a + y', view: 'y' },
    },
  };
}

function renamings(was, now) {
  const { text, follow } = rename(TEXT, was, now);
  return renamingsOf(read(TEXT), read(text), follow);
}

describe('a rename', () => {
  test.each(['a', 'q', 'y', 'n'])('of %s reaches every mention and nothing else, and can be taken back', (name) => {
    const { forward, back } = renamings(name, 'other');
    const renamed = renamedDocument(mentioning(), forward);
    expect(renamed).toEqual(mentioning({ [name]: 'other' }));
    expect(renamedDocument(renamed, back)).toEqual(mentioning());
  });

  test('keeps what it does not change as the same object', () => {
    const document = mentioning();
    const renamed = renamedDocument(document, renamings('n', 'm').forward);
    expect(renamed.circuit).toBe(document.circuit);
    expect(renamed.view).toBe(document.view);
  });

  test('spells out a watched bus that has lost a bit', () => {
    const document = { ...mentioning(), panels: { triage: { watch: 'd if a' } } };
    const { panels } = renamedDocument(document, renamings('d[0]', 'low').forward);
    expect(panels.triage.watch).toBe('d[1] if a, low if a');
  });

  test('does not take the column of a deleted input for that of the renamed one', () => {
    const stimulus = { inputs: ['b', 'a'], flipFlops: [], sequences: [{ frames: ['01'] }] };
    const renamed = renamedDocument({ ...mentioning(), stimulus }, renamings('a', 'b').forward);
    expect(renamed.stimulus.inputs).toEqual(['b (old)', 'b']);
  });

  test("reaches a lesson's step", () => {
    const step = (y) => ({
      text: `See \`${y}\`.`,
      highlight: [y],
      question: { kind: 'inputs', prompt: `Make \`${y}\` known.`, net: y, goal: 'known', keep: ['a'] },
      document: mentioning({ y }),
    });
    expect(withNames(stepSchema, step('y'), renamings('y', 'z').forward)).toEqual(step('z'));
    expect(danglingIn(stepSchema, step('z'), read(TEXT))[0].places).toContain('the question');
  });
});

describe('a mention that dangles', () => {
  const netlist = read(TEXT);

  test('is listed with its places', () => {
    expect(danglingInDocument(mentioning(), netlist)).toEqual([]);
    expect(danglingInDocument(mentioning({ n: 'gone' }), netlist)).toEqual([
      {
        name: 'gone',
        places: ['the expected values', 'the X sources', 'the injected fault', 'the watches of the X report'],
      },
    ]);
  });

  test.each(['a', 'q', 'y', 'n'])('of %s can be forgotten', (name) => {
    const left = withoutName(mentioning({ [name]: 'gone' }), 'gone');
    expect(danglingInDocument(left, netlist)).toEqual([]);
    expect(left.panels.triage.watch).toContain('outputs');
  });

  test('takes only its own column of expected values along', () => {
    const { sequences } = withoutName(mentioning({ n: 'gone' }), 'gone').stimulus;
    expect(sequences[0].expected).toEqual({ nets: ['y'], frames: ['1', ''] });
  });

  test('may be a stretch beyond the end of its bus', () => {
    const document = mentioning();
    const view = { ...document.view, waves: [{ name: 'd[5:0]' }] };
    expect(waveRowOf(netlist, view.waves[0])).toBeUndefined();
    expect(danglingInDocument({ ...document, view }, netlist)).toEqual([{ name: 'd[5:0]', places: ['the waveforms'] }]);
  });
});

test('a pin stays on its unknown when a frame is inserted or removed', () => {
  const { view } = mentioning();
  const keys = (at, removed) => splicedView(view, at, removed).pins.map(([key]) => key);
  expect(keys(1, 0)).toEqual(['3:a', '0:q', '~a']);
  expect(keys(2, 0)).toEqual(['2:a', '0:q', '~a']);
  expect(keys(0, 1)).toEqual(['1:a', '0:q', '~a']);
  expect(keys(1, 1)).toEqual(['0:q', '~a']);
});
