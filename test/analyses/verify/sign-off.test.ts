import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '../../../src/analyses/analysis.ts';
import { isolate } from '../../../src/analyses/verify/advice/isolate.ts';
import { suggest } from '../../../src/analyses/verify/advice/suggest.ts';
import { verify } from '../../../src/analyses/verify/verify.ts';
import { readVerilog } from '../../../src/formats/verilog/read.ts';
import { readCircuit, verify as verified } from '../../../src/index.ts';
import { bench, randomBench, seeds } from '../../support/circuits.ts';
import { cases, root } from '../../support/environment.ts';
import { firstFailures } from './search.ts';

const FIFO = readFileSync(join(root, 'samples/benches/stream_fifo.sv'), 'utf8');
const run = async (text, options) =>
  verified(await readCircuit(text, { name: 'fifo.sv' }), { setupFrame: 'rst=1', ...options });
const verdicts = ({ points }) => [...new Set(Object.values(points).map(({ verdict }) => verdict))].sort();

test('a watch with a condition and a set-up by name agree with a search of all states', () => {
  fc.assert(
    fc.property(seeds, fc.constantFrom('ternary', 'exact'), (seed, meaning) => {
      const netlist = bench(randomBench(seed, { inputs: 2, flipFlops: 3, gates: 10, outputs: 2 }));
      const [net, other] = netlist.outputs;
      const value = seed & 1;
      const watch = [`${netlist.names[net]} if ${value ? '' : '!'}${netlist.names[other]}`];
      const setUp = { frames: [Int32Array.of(1, 2)], names: [] };
      const { sources, points } = finish(verify(netlist, { meaning, watch, setUp, anyKnown: [0], sources: 'seen' }));
      const live = sources.map(({ name }) => name);
      const first = firstFailures(netlist, { setUp, when: { net: other, value } }, meaning, live)[netlist.names[net]];
      const { verdict, frame } = points[0][meaning];
      expect(live).toEqual(netlist.flipFlops.names);
      if (!points[0][meaning].neverWatched) expect(verdict === 'pass' ? Infinity : frame).toBe(first);
      else
        expect(firstFailures(netlist, { setUp, when: { net: other, value } }, 'exact', live)[netlist.names[net]]).toBe(
          Infinity,
        );
    }),
    { numRuns: cases(40, 300) },
  );
});

test("a FIFO is signed off by its own assertions, and fails where it breaks its side or leans on the other's", async () => {
  const result = await run(FIFO);
  expect([verdicts(result), result.points['out_data[0]'].when]).toEqual([['pass'], 'out_valid']);
  expect(result.assertions).toEqual({ used: 2, passedOver: [] });
  const careless = await run(FIFO.replace('if (in_valid && in_ready)', 'if (in_ready)'), { trace: 'out_data[0]' });
  expect(careless.points['out_data[0]']).toMatchObject({ verdict: 'fail', frame: 3, sources: ['in_data[0]'] });
  expect(verdicts(await run(FIFO.replace('out_valid && out_ready', 'out_ready')))).toEqual(['fail', 'pass']);
  const unconditional = await run(FIFO, { watch: 'outputs' });
  expect(unconditional.points['out_data[0]']).toMatchObject({ verdict: 'fail', frame: 2 });
  expect(unconditional.assertions.passedOver).toMatchObject([
    { line: 24, reason: expect.stringMatching(/the watches choose/) },
  ]);
});

test('a point that is never watched does not pass', async () => {
  const { points } = await run(FIFO, { watch: 'out_data if out_valid', constrain: 'in_valid=0' });
  expect(points['out_data[0]']).toMatchObject({ verdict: 'explored', neverWatched: true });
});

test.each([
  ['rst=2', /does not fit/],
  ['out_valid=1', /is no input/],
  ['rts=1', /Did you mean "rst"/],
  ['clk=1', /is a clock/],
])('the set-up %s is refused', (setupFrame, reason) => expect(run(FIFO, { setupFrame })).rejects.toThrow(reason));

test('assertions are read in instances and generate blocks, change no net, and are listed where they are not read', () => {
  const design = (checks) => `
    module part(input clk, rst_n, go, input [1:0] mode, input [3:0] d, output reg [3:0] q);
      always @(posedge clk) begin q <= d; ${checks && 'assert (q != 3);'} end
      ${checks}
    endmodule
    module top(input clk, rst_n, go, input [1:0] m, input [3:0] d, output [3:0] y);
      part u(clk, rst_n, go, m, d, y);
    endmodule`;
  const checks = `
    known: assert property (@(posedge clk) disable iff ((!rst_n) !== '0) (!$isunknown(q[1:0]))) else $error("X");
    if (1) begin assert property ((go && mode == 2'd2 |-> !$isunknown({q[3], d[0]}))); end
    assert property (@(posedge clk) go |=> !$isunknown(q));
    assert property (go || mode[0] |-> !$isunknown(q));
    assume final (!$isunknown(d + 1));
    cover property (go);`;
  const [plain, checked] = ['', checks].map((text) => readVerilog({ name: 't.sv', text: design(text) }));
  expect(checked.names).toEqual(plain.names);
  const said = checked.assertions.map(({ line, nets, when }) =>
    `${line}: ${nets} ${when.map(({ name, value }) => `${name}=${value}`)}`.trim(),
  );
  expect(said.sort()).toEqual(['3:', '5: y[1],y[0] rst_n=1', '6: y[3],d[0] go=1,m[0]=0,m[1]=1', '7:', '8:', '9:']);
});

test('advice holds nothing that can be spared', () => {
  fc.assert(
    fc.property(seeds, (seed) => {
      const netlist = bench(randomBench(seed, { inputs: 2, flipFlops: 4, gates: 12, undriven: 1 }));
      const passes = (isolations) => {
        const cured = isolate(netlist, {}, isolations);
        const { points } = finish(verify(cured.netlist, { ...cured.conditions, meaning: 'exact', sources: 'none' }));
        return points.every(({ exact }) => exact.verdict === 'pass');
      };
      const advice = finish(suggest(netlist, {}));
      expect([passes(advice), ...advice.map((one) => passes(advice.filter((other) => other !== one)))]).toEqual([
        true,
        ...advice.map(() => false),
      ]);
    }),
    { numRuns: cases(15, 100) },
  );
});
