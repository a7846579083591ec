import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { finish } from '../../../src/analyses/analysis.ts';
import { countBits } from '../../../src/analyses/atpg/bits.ts';
import { generateTests } from '../../../src/analyses/atpg/generate.ts';
import { Random } from '../../../src/base/random.ts';
import { allFaults, findFaults } from '../../../src/circuit/faults.ts';
import { X } from '../../../src/circuit/test.ts';
import { bench, randomBench, seeds } from '../../support/circuits.ts';
import { detectedBy, randomProblem } from './reference.ts';

const rowsOf = (test) => [test.init, ...test.frames];
const cellsOf = (test) => rowsOf(test).flatMap((row, r) => Array.from(row, (bit, column) => ({ r, column, bit })));
const textOf = (test) => rowsOf(test).map((row) => Array.from(row, (bit) => '01X'[bit]).join(''));

function changed(test, cells) {
  const [init, ...frames] = rowsOf(test).map((row) => row.slice());
  for (const { r, column, bit } of cells) [init, ...frames][r][column] = bit;
  return { init, frames, names: [] };
}

/** Holds each cube to enumeration, and gives how many bits were freed. */
function check({ netlist, access }, engine, frames, seed) {
  const options = { access, engine, frames, faults: new Random(seed).sample(allFaults(netlist), 10) };
  const full = finish(generateTests(netlist, options));
  const { verdicts, tests } = finish(generateTests(netlist, { ...options, cubes: true }));
  expect(verdicts).toEqual(full.verdicts);
  let freed = 0;
  for (const [index, cube] of tests.entries()) {
    const faults = options.faults.filter((_, i) => verdicts[i].test === index);
    const detects = (test, logic, some) => detectedBy(netlist, access.scan, test, logic, some).length === some.length;
    const open = cellsOf(full.tests[index]).filter(({ r, column, bit }) => rowsOf(cube)[r][column] !== bit);
    expect(
      changed(
        full.tests[index],
        open.map((cell) => ({ ...cell, bit: X })),
      ),
    ).toEqual(cube);
    for (let filling = 0; filling < 2 ** open.length; filling++) {
      const filled = changed(
        cube,
        open.map((cell, i) => ({ ...cell, bit: (filling >> i) & 1 })),
      );
      expect(detects(filled, engine, faults)).toBe(true);
    }
    const plain = detectedBy(netlist, access.scan, full.tests[index], 'ternary', faults);
    const suffices = (test) => detects(test, 'ternary', plain) && detects(test, engine, faults);
    expect(suffices(cube)).toBe(true);
    for (const cell of cellsOf(cube).filter(({ bit }) => bit < X))
      expect(suffices(changed(cube, [{ ...cell, bit: X }]))).toBe(false);
    freed += open.length;
  }
  expect(countBits(netlist, access, tests).unspecified).toBe(freed);
  return freed;
}

describe.each(['ternary', 'exact'])('%s test cubes', (engine) => {
  it('detect their faults under every filling, and have no bit to spare', () => {
    let freed = 0;
    const property = (seed) => {
      const wide = bench(randomBench(seed, { inputs: 5, flipFlops: 2, gates: 20, outputs: 3 }));
      freed += check(randomProblem(seed), engine, 3, seed);
      freed += check({ netlist: wide, access: { xInputs: [0], scan: [0, 1] } }, engine, 1, seed);
    };
    fc.assert(fc.property(seeds, property), { numRuns: 30 });
    expect(freed).toBeGreaterThan(30);
  });
});

it('keeps the bits that make an X cancel, and frees the others', () => {
  const netlist = bench(
    'INPUT(u);INPUT(a);INPUT(e);INPUT(b);OUTPUT(y);OUTPUT(b);g = AND(u, e);m = XOR(a, u);y = XOR(m, g)',
  );
  const options = { access: { xInputs: [0], scan: [] }, engine: 'exact', frames: 1, cubes: true };
  const { tests } = finish(generateTests(netlist, { ...options, faults: findFaults(netlist, ['a/0']) }));
  expect(tests.map(textOf)).toEqual([['', 'X11X']]);
});
