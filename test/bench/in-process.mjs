// For the experiments that call the sources and not the command line.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';
import { circuit, root, scratch } from './support.mjs';

/** The exports of sources.ts. They are bundled, because a module runner would slow each call between modules. */
export async function loadSources() {
  const outDir = scratch('sources');
  const rolldownOptions = { output: { entryFileNames: 'sources.mjs' } };
  const bundle = { ssr: join(root, 'test/bench/sources.ts'), outDir, copyPublicDir: false, rolldownOptions };
  await build({ root, configFile: false, logLevel: 'error', ssr: { noExternal: true }, build: bundle });
  return import(pathToFileURL(join(outDir, 'sources.mjs')).href);
}

export const readNetlist = ({ readBench }, path) =>
  readBench({ name: path, text: readFileSync(circuit(path), 'utf8') });

/** Calls `work` until `leastMilliseconds` of CPU time have passed, and gives its result and the CPU time of a call. */
export function cpuTimed(work, leastMilliseconds = 0) {
  const start = process.cpuUsage();
  for (let calls = 1; ; calls++) {
    const result = work();
    const { user, system } = process.cpuUsage(start);
    const spent = (user + system) / 1000;
    if (spent >= leastMilliseconds) return { result, milliseconds: spent / calls };
  }
}
