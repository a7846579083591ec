import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { xlens, xlensJson } from '../support/cli.ts';
import { root } from '../support/environment.ts';

const library = await import(join(root, 'dist/node/index.js'));
const sample = (name) => readFileSync(join(root, 'samples', name), 'utf8');
const open = (name) => library.readCircuit(sample(name), { name });

/** Each function with a sample and options. `patterns` names a sample too. */
const CALLS = [
  ['info', 'arbiter.bench', {}],
  ['sim', 'folded-reset.bench', { patterns: 'folded-reset.pat' }],
  ['sim', 'multiplexer.bench', { pattern: ['1X1', '0X1'], engine: 'rss', nets: 'y,s', xNets: ['a'] }],
  ['sim', 'multiplier.bench', { random: 5, randomX: 2, seed: 3, summary: true }],
  ['triage', 'folded-reset.bench', { patterns: 'folded-reset.pat', from: 2 }],
  ['faults', 'arbiter.bench', { random: 20, strategy: 'mot' }],
  ['faults', 'arbiter.bench', { random: 5, scan: 'all', uncollapsed: true, engine: 'ternary', workers: 2 }],
  ['probability', 'odds.bench', { patterns: 'odds.pat', compare: 'known' }],
  ['atpg', 'multiplexer.bench', { xInputs: ['s'], budget: 100 }],
  ['atpg', 'scrambler.bench', { frames: 2, cubes: true }],
  ['atpg', 'arbiter.bench', { frames: 3, engine: 'ternary' }],
  ['verify', 'black-box.bench', { trace: 'all', suggest: true }],
  ['verify', 'multiplexer.bench', { xInputs: 's', constrain: ['a=1', 'b=1'] }],
  ['cubes', 'consensus-problem.pla', { patterns: 'consensus-problem.pat', tables: true }],
  ['selfcheck', 'parity-prediction.bench', { code: 'even-parity', multiplicity: 2 }],
  ['parity', 'unprotected-adder.bench', {}],
  ['protocol', 'small-ram.bench', { patterns: 'small-ram.pat' }],
  ['states', 'arbiter.bench', { patterns: 'arbiter.pat' }],
  ['states', 'arbiter.bench', { synchronise: true, engine: 'ternary' }],
  ['evaluate', 'multiplexer.bench', { pattern: '1X1', response: '0' }],
  ['check', 'multiplexer.bench', { pattern: ['1X1 | 1', '0X1 | 1'] }],
  ['check', 'multiplexer.bench', { pattern: '1X1 | 1', engine: 'ternary' }],
  ['hazards', 'multiplexer.bench', { from: '111', to: '101' }],
  ['equiv', 'multiplexer.bench', { against: 'consensus.bench' }],
];

function flagsOf(options) {
  return Object.entries(options).flatMap(([name, value]) => {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    if (value === true) return [flag];
    return [value]
      .flat()
      .flatMap((each) => [flag, ['patterns', 'against'].includes(name) ? `samples/${each}` : String(each)]);
  });
}

test.each(CALLS)('%s on %s gives what its command prints', async (name, file, options) => {
  const against = options.against && (await open(options.against));
  const given = { ...options, against, patterns: options.patterns && sample(options.patterns) };
  expect(await library[name](await open(file), given)).toStrictEqual(
    xlensJson(name, `samples/${file}`, ...flagsOf(options)),
  );
});

test('every analysis of the library is in that list', () => {
  const others = ['InputError', 'readCircuit', 'shareLink', 'simulate'];
  expect(Object.keys(library).sort()).toEqual([...new Set(CALLS.map(([name]) => name)), ...others].sort());
});

test('a call reports progress, and an abort rejects it with the reason', async () => {
  const circuit = await open('multiplier.bench');
  const seen = [];
  await library.faults(circuit, { random: 5, onProgress: ({ progress }) => seen.push(progress) });
  expect(seen.at(-1)).toBe(1);
  const controller = new AbortController();
  const options = { random: 500, randomX: 3, signal: controller.signal, onProgress: () => controller.abort() };
  await expect(library.faults(circuit, options)).rejects.toMatchObject({ name: 'AbortError' });
  await expect(library.atpg(circuit, { signal: AbortSignal.abort('enough') })).rejects.toBe('enough');
});

test.each([
  [{ random: 1, stratgy: 'mot' }, /no option .stratgy/],
  [{ random: 1, strategy: 'best' }, /strategy must be one of sot, rmot, mot/],
  [{ random: 0.5 }, /random must be a whole number/],
  [{ random: 1, pattern: '000' }, /one way only/],
  [{}, /No tests given/],
])('the options %j are refused', async (options, message) => {
  const call = library.faults(await open('multiplexer.bench'), options);
  await expect(call).rejects.toBeInstanceOf(library.InputError);
  await expect(call).rejects.toThrow(message);
});

test('--conflicts is a hidden alias of --budget', () => {
  const run = (...flags) =>
    xlensJson('faults', 'samples/multiplexer.bench', '--pattern', '1X1', '--shard', '1/1', ...flags);
  expect(run('--conflicts', '7')).toEqual(run('--budget', '7'));
  // The fingerprint covers the budget.
  expect(run('--conflicts', '7')).not.toEqual(run());
  expect(xlens('faults', '--help').stdout).not.toContain('--conflicts');
});

test('a bus or a range stands for its bits in a list of nets', async () => {
  const circuit = await library.readCircuit(
    'module m (input clk, input [2:0] d, output reg [2:0] q); always @(posedge clk) q <= d; endmodule',
  );
  expect(await library.atpg(circuit, { xInputs: 'd[2:1]', scan: 'q' })).toMatchObject({
    xInputs: ['d[2]', 'd[1]'],
    scan: ['q[2]', 'q[1]', 'q[0]'],
  });
  expect((await library.sim(circuit, { pattern: '000', init: '0', xNets: 'd' })).summary.rex).toBe(3);
});

test('a circuit in place of the patterns is named as one', async () => {
  const text = 'module m (input a, output y); assign y = a; endmodule';
  await expect(library.sim(await library.readCircuit(text), { patterns: text })).rejects.toThrow(/This is a circuit/);
});

test('readCircuit takes one library as it is, and refuses settings that it would pass over', async () => {
  const text = 'module m (input a, output y); K u (.A(a), .Y(y)); endmodule';
  const liberty =
    'library (l) { cell (K) { pin (A) { direction: input; } pin (Y) { direction: output; function: "!A"; } } }';
  expect((await library.readCircuit(text, { liberty })).warnings).toEqual([]);
  await expect(library.readCircuit(text, { define: ['A'] })).rejects.toThrow(/Use "defines"/);
  await expect(library.readCircuit(text, { defines: ['A'] })).rejects.toThrow(/under its name/);
});
