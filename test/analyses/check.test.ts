import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/base/random.ts';
import { times } from '../../src/base/times.ts';
import { newDocument, storedDocument } from '../../src/document/document.ts';
import { stimulusOf, testsOf } from '../../src/document/stimulus.ts';
import { writePatternFile } from '../../src/formats/patterns/patterns.ts';
import { readTests } from '../../src/formats/patterns/read.ts';
import { loadNetlist } from '../../src/formats/read.ts';
import { check, readCircuit, sim } from '../../src/index.ts';
import { COUNTER, FULL_ADDER, HALF_ADDER, PULSED } from '../formats/drawings/support.ts';
import { scratch, xlens, xlensJson } from '../support/cli.ts';

const MULTIPLEXER = 'INPUT(a)\nINPUT(b)\nINPUT(s)\nOUTPUT(y)\nn = NOT(s)\np = AND(a, n)\nq = AND(b, s)\ny = OR(p, q)\n';
const TOGGLE = 'INPUT(t)\nOUTPUT(q)\nd = XOR(t, q)\nq = DFF(d)\n';
const SWAP = 'INPUT(a[1])\nINPUT(a[0])\nOUTPUT(y[1])\nOUTPUT(y[0])\ny[1] = BUF(a[0])\ny[0] = BUF(a[1])\n';

const checked = async (circuit, patterns, options = {}) => check(await readCircuit(circuit), { patterns, ...options });
const messages = async (...given) => (await checked(...given)).rows.map(({ message }) => message);

test('a row passes, fails or meets a real X, and a false X counts as its value', async () => {
  const { summary, rows } = await checked(MULTIPLEXER, '100 | 1\n11X | 1\n11X | 0\n10X | 1\n10X | -\n000\n');
  expect(summary).toEqual({ rows: 5, passed: 3, failed: 1, unknown: 1 });
  expect(rows).toMatchObject([
    {
      row: 3,
      line: 3,
      outcome: 'failed',
      message: 'Row 3 fails: y is 1, not 0.',
      nets: { y: { expected: '0', found: '1' } },
    },
    { row: 4, outcome: 'unknown', message: 'Row 4 passes only if the X on s happens to be 0.' },
  ]);
});

test('the outcome and the condition agree with trying every initial state', async () => {
  const random = new Random(7);
  const seen = new Set();
  for (let round = 0; round < 60; round++) {
    const nets = ['a', 'q0', 'q1', 'q2'];
    const gates = times(6, (i) => {
      const line = `g${i} = ${random.pick(['AND', 'NOR', 'XOR', 'NAND'])}(${random.sample(nets, 2).join(', ')})`;
      nets.push(`g${i}`);
      return line;
    });
    const flipFlops = times(3, (i) => `q${i} = DFF(g${random.below(6)})`);
    const circuit = await readCircuit(['INPUT(a)', 'OUTPUT(g4)', 'OUTPUT(g5)', ...flipFlops, ...gates].join('\n'));
    const rows = times(3, () => [random.pick('01'), random.pick('01') + random.pick('01X')]);
    const result = await check(circuit, { patterns: rows.map((row) => row.join(' | ')).join('\n') });
    const states = times(8, (state) => state.toString(2).padStart(3, '0'));
    const { tests } = await sim(circuit, {
      patterns: states.map((state) => `init ${state}\n${rows.map(([a]) => a).join('\n')}`).join('\n'),
    });
    for (const [frame, [, wanted]] of rows.entries()) {
      const meets = (state, bit) => ['X', tests[state].frames[frame][`g${4 + bit}`]].includes(wanted[bit]);
      const passing = states.filter((_, state) => meets(state, 0) && meets(state, 1));
      const isWrong = [0, 1].some((bit) => states.every((_, state) => !meets(state, bit)));
      const { outcome = 'passed', message = '' } = result.rows.find(({ row }) => row === frame + 1) ?? {};
      expect(outcome).toBe(isWrong ? 'failed' : passing.length === 8 ? 'passed' : 'unknown');
      seen.add(outcome);
      if (outcome !== 'unknown') continue;
      expect(message.includes('no values of the unknowns')).toBe(passing.length === 0);
      const needed = [0, 1, 2].filter((i) => new Set(passing.map((state) => state[i])).size === 1);
      const said = [...message.matchAll(/q(\d)(?=.*?start at (\d))/g)].map(([, i, value]) => `${i}=${value}`);
      expect(said.sort()).toEqual(needed.map((i) => `${i}=${passing[0][i]}`));
    }
  }
  expect(seen.size).toBe(3);
});

