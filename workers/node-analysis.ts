import { type MessagePort, parentPort } from 'node:worker_threads';
import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { JobHost } from '../src/jobs/host.ts';

expose(new JobHost(), nodeEndpoint(parentPort as MessagePort));
