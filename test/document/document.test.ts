import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { newDocument, restoreDocument, storedDocument } from '../../src/document/document.ts';
import { restoreLesson, storedLesson } from '../../src/document/lesson.ts';
import { checksum, linkTo, packFragment, unpackFragment } from '../../src/document/link.ts';
import { aligned, stimulusOf, testsOf, widened, withEntry } from '../../src/document/stimulus.ts';
import { bench, patterns, randomBench, randomTest, seeds } from '../support/circuits.ts';
import { root } from '../support/environment.ts';

const fixture = (name) => readFileSync(join(root, 'test/fixtures', name), 'utf8');

function randomDocument(seed, gates = 30) {
  const text = randomBench(seed, { inputs: 8, flipFlops: 3, gates });
  const netlist = bench(text);
  const stimulus = stimulusOf(netlist, [randomTest(netlist, seed, { frames: 8, named: true })]);
  return newDocument({ name: 'random.bench', text }, { stimulus });
}

describe('links', () => {
  test('carry a document whole, whatever its text', () => {
    fc.assert(
      fc.property(seeds, fc.string({ unit: 'binary' }), (seed, title) => {
        const document = { ...randomDocument(seed), title, panels: { faults: { injected: title } } };
        document.view = { ...document.view, frame: seed % 8, selected: 'n3', pins: [['0:q0', 1]] };
        expect(restoreDocument(unpackFragment(`#${packFragment(storedDocument(document))}&embed`))).toEqual(document);
      }),
    );
  });

  test('stay under 1,000 characters for 30 gates and 8 frames', () => {
    fc.assert(
      fc.property(seeds, (seed) => {
        const link = linkTo('https://university.example/teaching/xlens/', storedDocument(randomDocument(seed)));
        expect(link.length).toBeLessThan(1000);
      }),
    );
  });

  test('say so when they are cut off anywhere, or changed', () => {
    const fragment = packFragment(storedDocument(randomDocument(1)));
    for (let length = 2; length < fragment.length; length++)
      expect(() => unpackFragment(fragment.slice(0, length))).toThrow(/cut off/);
    expect(() => unpackFragment(fragment.slice(0, 50) + fragment.slice(60))).toThrow(/damaged/);
  });

  test('are refused when they are too large, packed or unpacked', () => {
    expect(() => unpackFragment(`v1=${'A'.repeat(3e6)}.aaaaaa`)).toThrow(/too large/);
    const body = deflateRawSync(Buffer.alloc(70e6, ' ')).toString('base64url');
    expect(() => unpackFragment(`v1=${body}.${checksum(body)}`)).toThrow(/too large/);
  });

  test('from a later version, and damaged documents, are refused with the reason', () => {
    expect(() => unpackFragment('v2=abc.aaaaaa')).toThrow(/newer/);
    const stored = storedDocument(randomDocument(1));
    expect(() => restoreDocument({ ...stored, xlens: 2 })).toThrow(/newer/);
    expect(() => restoreDocument({ ...stored, view: { frame: -1 } })).toThrow(/view\.frame/);
    expect(() => restoreDocument({ ...stored, stimulus: { sequences: [{ frames: ['10'] }] } })).toThrow(/does not fit/);
    expect(() => restoreDocument(null)).toThrow(/not an xlens document/);
  });
});

describe('what version 1 stored', () => {
  const whole = JSON.parse(fixture('v1/document.whole.json'));

  test('opens whole from a link and from a file', () => {
    expect(restoreDocument(unpackFragment(fixture('v1/document.link').trim()))).toEqual(whole);
    expect(restoreDocument(JSON.parse(fixture('v1/document.xlens.json')))).toEqual(whole);
  });

  test('gets the same defaults for what it left out', () => {
    const { settings, view } = restoreDocument({ xlens: 1, circuit: whole.circuit });
    expect(settings).toEqual({ engine: 'exact', nodeLimit: 50 });
    expect(view).toEqual({ sequence: 0, frame: 0, unrolled: false, panel: 'why', pins: [], roots: [] });
  });

  test('opens as a lesson with every kind of question', () => {
    const lesson = restoreLesson(unpackFragment(fixture('v1/lesson.link').trim()));
    expect(lesson.steps.map(({ question }) => question.kind)).toEqual([
      'mark',
      'inputs',
      'class',
      'rung',
      'frame',
      'choice',
    ]);
    for (const step of lesson.steps) expect(step.document).toEqual(whole);
    expect(restoreLesson(JSON.parse(JSON.stringify(storedLesson(lesson))))).toEqual(lesson);
  });
});

describe('a stimulus', () => {
  const before = bench('INPUT(a);INPUT(b);OUTPUT(q);q = DFF(n);n = AND(a, b)');
  const stimulus = stimulusOf(before, patterns(before, 'init 1;1X;u ~u'));

  test('keeps its values by name when the circuit changes', () => {
    const after = bench('INPUT(c);INPUT(b);OUTPUT(q);p = DFF(c);q = DFF(b)');
    expect(aligned(after, stimulus).sequences).toEqual([{ init: 'X1', frames: ['0X', '0 ~u'] }]);
    expect(widened(after, stimulus)).toMatchObject({
      inputs: ['c', 'b', 'a'],
      sequences: [{ frames: ['0X1', '0 ~u u'] }],
    });
  });

  test('is a test for each pattern in a circuit without state', () => {
    const stateless = bench('INPUT(a);INPUT(b);OUTPUT(n);n = AND(a, b)');
    expect(testsOf(stateless, stimulus).map(({ frames }) => frames.length)).toEqual([1, 1]);
  });

  test('changes one cell at a time', () => {
    expect(withEntry('1X0', 3, 1, () => '~a')).toBe('1 ~a 0');
    expect(withEntry('1 ~a 0', 3, 1, (text) => (text === '~a' ? '0' : 'X'))).toBe('100');
  });
});
