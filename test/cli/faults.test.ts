import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { randomBench } from '../support/circuits.ts';
import { command, scratch, xlens, xlensJson } from '../support/cli.ts';

const divider = ['samples/divider.bench', '--patterns', 'samples/divider.pat'];

describe('xlens faults', () => {
  test('names the faults that each strategy adds', () => {
    const found = (strategy) =>
      xlensJson('faults', ...divider, '--strategy', strategy, '--fault', 'blink/1', '--fault', 'run/0').faults;
    expect(found('rmot')).toEqual({ 'blink/1': { status: 'detected', test: 1 }, 'run/0': { status: 'undetected' } });
    expect(found('mot')['run/0']).toEqual({ status: 'detected', test: 1 });
  });

  test('marks a result that fell back as a lower bound', () => {
    const circuit = scratch('big.bench', randomBench(5, { flipFlops: 8, gates: 60, outputs: 4 }));
    const run = (...more) => xlensJson('faults', circuit, '--random', '6', '--strategy', 'mot', ...more).summary;
    const [exact, bounded] = [run(), run('--node-limit', '4')];
    expect(exact).toMatchObject({ lowerBound: false, undecided: 0 });
    expect(bounded.lowerBound).toBe(true);
    expect(bounded.detected).toBeLessThanOrEqual(exact.detected);
    expect(bounded.detected + bounded.undecided).toBeGreaterThanOrEqual(exact.detected);
  });

  test('suggests the nearest fault', () => {
    const { status, stderr } = xlens('faults', ...divider, '--fault', 'blnk/1');
    expect([status, stderr]).toEqual([2, 'error: There is no fault "blnk/1". Did you mean "blink/1"?\n']);
  });

  test('gives the same text with two workers, and from merged shards, even where nodes run out', () => {
    const circuit = scratch('big.bench', randomBench(7, { flipFlops: 10, gates: 80, outputs: 4 }));
    const args = ['faults', circuit, '--random', '20', '--strategy', 'mot', '--node-limit', '400', '--json'];
    const whole = xlens(...args, '--workers', '2').stdout;
    const shards = ['1/2', '2/2'].map((k) =>
      scratch('part.json', xlens(...args, '--workers', '1', '--shard', k).stdout),
    );
    expect(xlens('merge', ...shards).stdout).toBe(whole);
  });

  test('keeps its results when it is stopped', async () => {
    // The warning comes just before the work starts.
    const circuit = scratch('big.bench', randomBench(9, { flipFlops: 40, gates: 1500, outputs: 30 }));
    const args = ['--random', '3000', '--random-x', '1', '--engine', 'bdd', '--strategy', 'mot', '--workers', '1'];
    const child = spawn(process.execPath, [command, 'faults', circuit, ...args, '--json']);
    await once(child.stderr, 'data');
    setTimeout(() => child.kill('SIGINT'), 700);
    const [text, [status]] = await Promise.all([child.stdout.toArray(), once(child, 'exit')]);
    const { partial, summary } = JSON.parse(text.join(''));
    expect([status, partial, summary.lowerBound]).toEqual([130, true, true]);
    expect(summary.undecided).toBeGreaterThan(0);
  });
});

describe('xlens evaluate', () => {
  const evaluate = (text) => xlens('evaluate', ...divider, '--responses', scratch('chip.txt', text), '--json');

  test('gives the initial state that explains a response, or the frame that rules it out', () => {
    const [good, bad] = [evaluate('# half lamp\n1 0\n0 X\n1 0\n'), evaluate('00\n10\n10\n')];
    expect([good.status, JSON.parse(good.stdout).tests]).toEqual([0, [{ verdict: 'explained', init: '1', nodes: 1 }]]);
    expect([bad.status, JSON.parse(bad.stdout)]).toEqual([
      1,
      { verdict: 'faulty', tests: [{ verdict: 'faulty', frame: 3 }] },
    ]);
  });

  test('says where a response file is wrong', () => {
    expect(evaluate('00\n\n1z\n00\n').stderr).toMatch(/chip.txt:3: "z" is not 0, 1 or X/);
  });
});
