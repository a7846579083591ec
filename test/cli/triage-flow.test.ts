import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { command, scratch, xlens, xlensJson } from '../support/cli.ts';
import { dumpOfColumns, icarus } from '../support/dumps.ts';
import { root, sweep, tool } from '../support/environment.ts';

const DESIGN =
  'module m(input clk, d, output reg q = 0); reg s; always @(posedge clk) begin q <= d & s; s <= s; end endmodule';

test.skipIf(!tool('iverilog'))(
  'initial values take an echo from undecided to clean, and a real X to two runs that differ',
  () => {
    const [design, bench] = ['fetch.v', 'fetch_tb.v'].map((name) => join(root, 'samples/benches', name));
    const init = scratch('init.v');
    const triaged = (file, run, ...flags) => xlensJson('triage', file, '--patterns', run.path('fetch.vcd'), ...flags);
    const first = triaged(design, icarus(bench, design)('-fst'), '--write-init', init);
    expect([first.passed, first.watched['sum[0]'].verdict, first.escaped.addr.verdict]).toEqual([
      false,
      'undecided',
      'false',
    ]);
    const second = icarus(bench, design, init)();
    expect([second.printed, triaged(design, second)]).toMatchObject([
      'PASS: sum=6',
      { passed: true, watched: { 'sum[0]': { verdict: 'clean' } } },
    ]);

    const broken = scratch('fetch.v', readFileSync(design, 'utf8').replace("rst ? 4'd0 : sum", 'rst ? sum : sum'));
    expect(triaged(broken, icarus(bench, broken)(), '--write-init', init).init.differs).toMatch(/^sum\[\d\]$/);
    const run = icarus(bench, broken, init);
    expect([run().printed, run('+xlens_other').printed]).toEqual([
      'PASS: sum=6',
      expect.stringMatching(/^FAIL: sum=\d/),
    ]);
  },
);

test('a drafted file beside the design makes the job pass, and keeps the options', () => {
  const [design, dump] = [scratch('m.v', DESIGN), scratch('run.vcd', dumpOfColumns({ d: '01010' }))];
  const [file, junit] = ['m.waivers.json', 'out.xml'].map((name) => join(dirname(design), name));
  expect(xlens('triage', design, '--patterns', dump, '--to', '30ns', '--draft-waivers').stdout).toContain(
    'Wrote 1 new waiver',
  );
  writeFileSync(file, readFileSync(file, 'utf8').replace('"cause": "s"', '"cause": "t"'));
  const { status, stdout } = xlens('triage', design, '--patterns', dump, '--junit', junit);
  expect([status, stdout]).toEqual([1, expect.stringContaining('to frame 3 (25 ns)')]);
  expect(readFileSync(junit, 'utf8')).toContain('failures="1"');
  expect(xlens('triage', design, '--patterns', dump, '--write-init', design).stderr).toContain(
    'will not write over it',
  );
});

test('a dump may come on standard input, and a time stands for a frame', () => {
  const args = [command, 'sim', scratch('m.v', DESIGN), '--patterns', '-', '--why', 'q', '--frame', '21ns', '--json'];
  const { stdout } = spawnSync(process.execPath, args, { input: dumpOfColumns({ d: '0100' }), encoding: 'utf8' });
  expect(JSON.parse(stdout)).toMatchObject({ net: 'q', frame: 3, class: 'rex' });
});

test.skipIf(!sweep)('every result on the start of a run is partial', async () => {
  const design = scratch('m.v', DESIGN);
  const cut = scratch('run.vcd.gz', gzipSync(dumpOfColumns({ d: '0'.repeat(300) })).subarray(0, -300));
  const saved = scratch('m.xlens.json');
  xlens('link', design, '--patterns', cut, '-o', saved);
  const partial = { partial: true, partialReason: expect.stringContaining('cut off') };
  expect(xlensJson('sim', saved)).toMatchObject(partial);
  const stored = JSON.parse(readFileSync(saved, 'utf8'));
  stored.stimulus.recording = { id: 'elsewhere', name: 'long.vcd', partial: true };
  const start = scratch('start.xlens.json', JSON.stringify(stored));
  expect(xlensJson('faults', start).partialReason).toContain('of long.vcd');
  expect(xlensJson('triage', start)).toMatchObject({
    partial: true,
    sentence: expect.stringMatching(/^This covers only the first/),
  });
  const library = await import(join(root, 'dist/node/index.js'));
  expect(
    await library.probability(await library.readCircuit(DESIGN, { name: 'm.v' }), { patterns: readFileSync(cut) }),
  ).toMatchObject(partial);
});

test('an interrupt prints what is known', async () => {
  const child = spawn(process.execPath, [command, 'triage', scratch('m.v', DESIGN), '--patterns', '-', '--json']);
  const output = child.stdout.toArray();
  const text = dumpOfColumns({ d: '01'.repeat(30_000) });
  // Once more than a pipe holds has been taken, the reading is under way.
  child.stdin.on('error', () => {});
  await new Promise((resolve) => child.stdin.write(text.slice(0, 900_000), resolve));
  child.kill('SIGINT');
  child.stdin.end(text.slice(900_000));
  const [status] = await once(child, 'close');
  const report = JSON.parse(Buffer.concat(await output));
  expect([status, report.partial, report.passed, report.sentence]).toEqual([
    130,
    true,
    false,
    expect.stringMatching(/interrupted/i),
  ]);
});
