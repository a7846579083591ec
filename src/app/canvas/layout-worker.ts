import ELK, { type ELK as Elk, type ElkNode } from 'elkjs/lib/elk-api.js';

/** A stale layout with more wires than this takes longer to finish than a new worker takes to start. */
const WORTH_A_RESTART = 400;

interface Session {
  readonly elk: Elk;
  /** Rejects when the worker crashes or is ended. */
  readonly ended: Promise<never>;
  end(reason: Error): void;
}

let session: Session | undefined;
let queue: Promise<unknown> = Promise.resolve();

function start(): Session {
  const worker = new Worker(new URL('../../../workers/layout.ts', import.meta.url), { type: 'module' });
  let reject: (reason: Error) => void;
  const ended = new Promise<never>((_, rejectEnded) => {
    reject = rejectEnded;
  });
  ended.catch(() => {});
  const started: Session = {
    elk: new ELK({ workerFactory: () => worker, algorithms: ['layered'] }),
    ended,
    end(reason) {
      worker.terminate();
      if (session === started) session = undefined;
      reject(reason);
    },
  };
  worker.addEventListener('error', () => started.end(new Error('The layout worker stopped.')));
  return started;
}

/** Starts ELK's worker, which is large, so that it loads while the page does. */
export function warmUpLayout(): void {
  session ??= start();
}

async function attempt(graph: ElkNode, signal?: AbortSignal): Promise<ElkNode> {
  signal?.throwIfAborted();
  session ??= start();
  const { elk, ended, end } = session;
  const abandon = (): void => end(new Error('The layout is stale.'));
  if ((graph.edges?.length ?? 0) > WORTH_A_RESTART) signal?.addEventListener('abort', abandon);
  try {
    return await Promise.race([elk.layout(graph), ended]);
  } finally {
    signal?.removeEventListener('abort', abandon);
  }
}

/** Runs ELK in its worker, one graph at a time. If the worker crashes, a new one gets a second try. */
export function runElk(graph: ElkNode, signal?: AbortSignal): Promise<ElkNode> {
  const result = queue
    .then(() => attempt(graph, signal))
    .catch((error: unknown) => (session ? Promise.reject(error) : attempt(graph, signal)));
  queue = result.catch(() => {});
  return result;
}
