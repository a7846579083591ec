import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/base/random.ts';
import { allFaults, faultName, writtenFault } from '../../src/circuit/faults.ts';
import { findNet } from '../../src/circuit/lookup.ts';
import { readCircuit, simulate } from '../../src/index.ts';
import { bench, seeds } from '../support/circuits.ts';
import { settle } from '../support/reference.ts';
import { benchOf, outcomes, randomLoop } from './switching.ts';

/** Every way in which a frame can go from the states `from`: by the values of `nets`, the states that it leaves. */
function step(netlist, nets, from, vector, faults) {
  const { flipFlops, inputs, xSources } = netlist;
  const ends = new Map();
  for (const state of from)
    for (let unknowns = 0; unknowns < 2 ** xSources.length; unknowns++) {
      const values = new Uint8Array(netlist.size);
      for (const [i, node] of flipFlops.state.entries()) values[node] = state[i];
      for (const [i, node] of inputs.entries()) values[node] = vector[i];
      for (const [i, { node }] of xSources.entries()) values[node] = (unknowns >> i) & 1;
      settle(netlist, values, faults);
      ends.set(
        nets.reduce((sum, net, i) => sum | (values[net] << i), 0),
        Array.from(flipFlops.next, (node) => values[node]),
      );
    }
  return ends;
}

const sorted = (values) => [...new Set(values)].sort((a, b) => a - b);

/** What the table in docs/guides/clocks.md says of a loop that starts from `start`. */
function allowed(gates, [a, b], start, stuck) {
  const { stable, some, switching } = outcomes(gates, { a, b }, start, stuck);
  if (stable.size > 0) return [...stable];
  return [...Array(2 ** gates.length).keys()].filter((state) => ((state ^ some) & ~switching) === 0);
}

function followsSearch(seed, withFault) {
  const random = new Random(~seed);
  const gates = randomLoop(seed);
  const netlist = bench(benchOf(gates));
  const nets = gates.map((_, gate) => findNet(netlist, `n${gate}`));
  const onLoop = allFaults(netlist).filter((fault) => nets.includes(writtenFault(netlist, fault).node));
  const faults = withFault ? [random.pick(onLoop)] : [];
  const site = withFault && writtenFault(netlist, faults[0]);
  const stuck = site ? { ...site, gate: nets.indexOf(site.node) } : undefined;
  let starts = [...Array(2 ** gates.length).keys()];
  if (stuck?.pin === -1) starts = starts.filter((start) => ((start >> stuck.gate) & 1) === stuck.value);
  let states = [...netlist.flipFlops.initial].reduce(
    (all, value) => all.flatMap((state) => (value < 2 ? [value] : [0, 1]).map((bit) => [...state, bit])),
    [[]],
  );
  for (let frame = 0; frame < 5; frame++) {
    const vector = [random.below(2), random.below(2)];
    const ends = step(netlist, nets, states, vector, faults);
    const place = `${benchOf(gates)}\nframe ${frame + 1}: ${vector} from ${starts} ${faults.map((one) => faultName(netlist, one))}`;
    expect(sorted(ends.keys()), place).toEqual(sorted(starts.flatMap((start) => allowed(gates, vector, start, stuck))));
    starts = [random.pick([...ends.keys()])];
    states = [ends.get(starts[0])];
  }
}

const RUNS = Number(process.env.XLENS_RUNS ?? 40);

test('a random loop ends just where some order of switching takes it', () =>
  fc.assert(
    fc.property(seeds, (seed) => followsSearch(seed, false)),
    { numRuns: RUNS },
  ));

test('so it does with a fault, which acts on every copy of its gate', () =>
  fc.assert(
    fc.property(seeds, (seed) => followsSearch(seed, true)),
    { numRuns: RUNS },
  ));

const LETTERS = { rex: 'X', fex0: '0', fex1: '1' };

async function exact(text, rows, nets) {
  const { tests } = simulate(await readCircuit(text.replaceAll(';', '\n')), rows.replaceAll(' ', '\n'));
  return tests[0].frames.map((frame) => nets.map((net) => LETTERS[frame[net]] ?? frame[net]).join('')).join(' ');
}

