// The analyses on netlists whose loops and clocks were lowered, against enumeration and on the reported designs.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ExactFaultSimulator } from '../../src/analyses/faults/engines/exact.ts';
import { TernaryFaultSimulator } from '../../src/analyses/faults/engines/ternary.ts';
import { STATUS_NAMES, statusOf } from '../../src/analyses/faults/findings.ts';
import { Random } from '../../src/base/random.ts';
import { allFaults, collapsedFaults, equivalentDownstream, faultName } from '../../src/circuit/faults.ts';
import { bindTest } from '../../src/circuit/test.ts';
import { writePatternFile } from '../../src/formats/patterns/patterns.ts';
import { atpg, cubes, faults, info, parity, probability, readCircuit, sim, verify } from '../../src/index.ts';
import { exactStatuses, ternaryStatuses } from '../analyses/faults/model.ts';
import { bench, patterns } from '../support/circuits.ts';
import { scratch, xlens } from '../support/cli.ts';
import { root } from '../support/environment.ts';
import { enumerate } from '../support/reference.ts';
import { benchOf as networkBench, randomNetwork } from './clock-networks.ts';
import { benchOf as loopBench, randomLoop } from './switching.ts';

const sample = (name) => readFileSync(join(root, 'samples', name), 'utf8');

/** Random loops and clock networks, each with a test that has few enough unknowns to enumerate. */
const CASES = Array.from({ length: Number(process.env.XLENS_RUNS ?? 24) }, (_, seed) => {
  const random = new Random(seed + 1);
  const text =
    seed % 4
      ? loopBench(randomLoop(seed))
      : networkBench(randomNetwork(seed, 'cycle').slice(0, 3)).replace(/, init=.\)/, ')');
  const netlist = bench(text);
  const rows = Array.from({ length: 3 }, () =>
    Array.from(netlist.inputs, () => '0101010101X'[random.below(11)]).join(''),
  );
  const [one] = patterns(netlist, rows.join(';'));
  return { text, netlist, rows, one, bound: bindTest(netlist, one) };
}).filter(({ bound }) => bound.unknowns.length <= 6);

test('no engine contradicts enumeration, and the exact one decides every net', async () => {
  expect(CASES.length).toBeGreaterThan(5);
  for (const { text, netlist, rows, bound } of CASES) {
    const runs = enumerate(netlist, bound);
    const circuit = await readCircuit(text);
    for (const engine of ['ternary', 'simple', 'refined', 'rss', 'bdd', 'cubes', 'exact']) {
      const { tests } = await sim(circuit, { patterns: rows.join('\n'), engine });
      for (const [frame, classes] of tests[0].frames.entries())
        for (const net of netlist.nets) {
          const values = new Set(runs.map((run) => run[frame][net]));
          const truth = values.size > 1 ? ['rex'] : [`${[...values]}`, `fex${[...values]}`];
          expect(engine === 'exact' ? truth : [...truth, 'pex'], `${engine} ${text}`).toContain(
            classes[netlist.names[net]],
          );
        }
    }
  }
});

test('fault simulation agrees with enumeration, and a collapsed fault with the one that stands for it', () => {
  for (const { text, netlist, one } of CASES) {
    const all = allFaults(netlist);
    const statuses = (found) => all.map((_, fault) => STATUS_NAMES[statusOf(found, fault)]);
    const truth = exactStatuses(netlist, [], one, all);
    for (const strategy of ['sot', 'mot'])
      expect(statuses(new ExactFaultSimulator(netlist, []).simulate([one], all, { strategy })), text).toEqual(
        truth.map((each) => each[strategy]),
      );
    const { detectedBy } = new TernaryFaultSimulator(netlist, []).simulate([one], all);
    expect(Array.from(detectedBy, (index) => index === 0)).toEqual(
      ternaryStatuses(netlist, [], one, all).map((status) => status === 'detected'),
    );
    const byName = new Map(all.map((fault, i) => [faultName(netlist, fault), truth[i].sot]));
    expect(byName.size).toBe(all.length);
    for (const [i, fault] of all.entries()) {
      const next = equivalentDownstream(netlist, fault);
      if (next) expect(byName.get(faultName(netlist, next)), `${faultName(netlist, fault)} ${text}`).toBe(truth[i].sot);
    }
  }
});

test('a fault on a gated clock counts, though the clock is low whenever a frame is observed', async () => {
  const circuit = await readCircuit(`CLOCK(clk)
    INPUT(r, e)
    OUTPUT(q)
    gated = AND(clk, e)
    q = DFF(e, clock=gated, reset=r)`);
  const fault = 'gated/0';
  for (const engine of ['ternary', 'exact']) {
    expect((await atpg(circuit, { frames: 3, fault, engine })).faults[fault]).toMatchObject({ status: 'detected' });
    expect((await faults(circuit, { patterns: '10\n01\n00', fault, engine })).summary.detected).toBe(1);
  }
});

test('a fault that needs an edge between two frames is not redundant, though frame 1 has none', async () => {
  const circuit = await readCircuit(`module m (input clk, a, output reg q2); reg q0, q1;
    or (g0, q1, q2); xor (g1, g0, g0); or (g2, q2, g1); or (gc, clk, g2);
    always @(posedge gc) q0 <= g2;
    always @(posedge clk or posedge a) if (a) q1 <= 1; else q1 <= q2;
    always @* if (!clk) q2 = g0;
  endmodule`);
  const options = { scan: 'all', fault: 'g2->q0/0' };
  expect((await faults(circuit, { ...options, patterns: 'init 000\n0\n1' })).summary.detected).toBe(1);
  expect((await atpg(circuit, { ...options, frames: 2 })).summary.detected).toBe(1);
});

