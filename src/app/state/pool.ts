import { wrap } from 'comlink';
import type { JobHost } from '../../jobs/host.ts';
import { Pool } from '../../jobs/pool.ts';
import type { Connection } from '../../jobs/thread.ts';

function connect(): Connection {
  const worker = new Worker(new URL('../../../workers/analysis.ts', import.meta.url), { type: 'module' });
  return {
    host: wrap<JobHost>(worker),
    onCrash: (listener) => worker.addEventListener('error', listener),
    terminate: () => worker.terminate(),
  };
}

export const pool = new Pool(connect, Math.min(navigator.hardwareConcurrency || 2, 8));
