import { JobHost } from './host.ts';
import type { Connection } from './thread.ts';

/** The calling thread as a worker. It awaits `pause` before each slice, which lets timers and messages through. */
export function connectHere(pause: () => Promise<unknown>, sliceMs?: number): Connection {
  const host = new JobHost(sliceMs);
  return {
    host: {
      decode: (...args) => host.decode(...args),
      read: (source) => host.read(source),
      store: (...args) => host.store(...args),
      start: (...args) => pause().then(() => host.start(...args)),
      advance: (results) => pause().then(() => host.advance(results)),
      clear: () => host.clear(),
    },
    onCrash: () => {},
    terminate: () => {},
  };
}
