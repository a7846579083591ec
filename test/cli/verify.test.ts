import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { randomBench } from '../support/circuits.ts';
import { command, scratch, xlens, xlensJson } from '../support/cli.ts';
import { tool } from '../support/environment.ts';

const MISR = 'samples/misr.bench';

describe('xlens verify', () => {
  it('prints both meanings, a trace and a cure, and the cured netlist passes', () => {
    const cured = scratch('cured.v');
    const { status, stdout } = xlens('verify', MISR, '--trace', 'm0', '--suggest', '-o', cured);
    expect(status).toBe(1);
    expect(stdout).toMatch(/m2 +fail\(4\) +fail\(4\) +adc\n/);
    expect(stdout).toMatch(/echo +fail\(1\) +pass +false alarm; key\n/);
    expect(stdout).toMatch(/frame 1 +[01]{2}1X +X on adc r0 d0\n/);
    expect(stdout).toContain('Every point passes with --isolate adc=0');
    expect(xlens('verify', cured, '--constrain', 'test_mode=1').status).toBe(0);
  });

  it('takes a set-up file, constraints, waivers and isolations', () => {
    const circuit = scratch(
      'c.bench',
      'INPUT(run)\nINPUT(x)\nOUTPUT(q)\nOUTPUT(y)\nd = AND(run, q)\nq = DFF(d)\ny = OR(x, u)',
    );
    const setUp = ['--setup', scratch('reset.pat', 'inputs x run\n00'), '--x-inputs', 'x'];
    const { points, sources } = xlensJson('verify', circuit, ...setUp, '--waive', 'u', '--engine', 'exact');
    expect(points).toEqual({ q: { verdict: 'pass' }, y: { verdict: 'fail', frame: 2, sources: ['x'] } });
    expect(sources.x).toEqual({ kind: 'input', waived: false });
    expect(xlens('verify', circuit, ...setUp, '--isolate', 'x=1').status).toBe(0);
  });

  it('isolates the inputs of a register, which keeps an X out of it', () => {
    const circuit = scratch('trim.bench', 'OUTPUT(trim)\nadc = BLACKBOX()\ntrim = DFF(adc)');
    expect(xlens('verify', circuit, '--waive', 'trim').status).toBe(1);
    expect(xlens('verify', circuit, '--waive', 'trim', '--isolate-inputs', 'trim').status).toBe(0);
  });

  it.each([
    [['--isolate-inputs', 'adc'], /inputs of "adc" cannot be isolated/],
    [['--constrain', 'sens=0'], /no such net. Did you mean "sense"/],
    [['--constrain', 'a=0', '--x-inputs', 'a'], /also made an X source/],
    [['--init', '01'], /--init 01: .*4 flip-flops/],
  ])('refuses %j', (flags, message) => {
    expect(xlens('verify', MISR, ...flags)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });

  it('gives the same result with any number of workers or shards', () => {
    const circuit = scratch('wide.bench', randomBench(3, { inputs: 8, flipFlops: 12, gates: 200, outputs: 190 }));
    const args = ['verify', circuit, '--init', '0', '--x-inputs', 'i0,i1', '--budget', '2', '--engine', 'exact'];
    const whole = xlensJson(...args, '--workers', '1');
    expect(Math.min(whole.summary.fail, whole.summary.pass + whole.summary.explored)).toBeGreaterThan(0);
    const parts = ['1/2', '2/2'].map((shard) => xlensJson(...args, '--workers', '3', '--shard', shard));
    expect(parts.map(({ summary }) => summary.fail > 0)).toEqual([true, true]);
    const merged = xlens('merge', ...parts.map((part) => scratch('part.json', JSON.stringify(part))));
    expect([merged.status, merged.stdout.trim()]).toEqual([1, JSON.stringify(whole)]);
  });

  it('prints what it has after Ctrl-C', async () => {
    // A 40-bit counter lets the X out when it is full, which no search reaches.
    const bits = Array.from(
      { length: 40 },
      (_, i) => `q${i} = DFF(s${i}, init=0)\ns${i} = XOR(q${i}, c${i})\nc${i + 1} = AND(c${i}, q${i})`,
    );
    const circuit = scratch('slow.bench', `INPUT(c0)\nOUTPUT(y)\nOUTPUT(q0)\ny = AND(c40, u)\n${bits.join('\n')}`);
    const child = spawn(process.execPath, [command, 'verify', circuit, '--budget', '2000000000', '--json']);
    const output = child.stdout.toArray();
    await once(child.stderr, 'data');
    setTimeout(() => child.kill('SIGINT'), 2000);
    expect((await once(child, 'exit'))[0]).toBe(130);
    const { partial, points } = JSON.parse((await output).join(''));
    expect([partial, points.q0.verdict, points.y.verdict]).toEqual([true, 'pass', 'explored']);
  });

  it.skipIf(!tool('berkeley-abc')).each([
    ['ternary', 4],
    ['exact', 3],
  ])('exports a %s problem on which ABC agrees', (engine, failing) => {
    const aiger = scratch('problem.aig');
    expect(xlens('verify', MISR, '--engine', engine, '--aiger', aiger).status).toBe(0);
    expect(readFileSync(aiger, 'latin1')).toContain('o3 echo$fails');
    const { stdout } = spawnSync('berkeley-abc', ['-c', `read ${aiger}; pdr -a`], { encoding: 'utf8' });
    expect(stdout).toContain(`Proved = ${4 - failing}. Disproved = ${failing}. Undecided = 0.`);
  });
});
