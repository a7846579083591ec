import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Random } from '../../src/base/random.ts';
import { allFaults, faultName, writtenFault } from '../../src/circuit/faults.ts';
import { LIMITS } from '../../src/circuit/limits.ts';
import { findNet } from '../../src/circuit/lookup.ts';
import { readCircuit, simulate } from '../../src/index.ts';
import { bench, seeds } from '../support/circuits.ts';
import { cases } from '../support/environment.ts';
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

/** A loop that is only swept may have more ends than switching gives it, and never fewer. */
function followsSearch(seed, withFault, isSwept = false) {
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
    const wanted = sorted(starts.flatMap((start) => allowed(gates, vector, start, stuck)));
    expect(sorted(ends.keys()), place).toEqual(isSwept ? expect.arrayContaining(wanted) : wanted);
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

test('a loop that is too large to search can end wherever switching takes it', () => {
  const { loopGates } = LIMITS;
  LIMITS.loopGates = 0;
  onTestFinished(() => {
    LIMITS.loopGates = loopGates;
  });
  fc.assert(
    fc.property(seeds, (seed) => followsSearch(seed, seed % 2 === 0, true)),
    { numRuns: cases(10, RUNS) },
  );
});

test('a searched loop does so with a fault too, which acts on every copy of its gate', () =>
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
    ['gates', ring(1001, (i) => [i + 1])],
    ['feedback nets', ring(33, (i) => [i, i + 1])],
    ['tangled nets', ring(11, () => [...Array(11).keys()])],
  ])('one with too many %s to search is known where it is forced, and else an X', async (_, text) => {
    expect(await exact(`INPUT(a);OUTPUT(n0);${text}`, '0 1 0', ['n0'])).toBe('1 X 1');
  });

  test('registers of gates around a bus do what the same registers of flip-flops do', async () => {
    const bits = [...Array(10).keys()];
    const latch = (q, d, e) =>
      `${q}s = NAND(${d}, ${e});${q}r = NAND(${q}s, ${e});${q} = NAND(${q}s, ${q}n);${q}n = NAND(${q}r, ${q})`;
    const text = [
      'INPUT(load, i0, i1, ca, cb);OUTPUT(bus0);na = NOT(ca);nb = NOT(cb)',
      ...bits.flatMap((i) => [
        `sum${i} = XOR(a${(i + 1) % 10}, b${i});bus${i} = MUX2(load, sum${i}, i${i % 3 ? 0 : 1})`,
        ...['a', 'b'].map(
          (r) => `${latch(`m${r}${i}`, `bus${i}`, `n${r}`)};${latch(`${r}${i}`, `m${r}${i}`, `c${r}`)}`,
        ),
      ]),
    ].join(';');
    const random = new Random(1);
    const registers = [bits.map(() => 'X'), bits.map(() => 'X')];
    const [frames, wanted] = [[], []];
    for (let step = 0; step < 8; step++) {
      const [load, i0, i1, target] = [Number(step < 2 || step === 5), random.below(2), random.below(2), step % 2];
      const bus = bits.map((i) => (load ? (i % 3 ? i0 : i1) : registers[0][(i + 1) % 10] ^ registers[1][i]));
      frames.push(`${load}${i0}${i1}00`, `${load}${i0}${i1}${target ? '01' : '10'}`);
      wanted.push(registers.flat().join(''));
      registers[target] = bus;
      wanted.push(registers.flat().join(''));
    }
    const names = ['a', 'b'].flatMap((r) => bits.map((i) => r + i));
    expect(await exact(text, frames.join(' '), names)).toBe(wanted.join(' '));
  });

  test('a loop through latches has no limit, and is unknown only while open latches feed each other', async () => {
    const stage = (i) => `m${i} = LATCH(s${(i + 39) % 40}, p);s${i} = LATCH(m${i}, q, init=${Number(i === 0)})`;
    const text = `INPUT(p, q);OUTPUT(s0);${Array.from({ length: 40 }, (_, i) => stage(i)).join(';')}`;
    expect(await exact(text, '10 01 10 01 11', ['s0', 's1', 's2'])).toBe('100 010 010 001 XXX');
  });
});