describe('expected values', () => {
  test('come from the output columns of a CSV', async () => {
    expect(await messages(SWAP, 'a,y\n01,10\n10,0x2\n11,\n00,-0\n')).toEqual(['Row 2 fails: y[1:0] is 01, not 10.']);
    expect(await messages(MULTIPLEXER, 'a,b,s,expected,expected n\n1,0,0,1,0\n')).toEqual([
      'Row 1 fails: n is 1, not 0.',
    ]);
    expect(await messages(TOGGLE, 't,q\n1,0\n0,1\n', { init: '0' })).toEqual([]);
  });

  test('that cannot be read stop check, and nothing else', async () => {
    const patterns = 'a,b,s,y\n1,0,0,high\n';
    await expect(checked(MULTIPLEXER, patterns)).rejects.toThrow(/:2: Column "y" needs 1 bit/);
    expect((await sim(await readCircuit(MULTIPLEXER), { patterns })).tests).toHaveLength(1);
    await expect(checked(MULTIPLEXER, '100\n')).rejects.toThrow('The tests expect nothing.');
    await expect(checked(MULTIPLEXER, '100 | 11\n')).rejects.toThrow(/:1: The row expects 2 values/);
  });

  test('may be Z', async () => {
    const driver = 'module t(input d, e, output y); bufif1 b(y, d, e); endmodule';
    const { rows } = await checked(driver, '10 | Z\n11 | Z\nX1 | Z\n1X | Z\n10 | 1\n');
    expect(rows.map(({ row, outcome }) => `${row} ${outcome}`)).toEqual([
      '2 failed',
      '3 failed',
      '4 unknown',
      '5 unknown',
    ]);
  });

  test.each([
    [MULTIPLEXER, 'outputs y n\n100 | 11\n001\noutputs p\n101 -> 1\n'],
    [TOGGLE, 'init 0\n1 | 0\n1\n0 | 1\n'],
  ])('outlive a document and a pattern file (%#)', async (text, patterns) => {
    const source = { name: 'a.bench', text };
    const netlist = await loadNetlist(source);
    const stimulus = stimulusOf(netlist, readTests({ name: 'a.pat', text: patterns }, netlist));
    const { summary } = await checked(text, patterns);
    expect(summary.failed).toBe(1);
    for (const again of [
      JSON.stringify(storedDocument(newDocument(source, { stimulus }))),
      writePatternFile(netlist, testsOf(netlist, stimulus)),
    ])
      expect((await checked(text, again)).summary).toEqual(summary);
  });
});

describe('the command', () => {
  test("runs a drawing's tests, finds its sub-circuits, and gives what the library does", async () => {
    const path = scratch('full.dig', FULL_ADDER);
    writeFileSync(join(dirname(path), 'half.dig'), HALF_ADDER);
    expect(xlens('check', path)).toEqual({ status: 0, stdout: 'All 8 rows pass.\n', stderr: '' });
    writeFileSync(join(dirname(path), 'half.dig'), HALF_ADDER.replace('XOr', 'Or'));
    expect(xlens('check', path).status).toBe(1);
    expect(xlensJson('check', scratch('counter.dig', COUNTER))).toEqual(await check(await readCircuit(COUNTER)));
  });

  test('says what would help', () => {
    expect(xlens('check', scratch('counter.dig', COUNTER)).stdout).toContain(
      'With --init 0, flip-flops start at 0, as in Digital.',
    );
    expect(xlens('check', scratch('pulsed.dig', PULSED), '--init', '0').stdout).toContain('works only by gate delays');
    expect(xlens('check', scratch('a.bench', TOGGLE))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('no tests of its own'),
    });
  });
});
