import { describe, expect, test } from 'vitest';
import { readWaiverFile, withFileOptions, writeWaiverFile } from '../../../src/analyses/triage/ci/file.ts';
import { junitOf } from '../../../src/analyses/triage/ci/junit.ts';
import { bench } from '../../support/circuits.ts';
import { dumpOfColumns, reportOn } from '../../support/dumps.ts';

/** `data` is X by design. While `mode` is 0, neither it nor `spare` reaches `out`. */
const GOOD = `INPUT(rst); OUTPUT(bus, out); data = DFF(data); spare = DFF(spare); run = NOT(rst); kept = AND(run, mode); mode = DFF(kept)
  bus = BUF(data); both = XOR(data, spare); out = AND(mode, both)`;
const DUMP = dumpOfColumns({ rst: '11000' });
const report = (text, options, dump = DUMP) => reportOn(bench(text), dump, options);
const { waivers } = report(GOOD, { drafts: true });
const news = ({ causes }) => causes.filter(({ waived, follows }) => !waived && !follows).map(({ name }) => name);

test('a draft makes its own run pass, and drafting again adds nothing', () => {
  expect(waivers).toEqual([{ cause: 'data', nets: ['bus'], reason: 'Drafted: uninitialised flip-flop.' }]);
  expect(report(GOOD).passed).toBe(false);
  expect(report(GOOD, { waivers })).toMatchObject({
    passed: true,
    watched: { bus: { verdict: 'real', waived: true } },
    staleWaivers: undefined,
  });
  expect(report(GOOD, { waivers, drafts: true }).waivers).toEqual(waivers);
});

test('a lost reset is the one new cause, though it lets others out', () => {
  const found = report(GOOD.replace('DFF(kept)', 'DFF(mode)'), { waivers });
  expect([found.passed, news(found), found.resets]).toEqual([false, ['mode'], ['mode']]);
  expect(
    found.causes
      .filter(({ follows }) => follows === 'mode')
      .map(({ name }) => name)
      .sort(),
  ).toEqual(['data', 'spare']);
  const xml = junitOf(found, 'a<b', false);
  expect(xml).toContain('<testsuite name="a&#60;b" tests="3" failures="1" errors="0" skipped="1">');
  expect(xml).toMatch(/name="out"><failure message="out is really unknown from 25 ns.">.*mode is not reset/);
});

test('a waived cause that reaches another net is new', () => {
  const found = report(GOOD.replace('AND(mode, both)', 'NOT(data)'), { waivers });
  expect([found.passed, found.causes[0].newNets, found.watched.bus.waived]).toEqual([false, ['out'], true]);
});

test('a new cause cannot hide behind a waived one, even where the survey has stopped looking', () => {
  const late =
    'INPUT(rst, go); OUTPUT(bus); data = DFF(data); bug = DFF(bug); shown = AND(go, bug); bus = XOR(data, shown)';
  const dump = dumpOfColumns({ rst: '10000', go: '00001' });
  const limits = { spareWork: -1e9 };
  const found = report(late, { ...limits, waivers }, dump);
  expect([found.passed, news(found)]).toEqual([false, ['bug']]);
  const drafted = report(late, { ...limits, drafts: true }, dump).waivers;
  expect(report(late, { ...limits, waivers: drafted }, dump)).toMatchObject({ passed: true, staleWaivers: undefined });
});

test('a waiver that matches nothing is reported, and a mismatch or an undecided net can be waived', () => {
  const stale = { cause: 'gone*', reason: 'old' };
  expect(report(GOOD, { waivers: [...waivers, stale] })).toMatchObject({ passed: true, staleWaivers: [stale] });
  const odd = dumpOfColumns({ rst: '11000', run: '00011' });
  expect(report(GOOD, { waivers }, odd).passed).toBe(false);
  expect(report(GOOD, { waivers, drafts: true }, odd)).toMatchObject({
    passed: true,
    waivers: [waivers[0], { mismatch: 'run' }],
  });
  expect(report(GOOD, { waivers, engine: 'ternary' }).passed).toBe(false);
  expect(report(GOOD, { waivers: [{ undecided: 'bus', reason: 'known' }], engine: 'ternary' }).passed).toBe(true);
});

describe('the file', () => {
  const read = (text) => readWaiverFile({ name: 'w.json', text });
  test('reads as it was written, and its options give way to those that are given', () => {
    const file = { options: [{ watch: 'outputs, d if v', from: '20ns', reason: 'a "b"\nc' }], waivers };
    expect(read(writeWaiverFile(file))).toEqual(file);
    expect(withFileOptions({ watch: ['e'], from: 3 }, file)).toEqual({ watch: ['outputs', 'd if v', 'e'], from: 3 });
  });

  test.each([
    [
      '{ "waivers": [\n{ "cause": "a", "reason": "r" },\n{ "cause": "b" } ] }',
      'w.json:3: This entry needs a "reason".',
    ],
    [
      '{ "options": [\n{ "wacth": "a", "reason": "r" } ] }',
      'w.json:2: There is no field "wacth". Did you mean "watch"?',
    ],
    ['{ "waivers": [ { "reason": "r" } ] }', 'it needs one of "cause"'],
    ['{ "waivers": [ { "cause": "a", "reason": " " } ] }', '"reason" is not valid: it must not be empty'],
    ['{\n"waivers" []}', 'w.json:2: This is not JSON'],
  ])('%j is refused', (text, message) => expect(() => read(text)).toThrow(message));
});
