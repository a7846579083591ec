import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { command, scratch, xlens, xlensJson } from '../support/cli.ts';
import { hasShared, shared } from '../support/environment.ts';

const CIRCUIT = 'INPUT(e)\nINPUT(a)\nINPUT(b)\nOUTPUT(y)\nOUTPUT(z)\ny = AND(e, a, b)\nz = XOR(e, b)\n';
const small = (...flags) => ['probability', scratch('gate.bench', CIRCUIT), '--pattern', '0XX', ...flags];

describe('xlens probability', () => {
  it('gives the best test, and tells the two comparisons apart', () => {
    const chance = (...flags) => xlensJson(...small('--fault', 'e/1', ...flags)).faults['e/1'];
    expect(chance()).toMatchObject({ probability: '1/1', test: 1 });
    expect(chance('--compare', 'known')).toMatchObject({ probability: '1/4', value: 0.25 });
    expect(chance('--compare', 'known', '--pattern', '01X')).toMatchObject({ probability: '1/2', test: 2, tried: 2 });
  });

  it('prints the faults, the groups and the coverages for people', () => {
    const { stdout } = xlens(...small('--threshold', '0.25'));
    expect(stdout).toMatch(/e->y\/1 +1 +25% +1\/4\n/);
    expect(stdout).toMatch(/always +1\n +sometimes +1\n +never +0\n/);
    expect(stdout).toMatch(/full credit from 25% up +\d+\.\d\d%/);
  });

  it("writes a fault's CNF", () => {
    const path = scratch('fault.cnf');
    expect(xlens(...small('--fault', 'e->y/1', '--export', path)).status).toBe(0);
    expect(readFileSync(path, 'utf8')).toMatch(/^c t mc\n.*models \/ 2\^2\n.*\np cnf \d+ \d+\n/s);
  });

  it.each([
    [['--fault', 'ee/1'], 'Did you mean "e/1"?'],
    [['--export', 'out.cnf'], 'exactly one --fault'],
    [['--export', 'out.cnf', '--fault', 'e/1', '--export-test', '2'], 'beyond the 1 test'],
    [['--threshold', '90'], 'from 0 to 1'],
  ])('refuses %j', (flags, message) => {
    expect(xlens(...small(...flags))).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});

describe.skipIf(!hasShared())('xlens probability on benchmarks', () => {
  const c1908 = ['probability', shared('circuits/iscas85/c1908.bench'), '--random', '12', '--random-x', '24'];

  it('labels estimates, and gives the same on one worker and on three', () => {
    const [one, three] = ['1', '3'].map((workers) => xlensJson(...c1908, '--budget', '2', '--workers', workers));
    expect(three).toEqual(one);
    const estimated = Object.values(one.faults).filter((result) => result.estimate);
    expect(estimated.length).toBeGreaterThan(0);
    expect(estimated.length).toBe(one.summary.undecided);
    expect(estimated.some((result) => 'probability' in result)).toBe(false);
  });

  it('keeps the results so far on Ctrl-C, marked as partial', async () => {
    const long = [shared('circuits/itc99/b15.bench'), '--scan', 'all', '--random', '200', '--random-state-x', '400'];
    // The command's handler is the first for SIGINT, so this tells when there is something to interrupt.
    const hook = `process.on('newListener', (name) => name === 'SIGINT' && console.error('running'))`;
    const args = [
      '--import',
      `data:text/javascript,${hook}`,
      command,
      'probability',
      ...long,
      '--json',
      '--workers',
      '1',
    ];
    const child = spawn(process.execPath, args);
    const output = child.stdout.toArray();
    await once(child.stderr, 'data');
    setTimeout(() => child.kill('SIGINT'), 1000);
    expect(await once(child, 'exit')).toEqual([130, null]);
    const { partial, summary, faults } = JSON.parse(Buffer.concat(await output));
    expect(partial).toBe(true);
    const exact = Object.values(faults).filter((result) => result.probability);
    expect(summary.possiblyDetected - summary.undecided).toBe(exact.length);
  });
});
