import { describe, expect, test } from 'vitest';
import * as xlens from '../../../src/index.ts';
import { tool } from '../../support/environment.ts';
import { compareWithIcarus } from './icarus.mjs';

describe.skipIf(!tool('iverilog'))('generated Verilog', () => {
  test('agrees with Icarus', { timeout: 120_000 }, async () => {
    const { disagreements, known, unknown } = await compareWithIcarus(xlens, 5000, 100);
    expect(disagreements).toEqual([]);
    expect(known).toBeGreaterThan(5 * unknown);
    expect(unknown).toBeGreaterThan(0);
  });
});
