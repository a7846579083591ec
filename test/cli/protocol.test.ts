import { expect, it } from 'vitest';
import { xlens, xlensJson } from '../support/cli.ts';

const sample = (circuit, patterns = circuit) => [`samples/${circuit}.bench`, '--patterns', `samples/${patterns}.pat`];

it('prints the map of a good protocol', () => {
  const { status, stdout } = xlens('protocol', ...sample('embedded-ram'));
  expect(status).toBe(0);
  expect(stdout).toContain('mem[1][0]  holds ~d: d0 in frame 2, inverted');
});

it('exits with 1 on a broken one, and says what is wrong with each cell', () => {
  const { status, stdout } = xlens('protocol', ...sample('embedded-ram', 'broken-protocol'));
  expect(status).toBe(1);
  expect(stdout).toContain('The protocol fails: 1 cell is constant, 2 cells are duplicates and 2 cells are X.');
});

it('reads a scan chain out', () => {
  const { cells } = xlensJson('protocol', ...sample('scan-chain'), '--check', 'readout');
  expect(cells.q0).toEqual({ status: 'ok', value: '~q0', output: 'q2', frame: 3, inverted: true });
});

it('verifies the recirculating latch by the refined rules, and by the simple ones only with the exact engine', () => {
  const hold = (...flags) => xlensJson('protocol', ...sample('recirculating-latch'), '--check', 'hold', ...flags);
  expect(hold('--frames', '20')).toMatchObject({ byRules: 'pass', verdict: 'pass', frames: 20 });
  expect(hold('--rules', 'simple')).toMatchObject({ byRules: 'fail', verdict: 'pass' });
  expect(hold('--rules', 'simple', '--no-exact')).toMatchObject({ byRules: 'fail', verdict: 'undecided' });
});
