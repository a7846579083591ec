import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { writeBench } from '../../src/formats/bench/write.ts';
import { decodeFile } from '../../src/formats/decode.ts';
import { loadNetlist } from '../../src/formats/read.ts';
import { CIRCUIT_WRITERS } from '../../src/formats/write.ts';
import { bench } from '../support/circuits.ts';
import { scratch, xlens } from '../support/cli.ts';
import { behaviour, EVERY_SOURCE, load, SAMPLES } from './support.ts';

const through = async (suffix, netlist) =>
  loadNetlist(decodeFile(`out.${suffix}`, Buffer.from(await CIRCUIT_WRITERS[suffix].write(netlist))));

describe('what is written reads back the same', () => {
  test.each(Object.keys(SAMPLES))('%s as .bench', async (name) => {
    const netlist = await load(name, SAMPLES[name]);
    expect(behaviour(await through('bench', netlist), 0)).toEqual(behaviour(netlist, 0));
    expect(behaviour(await load('again.bench', writeBench(netlist)))).toEqual(behaviour(netlist));
  });

  test.each(Object.keys(SAMPLES))('%s as Verilog', async (name) => {
    const netlist = await load(name, SAMPLES[name].replaceAll('"odd name"', 'module'));
    const again = behaviour(await through('v', netlist), 0);
    // A register that is one bit of a bus of wires needs a name of its own.
    again.flipFlops = again.flipFlops.map((flipFlop) => flipFlop.replace(/\]_reg$/, ']'));
    expect(again).toEqual(behaviour(netlist, 0));
  });

  test.each(['blif', 'aag', 'aig'])('X sources become inputs in .%s', async (suffix) => {
    const netlist = bench(EVERY_SOURCE);
    const again = await through(suffix, netlist);
    expect([again.inputs.length, again.xSources]).toEqual([netlist.inputs.length + netlist.xSources.length, []]);
    expect(again.flipFlops.initial).toEqual(netlist.flipFlops.initial);
  });
});

describe('xlens convert', () => {
  test('writes by suffix, warns of what is lost, and prints .bench by default', () => {
    const [source, output] = [scratch('in.v', SAMPLES['netlist.v']), scratch('out.blif')];
    const written = xlens('convert', source, '-o', output);
    expect([written.status, written.stderr]).toEqual([0, expect.stringContaining('a further input for each X source')]);
    expect(readFileSync(output, 'utf8')).toMatch(/^\.model top\n/);
    expect(xlens('convert', source).stdout).toContain('INPUT(a[1])');
  });

  test('refuses a suffix that it does not know', () => {
    expect(xlens('convert', 'in.v', 'out.edif')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('.bench, .v, .blif'),
    });
  });
});
