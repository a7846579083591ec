import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { restoreDocument } from '../../src/document/document.ts';
import { unpackFragment } from '../../src/document/link.ts';
import { scratch, xlens, xlensJson } from '../support/cli.ts';
import { root } from '../support/environment.ts';

test('--help lists every command, and the manual does too', () => {
  const { status, stdout } = xlens('--help');
  const manual = readFileSync(join(root, 'docs/reference/cli.md'), 'utf8');
  expect(status).toBe(0);
  for (const file of readdirSync(join(root, 'src/cli/commands'))) {
    expect(stdout).toMatch(new RegExp(`^  ${file.replace('.ts', '')} `, 'm'));
    expect(manual).toContain(`\`${file.replace('.ts', '')}`);
  }
});

test('info counts gates and faults', () => {
  expect(xlensJson('info', 'samples/multiplexer.bench')).toMatchObject({
    inputs: ['a', 's', 'b'],
    outputs: ['y'],
    flipFlops: [],
    gates: 4,
    faults: 18,
    collapsedFaults: 10,
  });
});

test('link prints a bare link that holds the circuit and patterns, and no folder of this machine', () => {
  const circuit = join(root, 'samples/arbiter.bench');
  const { stdout } = xlens('link', circuit, '--patterns', 'samples/arbiter.pat', '--base', 'https://x.example/a/#old');
  expect(stdout).toMatch(/^https:\/\/x\.example\/a\/#v1=\S+\n$/);
  expect(restoreDocument(unpackFragment(new URL(stdout).hash))).toMatchObject({
    circuit: { name: 'arbiter.bench', text: readFileSync(circuit, 'utf8') },
    stimulus: { sequences: [{ init: 'X', frames: ['11', '11', '10', '11'] }] },
    settings: { engine: 'exact' },
    view: { frame: 0 },
  });
});

test('practice writes files in which sim finds both kinds of X', () => {
  const stem = scratch('exam');
  xlens('practice', '--level', '2', '--seed', '5', '-o', stem);
  const { summary } = xlensJson('sim', `${stem}.bench`, '--patterns', `${stem}.pat`);
  expect(Math.min(summary.rex, summary.fex)).toBeGreaterThan(0);
});

test.for([
  ['# Only a comment.\n', /bad\.bench:1: .*no circuit/],
  ['INPUT(a)\ny = AND(a', /bad\.bench:2: /],
  ['INPUT(a)\n\ny = NADN(a, a)', /bad\.bench:3: .*NADN/],
  ['INPUT(a)\ny = NOT(a)\ny = BUF(a)', /bad\.bench:3: .*driven twice.*line 2/],
  ['INPUT(a)\nINPUT(b)\nOUTPUT(a)', /bad\.pat:2: .*1 value.*2 inputs/],
])('bad input exits with 2, and gives file, line and cause: %#', ([text, message]) => {
  const { status, stderr, stdout } = xlens('sim', scratch('bad.bench', text), '--patterns', scratch('bad.pat', '\n1'));
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(message);
});
