import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/base/random.ts';
import { allFaults, faultName, faultNamed } from '../../src/circuit/faults.ts';
import { canBeMarked, withXSources } from '../../src/circuit/graph.ts';
import { findNet, namesOf } from '../../src/circuit/lookup.ts';
import { bindTest } from '../../src/circuit/test.ts';
import { writeBench } from '../../src/formats/bench/write.ts';
import { writeVerilog } from '../../src/formats/verilog/write.ts';
import { CIRCUIT_WRITERS } from '../../src/formats/write.ts';
import { load, trace } from '../formats/support.ts';
import { bench } from '../support/circuits.ts';
import { scratch } from '../support/cli.ts';
import { tool } from '../support/environment.ts';
import { simulate } from '../support/reference.ts';
import { benchOf, COLUMNS, randomNetwork, randomRows, testbenchOf } from './clock-networks.ts';

const RUNS = Number(process.env.XLENS_RUNS ?? 24);

function cases(mode, count = RUNS) {
  return Array.from({ length: count }, (_, seed) => {
    const bits = randomNetwork(seed + 1, mode);
    return { seed, bits, text: benchOf(bits), rows: randomRows(seed, 20) };
  });
}

function responses(netlist, rows, faults = []) {
  const columns = namesOf(netlist, netlist.inputs).map((name) => ['clk', ...COLUMNS].indexOf(name));
  const frames = rows.map((row) => Int32Array.from(columns, (column) => row[column]));
  return simulate(netlist, bindTest(netlist, { frames, names: [] }), undefined, faults).map((values) =>
    Array.from(netlist.outputPins, (node) => '01X'[values[node]]).join(''),
  );
}

