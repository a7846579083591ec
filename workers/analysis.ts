import { expose } from 'comlink';
import { JobHost } from '../src/jobs/host.ts';

expose(new JobHost());
