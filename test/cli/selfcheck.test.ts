import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratch, xlens, xlensJson } from '../support/cli.ts';
import { hasShared, shared, tool } from '../support/environment.ts';

test('selfcheck exits with 0, 1 or 2, and gives the input that corrupts data', () => {
  const rails = ['selfcheck', 'samples/two-rail-checker.bench', '--code', 'two-rail'];
  expect(xlens(...rails, '--input-code', 'two-rail')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Totally'),
  });
  expect(xlens(...rails)).toMatchObject({ status: 1, stdout: expect.stringContaining('leaves its code') });
  expect(xlens('selfcheck', 'samples/shared-gate.bench', '--code', 'two-rail').status).toBe(2);
  const { faultSecure, faults } = xlensJson('selfcheck', 'samples/shared-gate.bench', '--code', 'even-parity');
  expect(faultSecure).toBe(false);
  expect(faults['either/1'].corruption).toEqual({ input: '00', outputs: ['sum', 'parity'] });
});

test('--multiplicity finds that a stuck error output lets the next fault through', () => {
  const { grading, faults } = xlensJson(
    'selfcheck',
    'samples/unchecked-checker.bench',
    '--code',
    'checker:error',
    '--multiplicity',
    '3',
  );
  expect(grading.stronglyFaultSecure).toBe(false);
  expect(faults['error/0']).toMatchObject({ secure: true, selfTesting: false, criticalMultiplicity: 2 });
});

test.for(['bench', 'v'])('what parity writes as .%s passes selfcheck', (suffix) => {
  const output = scratch(`protected.${suffix}`);
  const { code, gatesAdded } = xlensJson('parity', 'samples/unprotected-adder.bench', '-o', output);
  expect(xlensJson('selfcheck', output, '--code', code).faultSecure).toBe(true);
  expect(xlensJson('info', output).gates).toBe(17 + gatesAdded);
});

test.skipIf(!hasShared() || !tool('berkeley-abc')).for(['c432', 'c880'])(
  'ABC proves that protection leaves the outputs of %s unchanged',
  (name) => {
    const [original, output] = [shared(`circuits/iscas85/${name}.bench`), scratch('protected.bench')];
    expect(xlensJson('parity', original, '-o', output).faultSecure).toBe(true);
    writeFileSync(output, readFileSync(output, 'utf8').replace(/^OUTPUT\(check[01]\)$/gm, ''));
    const abc = spawnSync(tool('berkeley-abc'), ['-c', `cec ${original} ${output}`], { encoding: 'utf8' });
    expect(abc.stdout).toContain('Networks are equivalent');
  },
);
