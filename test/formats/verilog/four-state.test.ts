import { describe, expect, test } from 'vitest';
import * as xlens from '../../../src/index.ts';
import { cases, tool } from '../../support/environment.ts';
import { compareFourStates } from './four-state.mjs';

describe.skipIf(!tool('iverilog'))('the verilog engine on generated modules', () => {
  test('shows what Icarus shows, x for x', { timeout: 120_000 }, async () => {
    const { disagreements, bits, unknown, unlikeTernary } = await compareFourStates(xlens, 7000, cases(30, 100));
    expect(disagreements).toEqual([]);
    expect(unknown).toBeGreaterThan(bits / 20);
    expect(unlikeTernary).toBeGreaterThan(bits / 50);
  });
});
