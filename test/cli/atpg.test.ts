import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { merge } from '../../src/cli/commands/atpg.ts';
import { randomBench } from '../support/circuits.ts';
import { command, scratch, xlens, xlensJson } from '../support/cli.ts';
import { hasShared, shared } from '../support/environment.ts';

const small = () => scratch('small.bench', randomBench(7, { inputs: 6, flipFlops: 4, gates: 20, outputs: 4 }));
const PARTIAL_SCAN = ['--frames', '3', '--x-inputs', 'i0', '--scan', 'q0,q1'];

describe('xlens atpg', () => {
  it('writes tests that keep X on the X sources and detect what it says', () => {
    const [file, patterns] = [small(), scratch('tests.pat')];
    const { summary } = xlensJson('atpg', file, ...PARTIAL_SCAN, '-o', patterns);
    expect(readFileSync(patterns, 'utf8')).toContain('\n#! flip-flops q0 q1 q2 q3\n#! scan q0 q1\n');
    const lines = readFileSync(patterns, 'utf8').trim().split('\n').slice(3);
    expect(lines.filter((line) => !/^(init [01]{2}XX|X[01]{5})$/.test(line))).toEqual([]);
    expect(lines.filter((line) => line.startsWith('init'))).toHaveLength(summary.tests);
    expect(xlensJson('faults', file, '--patterns', patterns, '--scan', 'q0,q1').summary.detected).toBe(
      summary.detected,
    );
  });

  it('writes test cubes that detect as much, and merges those of shards', () => {
    const [file, patterns] = [small(), scratch('cubes.pat')];
    const { summary, bits, cubes } = xlensJson('atpg', file, ...PARTIAL_SCAN, '--cubes', '-o', patterns);
    const rows = cubes.flatMap(({ init, frames }) => [`init ${init}`, ...frames]);
    expect(readFileSync(patterns, 'utf8').trim().split('\n').slice(3)).toEqual(rows);
    expect(rows.join('').match(/[01]/g)).toHaveLength(bits.specified);
    expect(bits.unspecified).toBeGreaterThan(0);
    const simulated = xlensJson('faults', file, '--patterns', patterns, '--scan', 'q0,q1');
    expect(simulated.summary.detected).toBe(summary.detected);
    const merged = merge(
      ['1/2', '2/2'].map((shard) => xlensJson('atpg', file, ...PARTIAL_SCAN, '--cubes', '--shard', shard)),
    );
    expect(merged.cubes.flatMap(({ faults }) => faults)).toHaveLength(summary.detected);
  });

  it('merges shards into the verdicts of a whole run', () => {
    const file = small();
    const parts = ['1/2', '2/2'].map((shard) => xlensJson('atpg', file, ...PARTIAL_SCAN, '--shard', shard));
    expect(Object.entries(merge(parts).faults)).toEqual(
      Object.entries(xlensJson('atpg', file, ...PARTIAL_SCAN).faults),
    );
  });

  it('chooses scan flip-flops and X sources by a seeded percentage', () => {
    const { scan, xInputs } = xlensJson('atpg', small(), '--scan-percent', '50', '--x-percent', '25');
    expect(xInputs.length + (2 - scan.length)).toBe(2);
  });

  it("writes Atalanta's format, with the responses", () => {
    const file = scratch('and.bench', 'INPUT(a)\nOUTPUT(y)\nq = DFF(a)\ny = AND(a, q)');
    const output = scratch('and.test');
    xlens('atpg', file, '--scan', 'all', '-o', output);
    const text = readFileSync(output, 'utf8');
    expect(text).toMatch(/inputs :\n {2}a q\n[^:]*outputs:\n {2}y q\.D\n/);
    expect([...text.matchAll(/^ +\d+: (.*)$/gm)].map((match) => match[1]).sort()).toEqual(['01 00', '10 01', '11 11']);
  });

  it('says why a fault is untestable, and exports its formula', () => {
    const args = [
      'atpg',
      'samples/through-the-fault.bench',
      '--frames',
      '2',
      '--x-inputs',
      'noise',
      '--fault',
      'noise/1',
    ];
    expect(xlens(...args).stdout).toMatch(/noise\/1 +untestable: it sits on an X source/);
    const formula = scratch('fault.qdimacs');
    xlens(...args, '--export', formula);
    expect(readFileSync(formula, 'utf8')).toMatch(/^p cnf \d+ \d+\ne [\d ]+\na /m);
  });

  it.each([
    [['--x-inputs', 'q0'], 'There is no input "q0"'],
    [['--export', 'f.qdimacs'], 'name it with --fault'],
    [['-o', 'tests.test'], 'one frame with full scan'],
  ])('refuses %j', (args, message) => {
    expect(xlens('atpg', small(), ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });

  describe.skipIf(!hasShared())('on benchmarks', () => {
    it('writes the same tests with one worker as with two', () => {
      const testsWith = (workers) => {
        const output = scratch('tests.pat');
        xlens('atpg', shared('circuits/iscas85/c2670.bench'), '--x-percent', '1', '--workers', workers, '-o', output);
        return readFileSync(output, 'utf8');
      };
      expect(testsWith('2')).toBe(testsWith('1'));
    });

    it('prints what it has on Ctrl-C', async () => {
      // The listener for Ctrl-C is there as soon as the job runs; this hook presses the keys shortly after.
      const hook = `data:text/javascript,process.on('newListener', (event) => event === 'SIGINT' && setTimeout(() => process.kill(process.pid, 'SIGINT'), 300))`;
      const args = [
        '--import',
        hook,
        command,
        'atpg',
        shared('circuits/iscas89/s5378.bench'),
        '--frames',
        '40',
        '--json',
      ];
      const child = spawn(process.execPath, args);
      const [output, [status]] = await Promise.all([child.stdout.toArray(), once(child, 'close')]);
      const { partial, summary } = JSON.parse(output.join(''));
      expect({ status, partial }).toEqual({ status: 130, partial: true });
      expect(summary.aborted).toBeGreaterThan(0);
    });
  });
});
