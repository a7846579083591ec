// Every writer, on random circuits with clocks, push buttons, loops, latches and memories.
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/base/random.ts';
import { CIRCUIT_WRITERS } from '../../src/formats/write.ts';
import { readCircuit, simulate } from '../../src/index.ts';
import { cases, tool } from '../support/environment.ts';
import { load, trace } from './support.ts';
import { runIcarus } from './verilog/icarus.mjs';

const FRAMES = 24;

function randomCircuit(seed) {
  const random = new Random(seed);
  const oneIn = (count) => random.below(count) === 0;
  const hasClock = !oneIn(5);
  const lines = [
    ...(hasClock ? ['CLOCK(c)'] : []),
    ...(hasClock && oneIn(5) ? ['INPUT(c)'] : []),
    'INPUT(button, "a b", d)',
  ];
  const nets = ['button', '"a b"', 'd'];
  const clocks = [...(hasClock ? ['c', 'c', 'c'] : []), 'button'];
  const any = () => random.pick(nets);
  const maybe = (count, text) => (oneIn(count) ? `, ${text}` : '');
  const clock = () => `, clock=${random.pick(clocks)}${maybe(3, 'edge=falling')}`;
  const start = () => (oneIn(5) ? '' : `, init=${random.below(2)}`);
  const makers = [
    (n) => `${n} = ${random.pick(['AND', 'NOR', 'XOR'])}(${any()}, ${any()})`,
    (n) => {
      const net = `${n} = AND(${random.pick(clocks)}, ${any()})`;
      clocks.push(n);
      return net;
    },
    (n) => `${n} = DFF(${any()}${hasClock && oneIn(4) ? '' : clock()}${start()})`,
    (n) => {
      const controls = ['enable', 'reset', 'set'].map((key) =>
        maybe(2, `${key}=${oneIn(8) ? random.pick(clocks) : any()}`),
      );
      return `${n} = DFF(${oneIn(8) ? random.pick(clocks) : any()}${clock()}${controls.join('')}${start()})`;
    },
    (n) => {
      const toggle = `${n} = TFF(${any()}${clock()}, init=0)`;
      clocks.push(n);
      return toggle;
    },
    (n) =>
      `${n} = LATCH(${any()}, ${oneIn(2) ? random.pick(clocks) : any()}${maybe(3, `reset=${any()}`)}${maybe(4, `set=${any()}`)}${start()})`,
    (n) => `${n} = NAND(${any()}, ${n}_n)\n${n}_n = NAND(${any()}, ${n})`,
    (n) => {
      const port = () =>
        `addr=${any()} ${any()}, data=${any()} ${any()}, write=${any()}${oneIn(3) ? ` ${any()}` : ''}${clock()}`;
      const ports = (oneIn(3) ? [port(), port()] : [port()]).map((text) =>
        text.includes('edge') ? text : `${text}, edge=rising`,
      );
      return `${n}, ${n}_low = RAM(${ports.join(', ')}, read=${any()} ${any()}, init=00 01 1X 10)\nOUTPUT(${n}_low)`;
    },
    (n) => `${n} = ROM(addr=${any()} ${any()}, init=0 1 1 0)`,
    (n) => `${n} = TRI(${any()}, ${any()}, pull=1)`,
  ];
  for (let at = 0, count = 2 + random.below(4); at < count; at++) {
    lines.push(random.pick(makers)(`n${at}`), `OUTPUT(n${at})`);
    nets.push(`n${at}`);
  }
  // One input changes at a time.
  const row = new Map(['c', 'button', 'a b', 'd'].map((name) => [name, 0]));
  const frames = Array.from({ length: FRAMES }, () => {
    const name = random.pick([...row.keys()]);
    return new Map(row.set(name, 1 - row.get(name)));
  });
  return { text: lines.join('\n'), frames };
}

/** 0 or 1 where the exact engine knows it. An input that stands for an X source is 0. */
function outputsOf(circuit, frames) {
  const rows = frames.map((row) => circuit.inputs.map((name) => row.get(name.replace('a_b', 'a b')) ?? 0).join(''));
  return simulate(circuit, rows.join('\n'))
    .tests.flatMap((one) => one.frames)
    .map((frame) => circuit.outputs.map((name) => /[01]$/.exec(frame[name])?.[0] ?? 'X').join(''))
    .join(' ');
}

/** `theirs`, with an X wherever `ours` has one. */
const whereKnown = (ours, theirs) => [...theirs].map((bit, at) => (ours[at] === 'X' ? 'X' : bit)).join('');

describe.each(['cycle', 'edges'])('under --clocks %s', (clocks) => {
  test('each format reads back with the same outputs', { timeout: 120_000 }, async () => {
    for (let seed = 0; seed < cases(10, 50); seed++) {
      const { text, frames } = randomCircuit(seed);
      const [netlist, circuit] = [
        await load('t.bench', text, { clocks }),
        await readCircuit(text, { name: 't.bench', clocks }),
      ];
      const expected = outputsOf(circuit, frames);
      for (const [suffix, { write, keepsXSources }] of Object.entries(CIRCUIT_WRITERS)) {
        const again = await readCircuit(await write(netlist), {
          name: `out.${suffix}`,
          clocks: keepsXSources ? clocks : 'cycle',
        });
        const [got, message] = [outputsOf(again, frames), `seed ${seed} as .${suffix}\n${text}`];
        if (keepsXSources) expect.soft([again.inputs.length, got], message).toEqual([circuit.inputs.length, expected]);
        else expect.soft(whereKnown(expected, got), message).toBe(expected);
      }
    }
  });
});

test.skipIf(!tool('iverilog'))('Icarus runs the Verilog of a RAM, a push button, and a set under a reset', async () => {
  const text = `CLOCK(c)\nINPUT(button, r, d)\nOUTPUT(m, q, k, s)
    m = RAM(addr=r, data=d, write=vdd, clock=c, init=0 0)
    q = DFF(m, clock=c, init=0)
    k = DFF(d, clock=button, reset=button, init=1)
    s = DFF(d, clock=c, reset=r, set=button, init=0)`;
  const rows = '0000 0001 1001 0001 1001 0011 0111 0101 0001 0000 1000 0000 1000'.split(' ');
  const netlist = await load('t.bench', text, { clocks: 'edges' });
  const steps = rows.map((row) => `i = 'b${row}; #1 $display("%b", o);`).join(' ');
  const bench = `module tb; reg [0:3] i; wire [0:3] o; t dut (i[0], i[1], i[2], i[3], o[0], o[1], o[2], o[3]); initial begin ${steps} end endmodule`;
  const printed = runIcarus(`${await CIRCUIT_WRITERS.v.write(netlist)}\n${bench}`);
  expect(printed.join(' ').trim()).toBe(trace(netlist, rows.join(';')));
});
