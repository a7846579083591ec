// Links, lessons and pattern files mention the nets that xlens names, and list flip-flops by position. The fixtures
// hold what version 1 made of three designs, and are never edited: a later release may only add nets.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { namesOf, netsByName } from '../../../src/circuit/lookup.ts';
import { root } from '../../support/environment.ts';
import { load, trace } from '../support.ts';

const fixture = (name) => readFileSync(join(root, 'test', 'fixtures', 'v1-rtl', name), 'utf8');

describe.each(['operators.v', 'processes.v', 'hierarchy.sv'])('%s', async (name) => {
  const { inputs, flipFlops, patterns, nets } = JSON.parse(fixture(name.replace(/\.s?v$/, '.json')));
  const netlist = await load(name, fixture(name));

  test('has its inputs and flip-flops in the order of version 1', () => {
    expect(namesOf(netlist, netlist.inputs)).toEqual(inputs);
    expect(netlist.flipFlops.names).toEqual(flipFlops);
  });

  test('has every net of version 1, and each name still stands for the same values', () => {
    const names = Object.keys(nets);
    expect(names.filter((net) => !netsByName(netlist).has(net))).toEqual([]);
    const frames = trace(netlist, patterns, names).split(' ');
    expect(Object.fromEntries(names.map((net, at) => [net, frames.map((frame) => frame[at]).join('')]))).toEqual(nets);
  });
});
