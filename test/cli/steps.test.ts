import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratch, xlens, xlensJson } from '../support/cli.ts';

const withPatterns = (id) => [`samples/${id}.bench`, '--patterns', `samples/${id}.pat`];

test.for([
  ['fex0', 'sim', ...withPatterns('paper-kochte'), '--engine', 'bdd', '--node-limit', '2', '--why', 'h'],
  ['mot', 'faults', ...withPatterns('paper-krieger'), '--fault', 'run/0'],
  ['3/8', 'probability', ...withPatterns('paper-burchard'), '--fault', 'read/1'],
  ['insecure', 'selfcheck', 'samples/shared-gate.bench', '--code', 'even-parity'],
  ['pass', 'verify', 'samples/paper-dehbashi.bench', '--point', 'safe'],
])('--steps ends in %s for %s', ([verdict, ...args]) => {
  const found = xlensJson(...args, '--steps');
  expect(found.verdict).toBe(verdict);
  expect(found.steps.length).toBeGreaterThan(3);
});

test('--draw-steps prints the steps, and draws each', () => {
  const file = scratch('erb.tex');
  const { stdout } = xlens(
    'atpg',
    'samples/paper-erb.bench',
    '--frames',
    '2',
    '--fault',
    'data/0',
    '--draw-steps',
    file,
  );
  expect(stdout).toMatch(/^Test generation, after Erb et al\..* 1\. .*defeats it.*is a test of 2 frames/s);
  const picture = readFileSync(file.replace('.tex', '-01.tex'), 'utf8');
  expect(picture).toContain('\\={D}');
  expect(picture).not.toContain('U+');
});

test('--steps asks for the fault that it is to follow', () => {
  expect(xlens('atpg', 'samples/paper-erb.bench', '--steps')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('name it with --fault'),
  });
});
