import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/base/random.ts';
import { scratch } from '../support/cli.ts';
import { tool } from '../support/environment.ts';
import { load, sourcesOf, trace } from './support.ts';

const TABLES = Number(process.env.XLENS_TABLES ?? 60);
const PINS = ['a', 'b', 'c'];
const POINTS = ['000', '001', '010', '011', '100', '101', '110', '111'];

const primitive = (name, rows, isSequential) =>
  `primitive ${name} (q, a, b, c); output q; ${isSequential ? 'reg q;' : ''} input a, b, c;
   table\n${rows.map((row) => `${row};\n`).join('')}endtable endprimitive\n`;

const alone = (table, options) =>
  load(
    't.v',
    `${table} module t (input a, b, c, output q); ${/primitive (\w+)/.exec(table)[1]} u (q, a, b, c); endmodule`,
    options,
  );

/** For each table, its output after each of `vectors`, by Icarus. `ticks` makes `a` a clock that pulses after each. */
function byIcarus(tables, vectors, ticks = false) {
  const steps = vectors.map(
    (vector) =>
      `${ticks ? '{b, c}' : '{a, b, c}'} = 'b${vector}; #1 $display("%b", q); ${ticks ? 'a = 1; #1 a = 0; #1;' : ''}`,
  );
  const text = `${tables.join('')} module bench; reg a, b, c; wire [0:${tables.length - 1}] q;
    ${tables.map((_, i) => `p${i} u${i} (q[${i}], a, b, c);`).join('\n')}
    initial begin ${ticks ? 'a = 0; #1;' : ''} ${steps.join('\n')} end endmodule`;
  const path = scratch('bench.v', text);
  expect(spawnSync('iverilog', ['-o', `${path}.out`, path], { encoding: 'utf8' }).stderr).toBe('');
  const rows = spawnSync('vvp', ['-n', `${path}.out`], { encoding: 'utf8' })
    .stdout.toUpperCase()
    .trim()
    .split('\n');
  return tables.map((_, i) => rows.map((row) => row[i]));
}

/** Rows for some of the cubes on which a random function, which may be x in places, is constant. */
function combinationalRows(random) {
  const values = POINTS.map(() => random.pick('0001111x'));
  const cubes = [...'01?b'].flatMap((a) => [...'01?b'].flatMap((b) => [...'01?'].map((c) => a + b + c)));
  return cubes.flatMap((cube) => {
    const covered = new Set(
      values.filter((_, i) => [...cube].every((symbol, at) => !'01'.includes(symbol) || symbol === POINTS[i][at])),
    );
    return covered.size === 1 && random.below(4) > 0 ? `${[...cube].join(' ')} : ${[...covered][0]}` : [];
  });
}

const SPELLINGS = [
  ['f', 'n', '(10)', '(1?)', '(b0)'],
  ['r', 'p', '(01)', '(0?)', '(b1)'],
];

/** Rows in which `c` may force a level, by its level or by its edges, and each other edge gives what `resultOf` says. */
function sequentialRows(random, resultOf) {
  const [style, active, forced] = [random.pick(['none', 'level', 'edges']), random.pick('01'), random.pick('0011x')];
  const rows = style === 'level' ? [`? ? ${active} : ? : ${forced}`] : [];
  if (style === 'edges')
    rows.push(`? ? (?${active}) : ? : ${forced}`, `* ? ${active} : ? : ${forced}`, `? * ${active} : ? : -`);
  for (const point of POINTS.filter((bits) => style === 'none' || bits[2] !== active))
    for (const input of [0, 1, 2]) {
      const edge = random.pick(SPELLINGS[point[input]]);
      const when = [...point].with(input, edge).join(' ');
      const result = resultOf(input, point);
      if (result === 'toggle') rows.push(`${when} : 0 : 1`, `${when} : 1 : 0`);
      else if (result !== 'x' || random.below(2)) rows.push(`${when} : ? : ${result}`);
    }
  return rows;
}

/** Icarus may take an input's first value for an edge, so it may know the state before the first real one. */
function expectSameRun(table, ours, theirs) {
  const from = Math.max(
    0,
    ours.findIndex((value) => value !== 'X'),
  );
  expect({ table, run: ours.slice(from).join('') }).toEqual({ table, run: theirs.slice(from).join('') });
}