const SIX_NANDS = `BLOCK six;INPUT(c, d);OUTPUT(q)
  a = NAND(e, s);s = NAND(a, c);r = NAND(s, c, e);e = NAND(r, d);q = NAND(s, qn);qn = NAND(r, q);END;`;

describe('the loops of the textbooks', () => {
  test('a flip-flop of six NAND gates captures on the rising edge, and races if its data changes then', async () => {
    const text = `${SIX_NANDS}INPUT(c, d);OUTPUT(q);q = six(c, d)`;
    expect(await exact(text, '01 11 10 00 10 11 01 10', ['q'])).toBe('X 1 1 1 0 0 0 X');
  });

  test('a multiplexer of gates drops its 1 in a race, unless it has the consensus term', async () => {
    const gates = 'INPUT(e, d);OUTPUT(q);off = NOT(e);hold = AND(off, q);';
    expect(await exact(`${gates}load = AND(e, d);q = OR(load, hold)`, '11 01', ['q'])).toBe('1 X');
    expect(await exact(`${gates}load = AND(e, d);both = AND(d, q);q = OR(load, hold, both)`, '11 01', ['q'])).toBe(
      '1 1',
    );
  });

  test('a loop that is never sensitised is plain logic', async () => {
    const text = 'INPUT(s, x);OUTPUT(f, g);p = MUX(s, x, g);f = NOT(p);r = MUX(s, f, x);g = BUF(r)';
    expect(await exact(text, '00 01 10 11 00', ['f', 'g'])).toBe('11 00 10 01 11');
  });

  test('open latches that invert each other oscillate', async () => {
    const text = 'INPUT(p, q);OUTPUT(s);m = LATCH(n, p);s = LATCH(m, q, init=0);n = NOT(s)';
    expect(await exact(text, '10 01 11 00', ['s'])).toBe('0 1 X X');
  });

  test('a loop sees no glitch of the flip-flops that feed it', async () => {
    const text = `CLOCK(c);INPUT(rn);OUTPUT(q);a = TFF(vdd, clock=c, init=1);b = TFF(vdd, clock=a, edge=falling, init=0)
      sn = OR(a, b);q = NAND(sn, qn);qn = NAND(rn, q)`;
    // Between 01 and 10 the counter passes through 00, which would set the latch.
    expect(await exact(text, '0 1 1 1', ['b', 'a', 'q'])).toBe('010 100 110 001');
  });
});

describe('large loops', () => {
  const ring = (count, reads) =>
    Array.from({ length: count }, (_, i) => `n${i} = NAND(a, ${reads(i).map((other) => `n${other % count}`)})`).join(
      ';',
    );

  test('a ring of 30 latches is taken', async () => {
    const stages = Array.from(
      { length: 30 },
      (_, i) => `n${i} = MUX(load, n${i}, m${i});m${i} = AND(a, n${(i + 1) % 30})`,
    );
    expect(await exact(`INPUT(load, a);OUTPUT(n0);${stages.join(';')}`, '01 10 01', ['n0'])).toBe('X 0 0');
  });

  test.each([
    [ring(1001, (i) => [i + 1]), /it has 1,001 gates, and the limit is 1,000/],
    [ring(33, (i) => [i, i + 1]), /more than the limit of 32 nets/],
    [ring(11, () => [...Array(11).keys()]), /more than the limit of 10 of its feedback nets/],
  ])('one past a limit is refused by its nets: %#', (text, reason) => {
    expect(() => bench(`INPUT(a);${text}`)).toThrow(/test.bench:2: The loop through n0, n1, n2, /);
    expect(() => bench(`INPUT(a);${text}`)).toThrow(reason);
  });

  test('a loop through latches has no limit, and is unknown only while open latches feed each other', async () => {
    const stage = (i) => `m${i} = LATCH(s${(i + 39) % 40}, p);s${i} = LATCH(m${i}, q, init=${Number(i === 0)})`;
    const text = `INPUT(p, q);OUTPUT(s0);${Array.from({ length: 40 }, (_, i) => stage(i)).join(';')}`;
    expect(await exact(text, '10 01 10 01 11', ['s0', 's1', 's2'])).toBe('100 010 010 001 XXX');
  });
});
