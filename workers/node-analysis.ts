import { type MessagePort, parentPort } from 'node:worker_threads';
import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { JobHost } from '../src/jobs/host.ts';

/**
 * After each slice a worker idles until the main thread, which has work of its own, asks for the next. The command line
 * cancels by ending its workers, so their slices can be long.
 */
const SLICE_MS = 2000;

expose(new JobHost(SLICE_MS), nodeEndpoint(parentPort as MessagePort));