describe.skipIf(!tool('iverilog'))('random primitives agree with Icarus', () => {
  test('combinational ones, with X on their inputs too', async () => {
    const random = new Random(1);
    const tables = Array.from({ length: TABLES }, (_, i) => primitive(`p${i}`, combinationalRows(random)));
    const vectors = [...'01X'].flatMap((a) => [...'01X'].flatMap((b) => [...'01X'].map((c) => a + b + c)));
    const expected = byIcarus(tables, vectors);
    for (const [i, table] of tables.entries())
      expect({ table, is: trace(await alone(table), vectors.join(';')) }).toEqual({ table, is: expected[i].join(' ') });
  });

  test('flip-flops, a cycle at a time', async () => {
    const random = new Random(2);
    const onRise = (input, point) =>
      input === 0 && point[0] === '1' ? random.pick([point[1], point[1], '-', 'toggle', 'x']) : '-';
    const tables = Array.from({ length: TABLES }, (_, i) => primitive(`p${i}`, sequentialRows(random, onRise), true));
    const vectors = Array.from({ length: 40 }, () => random.pick(['00', '01', '10', '11']));
    const expected = byIcarus(tables, vectors, true);
    let compared = 0;
    for (const [i, table] of tables.entries()) {
      const netlist = await alone(table);
      if (!netlist.clocks.includes('a')) continue;
      expectSameRun(table, trace(netlist, vectors.join(';')).split(' '), expected[i]);
      compared++;
    }
    expect(compared).toBeGreaterThan(TABLES / 2);
  });

  test('any sequential ones, a change at a time', async () => {
    const random = new Random(3);
    const tables = Array.from({ length: TABLES }, (_, i) => {
      const results = PINS.map(() => random.pick([['-'], ['-', '-', 'x'], ['0', '1', '-', 'toggle', 'x'], ['0', '1']]));
      return primitive(
        `p${i}`,
        sequentialRows(random, (input) => random.pick(results[input])),
        true,
      );
    });
    let point = 0;
    const vectors = Array.from({ length: 80 }, () => {
      point ^= 1 << random.below(3);
      return POINTS[point];
    });
    const expected = byIcarus(tables, vectors);
    for (const [i, table] of tables.entries())
      expectSameRun(table, trace(await alone(table, { clocks: 'edges' }), vectors.join(';')).split(' '), expected[i]);
  });
});

describe('a primitive', () => {
  const flipFlop = (rise, fall) => [
    `${rise} 0 ? : ? : 0`,
    `${rise} 1 ? : ? : 1`,
    `${fall} ? ? : ? : -`,
    '? * ? : ? : -',
    '? ? * : ? : x',
  ];

  test.each([
    ['r', 'f'],
    ['p', 'n'],
    ['(?1)', '(?0)'],
    ['(0?)', '(1?)'],
    ['(B1)', '(b0)'],
  ])('is one flip-flop with the edges %s and %s, and an unwritten notifier is no X source', async (rise, fall) => {
    const netlist = await load(
      't.v',
      `${primitive('p', flipFlop(rise, fall), true)} module t (input a, b, output q); reg note; p u (q, a, b, note); endmodule`,
    );
    expect([trace(netlist, '1;0;0'), netlist.flipFlops.names, sourcesOf(netlist)]).toEqual(['X 1 0', ['q'], []]);
  });

  test('with a supply pin is still one latch, which forgets while the power is off', async () => {
    const netlist = await load(
      't.v',
      `primitive p (q, g, d, VPWR); output q; reg q; input g, d, VPWR; table
         (?1) 0 1 : ? : 0; (?1) 1 1 : ? : 1; 1 (?0) 1 : ? : 0; 1 (?1) 1 : ? : 1;
         (?0) ? 1 : ? : -; 0 * 1 : ? : -; ? ? * : ? : x;
       endtable endprimitive
       module t (input g, d, on, output q); p u (q, g, d, on); endmodule`,
    );
    expect([netlist.flipFlops.names, trace(netlist, '111;001;000;001;101')]).toEqual([['q'], '1 1 X X 0']);
  });

  test('is a latch with a reset', async () => {
    const rows = ['1 0 0 : ? : 0', '1 1 0 : ? : 1', '0 ? 0 : ? : -', '? ? 1 : ? : 0'];
    expect(trace(await alone(primitive('p', rows, true)), '110;000;X01;010')).toBe('1 1 0 0');
  });

  test.each([
    ['0 1 : 1', /wrong length: "0 1 : 1"/],
    ['0 z 1 : 1', /unknown symbol "z"/],
    ['r 0 1 : 1', /more edges/],
    ['0 0 1 : -', /neither 0, 1 nor x/],
  ])('with the row %s is refused', async (row, message) => {
    await expect(alone(primitive('p', [row]))).rejects.toThrow(message);
  });
});
