import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { sizesOf, tabulateNet } from '../../src/analyses/cubes/analyse.ts';
import { coneOf, deriveForm } from '../../src/analyses/cubes/cone.ts';
import { implied, METHODS, searchOf } from '../../src/analyses/cubes/tables.ts';
import { SIMULATORS } from '../../src/analyses/unknowns/engines/simulators.ts';
import { Random } from '../../src/base/random.ts';
import { findNet } from '../../src/circuit/lookup.ts';
import { bindTest } from '../../src/circuit/test.ts';
import { NetlistBuilder } from '../../src/elaborate/builder.ts';
import { addCover } from '../../src/elaborate/lower.ts';
import { lowerTime } from '../../src/elaborate/time/time.ts';
import { readFormula } from '../../src/formats/formula/read.ts';
import { readPla } from '../../src/formats/pla/read.ts';
import { CLASS_NAMES } from '../../src/logic/values/classes.ts';
import { cubeOf, cubeText, parseCube } from '../../src/solvers/cubes/cube.ts';
import { algorithm1 } from '../../src/solvers/cubes/implication.ts';
import { expand } from '../../src/solvers/cubes/minimise.ts';
import { bench, patterns, randomBench, randomTest, seeds } from '../support/circuits.ts';
import { enumerate, simulate, trueClasses } from '../support/reference.ts';

const tabulated = (netlist, options = {}, net = netlist.outputs[0]) =>
  finish(tabulateNet(netlist, { ...options, net }));
const tablesOf = (formula, options = {}) => tabulated(readFormula(formula), options).tables;
const rows = (tables, cover) => cover.map((cube) => cubeText(cube, tables.variables.length));
const answers = (tables, input) => METHODS.map((method) => '01X'[implied(searchOf(tables, method), parseCube(input))]);

/** Example 4's two families. */
const products = (m, n) =>
  Array.from({ length: n }, (_, i) => Array.from({ length: m }, (_, j) => `x${m * i + j + 1}`).join('')).join(' + ');
const g = (n) => (n === 1 ? 'x1' : `x${2 * n - 2}(${g(n - 1)}) + x${2 * n - 2}' x${2 * n - 1}`);

describe('Chandra and Patel', () => {
  const f = tablesOf("f(a,b,c,d) = acd' + ac'd' + bc'd");

  it("Example 2: Algorithm 1 gives X for 110X, for want of the consensus term abc'", () => {
    expect(rows(f, f.given.cubes)).toEqual(['1-10', '1-00', '-101']);
    expect(answers(f, '110X').slice(0, 2)).toEqual(['X', '1']);
    expect(rows(f, [expand(parseCube('110X'), f.off.cubes)])).toEqual(['110-']);
    expect(rows(f, f.primes).sort()).toEqual(['-101', '1--0', '110-']);
  });

  it('Example 3: Algorithm 2 gives 1, and the complement is that of Table II', () => {
    expect(answers(f, '110X')[2]).toBe('1');
    const published = tablesOf("(a'b' + cd + a'd' + b'c'd)'");
    expect(rows(published, published.primes).sort()).toEqual(rows(f, f.primes).sort());
    expect(rows(f, f.off.cubes).sort()).toEqual(['--11', '-0-1', '0--0']);
  });

  it('Example 4: few primes and a large complement, and the reverse', () => {
    expect(sizesOf('f', tablesOf(products(3, 4)))).toMatchObject({ primes: 4, onTerms: 4, offTerms: 81 });
    expect(sizesOf('f', tablesOf(products(4, 3)))).toMatchObject({ primes: 3, offTerms: 64 });
    for (const n of [2, 4, 6, 8])
      expect(sizesOf('g', tablesOf(g(n)))).toMatchObject({ primes: 2 ** n - 1, onTerms: n, offTerms: n });
  });

  it('a product of sums has the dual weakness: it finds every 1, and may miss a 0', () => {
    const mux = tablesOf("as' + bs");
    expect([answers(mux, '11X'), answers(mux, '00X')]).toEqual([[...'X111'], [...'000X']]);
  });
});

describe('past the limit', () => {
  it('keeps whichever representation is still small', () => {
    const wide = tabulated(readFormula(products(3, 12)), { maxCubes: 200 });
    expect(sizesOf('f', wide.tables)).toEqual({ name: 'f', primes: 12, onTerms: 12 });
    expect(wide.refusal).toBe('For "f", the complement cannot be made within the limit of 200 cubes.');
    expect(sizesOf('g', tablesOf(g(20), { maxCubes: 200 }))).toEqual({ name: 'g', onTerms: 20, offTerms: 20 });
  });

  it('refuses a wide parity outright', () => {
    const parity = readFormula(products(1, 40).replaceAll('+', '^'));
    expect(tabulated(parity)).toEqual({ name: 'f', refusal: expect.stringContaining('limit of 10,000 cubes') });
  });
});

