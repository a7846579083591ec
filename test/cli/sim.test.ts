import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { command, scratch, xlens, xlensJson } from '../support/cli.ts';
import { hasShared, shared } from '../support/environment.ts';

const MUX = 'INPUT(a)\nINPUT(b)\nINPUT(s)\nOUTPUT(y)\nn = NOT(s)\np = AND(a, n)\nq = AND(b, s)\ny = OR(p, q)\n';
const mux = () => scratch('mux.bench', MUX);

test('JSON has each net of each test, and the summary', () => {
  expect(xlensJson('sim', mux(), '--pattern', '11X', '--pattern', '10X', '--nets', 's,y')).toEqual({
    tests: [{ frames: [{ s: 'rex', y: 'fex1' }] }, { frames: [{ s: 'rex', y: 'rex' }] }],
    summary: { pex: 9, rex: 8, fex: 1, undecided: 0 },
  });
});

test('the table shows symbols under a symbolic engine', () => {
  const { stdout } = xlens('sim', mux(), '--pattern', 'X1X', '--engine', 'rss');
  expect(stdout).toMatch(/^n +rex ¬s\n+p +pex X′$/m);
});

test('--why gives the evidence, and refuses a frame that is not there', () => {
  expect(xlensJson('sim', mux(), '--pattern', '11X', '--why', 'y', '--engine', 'cubes')).toMatchObject({
    class: 'pex',
    trueClass: 'fex1',
    settledBy: 'refined',
    cancelsAt: { net: 'y', frame: 1 },
    sources: [{ name: 's', kind: 'input' }],
  });
  const { status, stderr } = xlens('sim', mux(), '--pattern', '11X', '--why', 'y', '--frame', '2');
  expect([status, stderr]).toEqual([2, 'error: There is no frame 2: the test has 1 frame.\n']);
});

describe('after Ctrl-C', () => {
  const toggle = () => scratch('toggle.bench', 'INPUT(a)\nOUTPUT(q)\nq = DFF(d)\nd = XOR(q, a)\n');

  test('the frames so far make a whole JSON document, with their counts', async () => {
    const child = spawn(process.execPath, [command, 'sim', toggle(), '--random', '500000', '--json']);
    const pieces = [];
    child.stdout.on('data', (piece) => pieces.push(piece) === 1 && child.kill('SIGINT'));
    const [status] = await once(child, 'close');
    const { tests, summary, partial, frames } = JSON.parse(pieces.join(''));
    expect([status, partial, tests[0].frames.length, summary.rex]).toEqual([130, true, frames, 2 * frames]);
  });

  test('--summary gives the counts so far', async () => {
    const child = spawn(process.execPath, [command, 'sim', toggle(), '--random', '10000000', '--summary', '--json']);
    setTimeout(() => child.kill('SIGINT'), 3000);
    const [text, [status]] = await Promise.all([child.stdout.toArray(), once(child, 'exit')]);
    const { summary, partial, frames } = JSON.parse(text.join(''));
    expect([status, partial, summary.rex]).toEqual([130, true, 2 * frames]);
  });
});

describe.skipIf(!hasShared())('on benchmarks', () => {
  test('two workers give what one gives', () => {
    const flags = [shared('circuits/iscas85/c7552.bench'), '--random', '1700', '--random-x', '4', '--engine', 'rss'];
    const [one, two] = ['1', '2'].map((workers) => xlensJson('sim', ...flags, '--nets', '11342', '--workers', workers));
    expect(one.tests).toHaveLength(1700);
    expect(two).toEqual(one);
  });
});

test('--why tells of a value held for 128 frames in a few lines, and render draws the same story', () => {
  const file = scratch('held.bench', 'INPUT(d)\nINPUT(en)\nOUTPUT(q)\nq = DFF(next)\nnext = MUX(en, q, d)\n');
  const flags = [file, '--patterns', scratch('held.pat', `X1\n${'00\n'.repeat(128)}`), '--why', 'q'];
  const { stdout } = xlens('sim', ...flags);
  expect(stdout).toContain('  4  The X is held in q in frames 2 to 129, while en is 0.\n');
  expect(stdout.split('\n').length).toBeLessThan(12);
  const { story, paths } = xlensJson('sim', ...flags);
  expect(story.at(-1)).toMatchObject({ kind: 'held', net: 'q', since: 2, frame: 129, class: 'rex' });
  expect(paths[0]).toHaveLength(257);
  const picture = scratch('held.svg', '');
  expect(xlens('render', ...flags, '-o', picture).status).toBe(0);
  for (const { sentence } of story) expect(readFileSync(picture, 'utf8')).toContain(sentence);
});
