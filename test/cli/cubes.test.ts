import { expect, it } from 'vitest';
import { xlens, xlensJson } from '../support/cli.ts';

it('evaluates a typed function by each method, and lists its tables', () => {
  const { y } = xlensJson('cubes', '--expression', "y = as' + bs", '--pattern', '11X', '--tables').outputs;
  expect(y).toMatchObject({
    variables: ['a', 'b', 's'],
    givenTerms: 2,
    primes: 3,
    onTerms: 2,
    offTerms: 2,
    minimum: true,
  });
  expect(y.values).toEqual([{ input: '11X', cover: 'X', completeSum: '1', bothCovers: '1', productOfSums: '1' }]);
  expect(y.tables.primes).toContain('11-');
});

it("takes a net's whole cone, or only its own cover", () => {
  const run = (...flags) =>
    xlensJson('cubes', 'samples/two-multiplexers.blif', '--nets', 'z', '--pattern', '1X1', ...flags);
  expect(run().outputs.z).toMatchObject({ variables: ['a', 's', 'b'], values: [{ bothCovers: '1' }] });
  expect(run('--block').outputs.z).toMatchObject({ variables: ['pick_a', 'pick_b'], values: [{ bothCovers: 'X' }] });
});

it('prints what it can, and then refuses a cover past the limit', () => {
  const { status, stdout, stderr } = xlens('cubes', '--expression', 'abc + def + ghi + jkl', '--max-cubes', '80');
  expect(stdout).toMatch(/^out +12 +4 +4 +4 +refused/m);
  expect([status, stderr]).toEqual([
    2,
    expect.stringContaining('the complement cannot be made within the limit of 80 cubes'),
  ]);
});

it('simulates exactly inside blocks, and not between them', () => {
  const { tests } = xlensJson('sim', 'samples/two-multiplexers.blif', '--pattern', '1X1', '--engine', 'cubes');
  expect(tests[0].frames[0]).toMatchObject({ y: 'fex1', pick_a: 'rex', z: 'pex' });
});
