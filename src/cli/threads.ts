import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { wrap } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { connectHere } from '../jobs/here.ts';
import type { JobHost } from '../jobs/host.ts';
import { Pool } from '../jobs/pool.ts';
import type { Connection } from '../jobs/thread.ts';

/** The other workers get their next task only between the main thread's slices. */
const SLICE_MS = 3;

function connectWorker(): Connection {
  const worker = new Worker(new URL(/* @vite-ignore */ './worker.js', import.meta.url));
  return {
    host: wrap<JobHost>(nodeEndpoint(worker)),
    onCrash: (listener) => worker.on('error', listener).on('exit', listener),
    terminate: () => void worker.terminate(),
  };
}

/** The main thread serves as the first worker, so a job that never forks pays for no thread. */
export function threadPool(size: number): Pool {
  let connections = 0;
  return new Pool(() => (connections++ === 0 ? connectHere(setImmediate, SLICE_MS) : connectWorker()), size);
}
