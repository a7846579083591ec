import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { classify } from '../../src/analyses/unknowns/classify.ts';
import { JobHost } from '../../src/jobs/host.ts';
import { Pool } from '../../src/jobs/pool.ts';
import { bench, randomBench, randomTest } from '../support/circuits.ts';

const netlist = bench(randomBench(1, { inputs: 8, flipFlops: 2, gates: 2000 }));
const tests = (count) => Array.from({ length: count }, (_, seed) => randomTest(netlist, seed, { frames: 20 }));
const small = { tests: tests(2), engine: 'ternary', detail: 'summary' };
const forking = { tests: tests(160), engine: 'ternary', detail: 'summary' };

/** A pool of workers in this thread. `fate` may make a call `crash` its worker, or `hang`. */
function poolOf(size, fate = () => undefined) {
  const workers = [];
  const pool = new Pool(() => {
    const host = new JobHost();
    const worker = { ended: false, calls: 0 };
    const index = workers.push(worker) - 1;
    const call =
      (method) =>
      async (...args) => {
        await setImmediate();
        const what = fate(index, method, ++worker.calls);
        if (what === 'crash') worker.crash();
        return what ? new Promise(() => {}) : host[method](...args);
      };
    return {
      host: new Proxy({}, { get: (_, method) => call(method) }),
      onCrash: (listener) => Object.assign(worker, { crash: listener }),
      terminate: () => Object.assign(worker, { ended: true }),
    };
  }, size);
  return { pool, workers };
}

test('forked work gives the same result on any number of workers, even if one of them crashes', async () => {
  const expected = finish(classify(netlist, forking));
  expect(await poolOf(1).pool.run('unknowns.classify', netlist, forking)).toEqual(expected);
  const { pool, workers } = poolOf(3, (worker, method) => (worker === 1 && method === 'start' ? 'crash' : undefined));
  expect(await pool.run('unknowns.classify', netlist, forking)).toEqual(expected);
  expect(workers.map(({ ended }) => ended)).toEqual([false, true, false, false]);
});

test('a crashed worker is replaced, and a job that crashes twice fails', async () => {
  const once = poolOf(1, (worker) => (worker === 0 ? 'crash' : undefined));
  expect(await once.pool.run('unknowns.classify', netlist, small)).toEqual(finish(classify(netlist, small)));
  const always = poolOf(1, () => 'crash');
  await expect(always.pool.run('unknowns.classify', netlist, small)).rejects.toThrow(/worker stopped/);
  expect(always.workers).toHaveLength(2);
});

test('cancelling rejects at once, and a worker that does not answer is ended', async () => {
  const controller = new AbortController();
  const { pool, workers } = poolOf(1, (worker, method) => {
    if (worker > 0 || method !== 'start') return undefined;
    controller.abort();
    return 'hang';
  });
  await expect(pool.run('unknowns.classify', netlist, small, controller)).rejects.toHaveProperty('name', 'AbortError');
  expect((await pool.run('circuit.info', netlist, {})).gates).toBe(2000);
  expect(workers.map(({ ended }) => ended)).toEqual([true, false]);
});

test('bad input keeps its file and line across the thread', async () => {
  const reading = poolOf(1).pool.read({ name: 'bad.bench', text: 'INPUT(a)\ny = FROB(a)\n' });
  await expect(reading).rejects.toMatchObject({ problem: { file: 'bad.bench', line: 2 } });
});