describe.for(['cycle', 'edges'])('random clock networks under %s', (clocks) => {
  test.skipIf(!tool('iverilog'))('do what they do in Icarus', async () => {
    const all = cases(clocks);
    const file = scratch(
      'networks.v',
      all.map(({ seed, bits, rows }) => testbenchOf(`m${seed}`, bits, rows, clocks)).join(''),
    );
    execFileSync('iverilog', ['-o', `${file}.out`, file]);
    const lines = execFileSync('vvp', [`${file}.out`], { encoding: 'utf8' }).split('\n');
    for (const { seed, text, rows } of all) {
      const expected = lines.filter((line) => line.startsWith(`m${seed} `)).map((line) => line.split(' ')[1]);
      expect(responses(await load('t.bench', text, { clocks }), rows), `${text}\n${rows.join(' ')}`).toEqual(expected);
    }
  });

  test('are written, and read again, with the same behaviour', async () => {
    for (const { text, rows } of cases(clocks, RUNS / 2)) {
      const netlist = await load('t.bench', text, { clocks });
      const copies = [
        await load('t.bench', writeBench(netlist, true), { clocks }),
        await load('t.blif', await CIRCUIT_WRITERS.blif.write(netlist)),
        await load('t.aag', Buffer.from(await CIRCUIT_WRITERS.aag.write(netlist)).toString()),
        await load('t.v', writeVerilog(netlist), { clocks }),
      ];
      for (const [i, copy] of copies.entries())
        expect(responses(copy, rows), `${i} ${text}`).toEqual(responses(netlist, rows));
    }
  });

  test('with a fault act as if the file had a constant there', async () => {
    for (const { seed, text, rows } of cases(clocks)) {
      const netlist = await load('t.bench', text, { clocks });
      for (const fault of new Random(seed).sample([...allFaults(netlist)], 4)) {
        const name = faultName(netlist, fault);
        expect(faultNamed(netlist, name)).toEqual(fault);
        const [, net, reader, pin, value] = /^(\w+)(?:->([\w()]+)(#\d)?)?\/([01])$/.exec(name);
        if (pin || reader === '(out)') continue;
        const reads = new RegExp(`(?<=[(,=] ?)${net}(?=[,)])`, 'g');
        const lines = text.split('\n').map((line) => {
          const [output] = line.split(' ');
          if (line.startsWith('OUTPUT') && !reader) return line.replace(reads, 'stuck');
          return line.includes(' = ') && (!reader || output === reader) ? line.replace(reads, 'stuck') : line;
        });
        const faulty = await load('t.bench', `${lines.join('\n')}\nstuck = ${value}`, { clocks });
        expect(responses(netlist, rows, [fault]), `${name}\n${text}`).toEqual(responses(faulty, rows));
      }
    }
  });
});

const verilog = (text, clocks) => load('t.v', text, { clocks });

describe('clocks as signals', () => {
  test('one plain clock leaves no trace in the netlist', async () => {
    const netlist = await verilog('module m (input clk, d, output reg q); always @(negedge clk) q <= d; endmodule');
    expect([netlist.lowering, netlist.size, netlist.clocks]).toEqual([undefined, 4, ['clk']]);
    expect(netlist.clocking).toEqual({ mode: 'cycle', inputs: ['clk'], falling: ['clk'] });
  });

  test('a decade counter resets itself', () => {
    const stage = (i) => `q${i} = TFF(vdd, clock=${i ? `q${i - 1}` : 'c'}, edge=falling, reset=ten, init=0)`;
    const netlist = bench(`CLOCK(c);OUTPUT(q3, q2, q1, q0);ten = AND(q3, q1);${[0, 1, 2, 3].map(stage).join(';')}`);
    const counts = trace(netlist, Array(12).fill('-').join(';')).split(' ');
    expect(counts.map((count) => Number.parseInt(count, 2))).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 1]);
  });

  test('a counter may stop its own clock', () => {
    const netlist = bench(`CLOCK(c);OUTPUT(b, a);full = AND(a, b);g = OR(c, full)
      a = TFF(vdd, clock=g, init=0);b = TFF(a, clock=g, init=0)`);
    expect(trace(netlist, '-;-;-;-;-;-')).toBe('00 01 10 11 11 11');
  });

  test('an X that nothing triggers does not count as an oscillation', () => {
    const bits = Array.from({ length: 300 }, (_, i) => `x${i} = DFF(x${i}, clock=g)`).join(';');
    const all = Array.from({ length: 300 }, (_, i) => `x${i}`);
    const netlist = bench(
      `CLOCK(c);OUTPUT(q);q = TFF(vdd, clock=g, init=0);on = OR(vdd, q, ${all});g = AND(c, on);${bits}`,
    );
    expect(trace(netlist, '-;-;-')).toBe('0 1 0');
  });

  test('flip-flops that keep triggering each other oscillate', () => {
    const netlist = bench('INPUT(go);OUTPUT(q);low = NOT(q);s = AND(go, low);q = DFF(q, set=s, reset=q, init=0)');
    expect(trace(netlist, '0;1')).toBe('0 X');
  });

  test('J sets and K resets a JK flip-flop, even from an unknown state, and both toggle it', () => {
    const netlist = bench('INPUT(j, k);OUTPUT(q, qn);q, qn = JKFF(j, k)');
    expect(trace(netlist, '10;00;11;11;01;00')).toBe('XX 10 10 01 10 01');
  });

  test('a latch that is open across the tick takes the new value of a flip-flop', () => {
    const netlist = bench('INPUT(d, e);OUTPUT(l);q = DFF(d, init=0);l = LATCH(q, e)');
    expect(trace(netlist, '11;00')).toBe('0 1');
  });

  test('a memory is written on the edges of its own clock', async () => {
    const text =
      'CLOCK(c)\nINPUT(d)\nOUTPUT(y)\nh = TFF(vdd, clock=c, init=0)\ny = RAM(addr=gnd, data=d, write=vdd, clock=h)';
    for (const netlist of [bench(text), bench(writeBench(bench(text))), await verilog(writeVerilog(bench(text)))])
      expect(trace(netlist, '1;0;0;1;1')).toBe('X 1 1 0 0');
  });

  test('a clock gate holds its enable while the clock is high, and adds no flip-flop to the tests', async () => {
    const text =
      'module m (input clk, e, d, output q); CLKGATE_X1 c (.CK(clk), .E(e), .GCK(g)); DFF_X1 f (.CK(g), .D(d), .Q(q)); endmodule';
    const netlist = await verilog(text, 'edges');
    expect(netlist.flipFlops.names).toEqual(['q']);
    expect(trace(netlist, 'init 0;001;101;111;011;111')).toBe('0 0 0 0 1');
  });

  test('a clock that also feeds logic keeps its column, which does not stop the flip-flops', async () => {
    const netlist = await verilog(`module m (input clk, d, output reg a, output reg b, output y);
      always @(posedge clk) a <= d; always @(negedge clk) b <= a; assign y = clk; endmodule`);
    expect(trace(netlist, '11;00;10')).toBe('XX1 110 001');
  });

  test('a marked net is cut in all its copies, and one on the way to a clock pin is left alone', () => {
    const netlist = bench(
      'CLOCK(c);INPUT(d);OUTPUT(q);p = DFF(d, clock=c);n = NOT(p);h = TFF(vdd, clock=c, init=0);q = DFF(n, clock=h)',
    );
    expect(trace(netlist, '0;0')).toBe('X 1');
    expect(trace(withXSources(netlist, [findNet(netlist, 'n')]), '0;0')).toBe('X X');
    expect(['c', 'h', 'p'].map((net) => canBeMarked(netlist, findNet(netlist, net)))).toEqual([false, false, true]);
  });
});
