import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readCircuit, simulate } from '../../src/index.ts';
import { root } from '../support/environment.ts';

const read = (file) => readFileSync(join(root, 'samples', file), 'utf8');

test.each([
  ['tri-state-bus', 'bus', 'rex rex 1 1'],
  ['tri-state-bus', 'taken', '0 0 1 0'],
  ['latch', 'q', 'rex 1 1 fex1 rex'],
  ['small-ram', 'q1', 'rex rex 1 fex1 rex'],
  ['small-ram', 'q0', 'rex rex 0 rex rex'],
  ['black-box', 'alarm', 'rex 1'],
])('%s shows on %s what its note says', async (id, net, classes) => {
  const { tests } = simulate(await readCircuit(read(`${id}.bench`)), read(`${id}.pat`));
  expect(tests.flatMap(({ frames }) => frames.map((frame) => frame[net])).join(' ')).toBe(classes);
});