describe('a typed function', () => {
  const read = (formula) => {
    const tables = tablesOf(formula);
    return `${tables.variables}: ${rows(tables, tables.given.cubes).join(' ')}`;
  };

  it('is read as on a blackboard, or as in a program', () => {
    expect(read('x10 x2’ + ā')).toBe('a,x2,x10: -01 0--');
    expect(read('y = sel & a | ~sel && b[1]')).toBe('a,b[1],sel: 1-1 -10');
    expect(read("(a + b)(a' + 0) ⊕ 1")).toBe('a,b: 00 1-');
  });

  it.each([
    ['a +', 'needs a variable or "(", not its end'],
    ['(a b', 'needs ")", not its end'],
    ['a ? b', 'needs an operator, not "?" at position 3'],
    ['('.repeat(5000), 'deeper than the limit'],
  ])('says what is wrong with it (%#)', (formula, message) => expect(() => readFormula(formula)).toThrow(message));
});

it("the cover of any net's cone is its function, multiplied out or computed", () =>
  fc.assert(
    fc.property(seeds, (seed) => {
      const netlist = bench(randomBench(seed, { inputs: 3, flipFlops: 1, undriven: 1 }));
      const net = new Random(seed).pick(netlist.nets.slice(-8));
      const { given, nodes } = tabulated(netlist, {}, net).tables;
      const computed = deriveForm(netlist, coneOf(netlist, net, false), nodes, 100);
      for (const [values] of enumerate(netlist, bindTest(netlist, patterns(netlist, 'XXX')[0]))) {
        const point = cubeOf(nodes.map((node) => values[node]));
        expect([algorithm1(given, point), algorithm1(computed, point)]).toEqual([values[net], values[net]]);
      }
    }),
    { numRuns: 60 },
  ));

describe('the cubes engine', () => {
  const classesOf = (netlist, test) =>
    [...SIMULATORS.cubes(netlist, { nodeLimit: 1 })(bindTest(netlist, test))].flatMap((result) =>
      result ? [Array.from(result.classes, (netClass) => CLASS_NAMES[netClass])] : [],
    );

  /** Random covers, each over some inputs and earlier covers. */
  function randomBlocks(seed) {
    const random = new Random(seed);
    const builder = new NetlistBuilder('blocks');
    const nets = [...'abcde'].map((name) => builder.net(name));
    for (const net of nets) builder.input(net);
    for (let i = 0; i < 5; i++) {
      const inputs = random.sample(nets, 2 + random.below(3));
      const cubes = Array.from({ length: 1 + random.below(5) }, () => inputs.map(() => random.pick('01-')).join(''));
      nets.push(builder.net(`n${i}`));
      addCover(builder, nets.at(-1), inputs, { cubes, value: random.pick([0, 1]) }, 'SOP');
    }
    return lowerTime(builder.draft('blocks'));
  }

  it('is exact inside each block, and sound everywhere', () =>
    fc.assert(
      fc.property(seeds, (seed) => {
        const netlist = randomBlocks(seed);
        const test = randomTest(netlist, seed, { named: true });
        const [[said], [truth]] = [classesOf(netlist, test), trueClasses(netlist, bindTest(netlist, test))];
        for (const net of netlist.nets) expect([truth[net], 'pex']).toContain(said[net]);
        for (const { inputs, outputs, cover } of netlist.cells) {
          const rowsIn = inputs.reduce(
            (all, { net }) => all.flatMap((row) => (said[net].match(/[01]/) ?? ['0', '1']).map((bit) => row + bit)),
            [''],
          );
          const holds = rowsIn.map((row) =>
            cover.cubes.some((cube) => new RegExp(cube.replaceAll('-', '.')).test(row)),
          );
          expect(/[01]/.test(said[outputs[0].net])).toBe(new Set(holds).size === 1);
        }
      }),
    ));

  it('is three-valued simulation where there is no cell', () => {
    const netlist = bench(randomBench(3, { flipFlops: 2 }));
    const test = randomTest(netlist, 3, { frames: 3 });
    const values = simulate(netlist, bindTest(netlist, test)).map((frame) =>
      Array.from(frame, (value) => '01X'[value]),
    );
    expect(classesOf(netlist, test).map((frame) => frame.map((name) => name.replace(/[pr]ex/, 'X')))).toEqual(values);
  });

  it('keeps the state of a latch that is offered the value it holds', () => {
    const netlist = bench('INPUT(d, e);OUTPUT(q);q = DFF(d, enable=e)');
    expect(classesOf(netlist, patterns(netlist, '11;1X;00')[0])[2][findNet(netlist, 'q')]).toBe('fex1');
  });

  it('decides a PLA output whose complement is too large to keep', () => {
    const terms = Array.from({ length: 10 }, (_, i) => `${`${'-'.repeat(3 * i)}111`.padEnd(32, '-')} 1`);
    const text = ['.i 32', '.o 1', ...terms, `${'-'.repeat(30)}10 1`, `${'-'.repeat(30)}11 1`].join('\n');
    const netlist = readPla({ name: 'wide.pla', text });
    const output = (ending) =>
      classesOf(netlist, patterns(netlist, ending.padStart(32, 'X'))[0])[0][netlist.outputs[0]];
    expect([output('1X'), output('0X')]).toEqual(['fex1', 'rex']);
  });
});