describe('the latch of two NAND gates', () => {
  const text = sample('sr-latch.bench');

  test('has the faults of its three gates, whatever they were lowered to', async () => {
    expect(await info(await readCircuit(text))).toMatchObject({
      flipFlops: [],
      gates: 3,
      faults: 22,
      collapsedFaults: 18,
    });
    expect(collapsedFaults(bench(text)).map((fault) => faultName(bench(text), fault))).toContain('q->q_n/1');
  });

  test('gets tests that detect all its faults, also after they are written and read', async () => {
    const circuit = await readCircuit(text);
    const found = await atpg(circuit, { frames: 2 });
    expect(found.summary).toMatchObject({ detected: 18, aborted: 0 });
    // Only a second frame, in which the latch holds, shows that the feedback is broken.
    expect(found.faults['q_n->q/1'].frames).toBe(2);
    const [file, out] = [scratch('latch.bench', text), scratch('latch.pat', '')];
    xlens('atpg', file, '--frames', '2', '-o', out);
    expect((await faults(circuit, { patterns: readFileSync(out, 'utf8') })).summary.detected).toBe(18);
  });

  test('shows a set that never works with probability one half', async () => {
    const found = await probability(await readCircuit(text), { patterns: '01' });
    expect(found.faults['set_n/1'].probability).toBe('1/2');
  });

  test('is proved to keep its outputs apart, though each can race', async () => {
    const { points } = await verify(await readCircuit(text));
    expect([points.q.verdict, points.q.sources, points.differ.verdict]).toEqual(['fail', ['q'], 'pass']);
  });

  test('is refused, with the reason, by the analyses of logic without time', async () => {
    const circuit = await readCircuit(text);
    await expect(parity(circuit)).rejects.toThrow(/loops of gates/);
    expect(JSON.stringify(await cubes(circuit))).toContain('depends on a loop of gates');
  });

  test('keeps its tests apart in a pattern file, though it has no flip-flop', () => {
    const netlist = bench(text);
    const tests = patterns(netlist, '01;11;init;11');
    expect(patterns(netlist, writePatternFile(netlist, tests)).map(({ frames }) => frames.length)).toEqual([2, 1]);
  });
});

test('verify finds the flip-flop that a reset misses, however long that is, and passes the cure', async () => {
  const setup = '1\n1\n1\n1';
  const verdicts = async (name) =>
    Object.values((await verify(await readCircuit(sample(name)), { setup })).points).map(({ verdict }) => verdict);
  expect(await verdicts('divided-clock.bench')).toEqual(['pass', 'fail']);
  expect(await verdicts('divided-clock-cured.bench')).toEqual(['pass', 'pass']);
});

test('verify blames a clock from a black box, even for a flip-flop with an initial value', async () => {
  const circuit = await readCircuit('INPUT(d)\nOUTPUT(q)\ng = BLACKBOX()\nq = DFF(d, clock=g, init=0)');
  expect((await verify(circuit)).points.q).toMatchObject({ verdict: 'fail', frame: 2, sources: ['g'] });
});

test('under edges, a test must pulse the clock, and scan is refused', async () => {
  const circuit = await readCircuit('CLOCK(c)\nINPUT(d)\nOUTPUT(q)\nq = DFF(d)', { clocks: 'edges' });
  expect(circuit.inputs).toEqual(['c', 'd']);
  const found = await atpg(circuit, { frames: 3 });
  expect(found.faults['d/0']).toMatchObject({ status: 'detected', frames: 2 });
  await expect(atpg(circuit, { scan: 'all' })).rejects.toThrow(/Scan needs frames that are whole clock cycles/);
});

test.for([
  ['sr-latch', 'q', 1, 'nothing has set or reset the loop since power-up'],
  ['sr-latch', 'q', 3, 'the loop holds the value that it had in frame 2'],
  ['sr-latch', 'q_n', 7, 'set_n and reset_n were released together in frame 7, so either side may win'],
  ['ring-oscillator', 'y', 2, 'has no stable state in frame 2, so it oscillates'],
  ['ripple-counter', 'q1', 5, 'changed after frame 4, on an edge of its clock q0'],
])('Why on %s says of %s in frame %i: %s', ([name, net, frame, words]) => {
  const [circuit, tests] = ['bench', 'pat'].map((suffix) => join(root, 'samples', `${name}.${suffix}`));
  expect(xlens('sim', circuit, '--patterns', tests, '--why', net, '--frame', `${frame}`).stdout).toContain(words);
});

test('the unknowns of a tangled loop are not named as if they were its nets', () => {
  const gates = [
    'INPUT(j, c, k)',
    'OUTPUT(q)',
    'set = AND(j, c, q_n)',
    'clear = AND(k, c, q)',
    'm = NOR(clear, m_n)',
    'm_n = NOR(set, m)',
    'low = NOT(c)',
    'up = AND(m, low)',
    'down = AND(m_n, low)',
    'q = NOR(down, q_n)',
    'q_n = NOR(up, q)',
  ];
  const { stdout } = xlens('sim', scratch('jk.bench', gates.join('\n')), '--pattern', '101', '--why', 'q', '--json');
  const names = JSON.parse(stdout).sources.map(({ name }) => name);
  expect(names.length).toBeGreaterThan(1);
  expect(names.filter((name) => !/^(start|race)\(\w+\)$/.test(name))).toEqual([]);
});
