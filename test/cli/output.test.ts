import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, linkSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { classify } from '../../src/analyses/unknowns/classify.ts';
import { randomOptions } from '../../src/api/common/tests.ts';
import { randomTests } from '../../src/circuit/random-tests.ts';
import { readBench } from '../../src/formats/bench/read.ts';
import { command, scratch, xlens } from '../support/cli.ts';
import { root, tool } from '../support/environment.ts';

const SAMPLE = join(root, 'samples/multiplexer.bench');
const convertTo = (path) => xlens('convert', SAMPLE, '--to', 'bench', '-o', path);
const shell = (line) => spawnSync('sh', ['-c', line, 'sh', process.execPath, command, SAMPLE], { encoding: 'utf8' });

test('-o writes through links, and keeps the mode', () => {
  const real = scratch('real.bench', 'old');
  const beside = (name) => join(dirname(real), name);
  chmodSync(real, 0o640);
  symlinkSync('real.bench', beside('link'));
  symlinkSync('new.bench', beside('dangling'));
  for (const name of ['link', 'dangling']) {
    expect(convertTo(beside(name)).status).toBe(0);
    expect(lstatSync(beside(name)).isSymbolicLink()).toBe(true);
  }
  for (const path of [real, beside('new.bench')]) expect(readFileSync(path, 'utf8')).toContain('INPUT(a)');
  expect(statSync(real).mode & 0o777).toBe(0o640);

  linkSync(real, beside('second'));
  xlens('convert', SAMPLE, '--to', 'v', '-o', real);
  expect(readFileSync(beside('second'), 'utf8')).toContain('module');
  expect(readdirSync(dirname(real)).sort()).toEqual(['dangling', 'link', 'new.bench', 'real.bench', 'second']);
});

test('-o writes straight to a pipe, and adds to redirected output', () => {
  const [pipe, log] = [scratch('pipe'), scratch('log', 'before\n')];
  const piped = shell(`mkfifo ${pipe}; cat ${pipe} & "$1" "$2" convert "$3" --to bench -o ${pipe}; wait`);
  expect(piped.stdout).toContain('INPUT(a)');
  expect(statSync(pipe).isFIFO()).toBe(true);
  shell(`"$1" "$2" convert "$3" --to bench -o /dev/stdout >> ${log}`);
  expect(readFileSync(log, 'utf8')).toMatch(/^before\n[\s\S]*INPUT\(a\)/);
});

test.skipIf(!existsSync('/dev/full'))('a full disk is status 2 with a sentence', () => {
  for (const line of ['verify "$3" > /dev/full', 'convert "$3" --to v -o /dev/full']) {
    const { status, stderr } = shell(`"$1" "$2" ${line}`);
    expect([status, stderr.replace(/^error: .*?: /, '')]).toEqual([2, 'Cannot write it: the disk is full.\n']);
  }
  // Here the one write is cut short, and no later one fails.
  const cut = shell(`ulimit -f 1; "$1" "$2" faults "$3" --random 9 --uncollapsed --json > ${scratch('out.json')}`);
  expect([cut.status, cut.stderr]).toEqual([2, expect.stringMatching(/^error: standard output: Cannot write it/)]);
});

test('a file used as a folder is status 2 with a sentence', () => {
  const inside = join(scratch('file', ''), 'out.bench');
  for (const { status, stderr } of [convertTo(inside), xlens('info', inside)])
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: .*as if that were a folder\.\n$/)]);
});

test('output waits for a slow reader, and does not pile up in memory', async () => {
  // The JSON is 60 MB, which this heap cannot hold.
  const wide = scratch('wide.bench', `INPUT(${'a'.repeat(2000)})\n`);
  const child = spawn(process.execPath, [
    '--max-old-space-size=40',
    command,
    'sim',
    wide,
    '--random',
    '30000',
    '--json',
  ]);
  const closed = once(child, 'close');
  await new Promise((resolve) => setTimeout(resolve, 1500));
  let length = 0;
  for await (const chunk of child.stdout) length += chunk.length;
  expect([(await closed)[0], length > 60e6]).toEqual([0, true]);
});

test.skipIf(!tool('yosys') || !tool('vcd2fst'))('Yosys replays a dump with buses and a clock', () => {
  const design = (operator) =>
    scratch(
      'top.v',
      `module top(input clk, input [3:0] a, input [0:3] b, output reg [3:0] q = 0, output [3:0] y);
      assign y = a ${operator} b; always @(posedge clk) q <= y ^ {q[2:0], b[0]}; endmodule`,
    );
  const dump = scratch('top.vcd');
  expect(xlens('render', design('&'), '--random', '20', '-o', dump).status).toBe(0);
  const replay = (file) =>
    spawnSync('yosys', ['-q', '-p', `read_verilog ${file}; proc; sim -r ${dump} -scope top -sim-cmp -q`], {
      encoding: 'utf8',
      cwd: dirname(dump),
    });
  expect(replay(design('&'))).toMatchObject({ status: 0, stderr: expect.not.stringMatching(/unable|error/i) });
  expect(replay(design('|')).status).toBe(1);
});

test.for(['multiplexer', 'folded-reset'])(
  'counting random vectors on %s holds none of them, and counts the same',
  (name) => {
    const file = join(root, `samples/${name}.bench`);
    const small = (...flags) =>
      spawnSync(
        process.execPath,
        [
          '--max-old-space-size=24',
          command,
          'sim',
          file,
          '--random',
          '120000',
          '--random-x',
          '1',
          '--json',
          '--engine',
          'ternary',
          ...flags,
        ],
        { encoding: 'utf8' },
      );
    const netlist = readBench({ name, text: readFileSync(file, 'utf8') });
    const tests = randomTests(netlist, randomOptions(netlist, { random: 120_000, randomX: 1 }));
    expect(JSON.parse(small('--summary').stdout).summary).toEqual(
      finish(classify(netlist, { tests, engine: 'ternary', detail: 'summary' })),
    );
    expect(small()).toMatchObject({ status: 2, stderr: expect.stringMatching(/limit of [\d,]+ random vectors/) });
  },
);
