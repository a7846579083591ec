import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { finish } from '../../../src/analyses/analysis.ts';
import { isolate } from '../../../src/analyses/verify/advice/isolate.ts';
import { problemFor } from '../../../src/analyses/verify/problem.ts';
import { verify } from '../../../src/analyses/verify/verify.ts';
import { writeBench } from '../../../src/formats/bench/write.ts';
import { readVerilog } from '../../../src/formats/verilog/read.ts';
import { bench, randomBench, seeds } from '../../support/circuits.ts';
import { settle } from '../../support/reference.ts';
import { firstFailures } from './search.ts';

/** One frame, from the inputs' and then the flip-flops' bits in `word`. An input that `netlist` lacks is `mode`. */
function step(netlist, { inputs, flipFlops }, word, mode) {
  const values = new Uint8Array(netlist.size);
  for (const [i, node] of netlist.inputs.entries()) values[node] = i < inputs.length ? (word >> i) & 1 : mode;
  const order = flipFlops.names.map((name) =>
    netlist.flipFlops.names.findIndex((own) => own.replace('_raw', '') === name),
  );
  const state = order.map((_, i) => (word >> (inputs.length + i)) & 1);
  for (const [i, bit] of order.entries()) values[netlist.flipFlops.state[bit]] = state[i];
  const settled = settle(netlist, values);
  const next = order.map((bit) => settled[netlist.flipFlops.next[bit]]);
  return { state, next, outputs: Array.from(netlist.outputPins, (pin) => settled[pin]) };
}

/** Under all inputs and states, `source` keeps its value in test mode, and nothing has changed outside it. */
function expectHeld(original, changed, source) {
  const { names } = original.flipFlops;
  const held = (bits) => bits.filter((_, i) => names[i] === source || names[i].startsWith(`${source}[`));
  expect(held(names)).not.toEqual([]);
  const words = [...Array(2 ** (original.inputs.length + names.length)).keys()];
  for (const netlist of [changed, bench(writeBench(changed))]) {
    const all = (circuit, mode) => words.map((word) => step(circuit, original, word, mode));
    expect(all(netlist, 0)).toEqual(all(original));
    const inTestMode = all(netlist, 1);
    expect(inTestMode.map(({ next }) => held(next))).toEqual(inTestMode.map(({ state }) => held(state)));
  }
}

function expectHeldEveryWay(netlist, source, output = source) {
  const [hold, mux] = [
    { source, by: 'hold' },
    { source: output, by: 'mux', value: 1 },
  ];
  const first = isolate(netlist, {}, [hold]);
  expectHeld(netlist, first.netlist, source);
  expectHeld(netlist, isolate(netlist, {}, [mux, hold]).netlist, source);
  expectHeld(netlist, isolate(first.netlist, first.conditions, [mux]).netlist, source);
}

describe("isolating a register's inputs", () => {
  it('holds a flip-flop of any circuit, and gives the verdicts of explicit state search', () => {
    const check = (seed) => {
      const netlist = bench(randomBench(seed, { inputs: 2, flipFlops: 3, gates: 12, outputs: 2 }));
      const source = netlist.flipFlops.names[seed & 1];
      expectHeldEveryWay(netlist, source);
      const { netlist: held, conditions } = isolate(netlist, { waived: [source] }, [{ source, by: 'hold' }]);
      const live = problemFor(held, conditions).sources.flatMap(({ name, waived }) => (waived ? [] : name));
      expect(live).not.toContain(source);
      const { points } = finish(verify(held, { ...conditions, meaning: 'exact' }));
      const found = points.map(({ name, exact }) => [name, exact.verdict === 'pass' ? Infinity : exact.frame]);
      expect(Object.fromEntries(found)).toEqual(firstFailures(held, conditions, 'exact', live));
    };
    fc.assert(fc.property(seeds, check), { numRuns: 15 });
  });

  it.each([
    'q = DFF(a, enable=b)',
    'q = DFF(a, enable=a)',
    'q = DFF(a, reset=b, set=c)',
    'q = DFF(y, enable=a, reset=b)',
    'q = LATCH(a, b)',
    'm = RAM(addr=a, data=b, write=c, name=q)',
  ])('holds %s', (register) => {
    const output = register[0];
    expectHeldEveryWay(bench(`INPUT(a);INPUT(b);INPUT(c);OUTPUT(y);${register};y = XOR(${output}, c)`), 'q');
  });

  it('holds a library cell with a scan input and an active-low reset', () => {
    const text = `module top(input ck, a, b, c, d, output y);
      SDFFR_X1 r(.CK(ck), .D(a), .SI(b), .SE(c), .RN(d), .Q(q), .QN(qn));
      assign y = q ^ a;
    endmodule`;
    const netlist = readVerilog({ name: 'top.v', text });
    const [source] = netlist.flipFlops.names;
    expectHeldEveryWay(netlist, source);
  });
});
