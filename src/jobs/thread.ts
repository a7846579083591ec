import type { Netlist } from '../circuit/netlist.ts';
import type { JobHost, Slice } from './host.ts';

/** A `JobHost` in another thread, or in this one. */
export type RemoteHost = {
  [Method in keyof JobHost]: (
    ...args: Parameters<JobHost[Method]>
  ) => ReturnType<JobHost[Method]> | Promise<Awaited<ReturnType<JobHost[Method]>>>;
};

/** A worker, as the page and the command line each provide it. */
export interface Connection {
  readonly host: RemoteHost;
  onCrash(listener: () => void): void;
  terminate(): void;
}

export class WorkerCrash extends Error {
  constructor() {
    super('A worker stopped unexpectedly, perhaps for lack of memory, and was replaced.');
  }
}

const KEPT_NETLISTS = 2;

const keys = new WeakMap<Netlist, number>();
let lastKey = 0;

/** The pool's view of one worker: which netlists it holds, and which calls must fail if it dies. */
export class Thread {
  private held: number[] = [];
  private readonly pending = new Set<(error: Error) => void>();
  private ended = false;

  constructor(
    private readonly connection: Connection,
    onCrash: () => void,
  ) {
    connection.onCrash(onCrash);
  }

  call<T>(request: (host: RemoteHost) => T | Promise<T>): Promise<T> {
    if (this.ended) return Promise.reject(new WorkerCrash());
    return new Promise((resolve, reject) => {
      this.pending.add(reject);
      (async () => request(this.connection.host))()
        .then(resolve, reject)
        .finally(() => this.pending.delete(reject));
    });
  }

  async start(job: string, netlist: Netlist, options: unknown): Promise<Slice> {
    const key = keys.get(netlist) ?? ++lastKey;
    keys.set(netlist, key);
    if (!this.held.includes(key)) {
      const keep = this.held.slice(-KEPT_NETLISTS);
      this.held = [...keep, key];
      await this.call((host) => host.store(key, netlist, keep));
    }
    return this.call((host) => host.start(job, key, options));
  }

  end(): void {
    this.ended = true;
    this.connection.terminate();
    for (const reject of this.pending) reject(new WorkerCrash());
  }
}
