import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import sirv from 'sirv';
import { listOf } from '../../api/common/options.ts';
import type { TriageOptions } from '../../api/triage.ts';
import { InputError } from '../../base/errors.ts';
import { type CircuitFlags, circuitCommand, loadSource } from '../circuit.ts';
import { ServedFiles } from '../files/served.ts';
import { withWaiverFile } from '../files/waivers.ts';
import { integer, list } from '../options.ts';
import { printJson } from '../print/print.ts';

interface Flags extends CircuitFlags, Pick<TriageOptions, 'scope' | 'clock' | 'watch' | 'ignore' | 'from' | 'to'> {
  readonly port?: number;
  readonly patterns?: string;
}

const DEFAULT_PORT = 4173;

function servedFiles(file: string, given: Flags): ServedFiles {
  const { flags } = withWaiverFile(file, given);
  const { scope, clock, xNets = [], watch, ignore, from, to } = flags;
  const triage = { watch: listOf(watch).join(', '), ignore: listOf(ignore).join(', '), from, to };
  return new ServedFiles(
    () => loadSource(file, flags).source,
    { scope, clock, xSources: xNets, triage },
    flags.patterns,
  );
}

export function register(program: Command): void {
  circuitCommand(
    program,
    'serve',
    'serve the app on this machine, on these files if any, and follow them as they change',
  )
    .usage('[options] [file...]')
    .option('--patterns <file>', 'a dump in VCD or FST, or a pattern file')
    .option('--scope <path>', 'in a dump: the scope that is the design')
    .option('--clock <name>', 'in a dump: the signal whose edges end the frames')
    .option('--watch <list>', 'what the X report watches (default: outputs)', list)
    .option('--ignore <list>', 'what it does not watch', list)
    .option('--port <n>', `the port, or 0 for any free one (default: ${DEFAULT_PORT} if it is free)`, integer(0, 65535))
    .action(async (file: string | undefined, flags: Flags) => {
      const { port } = flags;
      if (file === undefined && flags.patterns !== undefined)
        throw new InputError('--patterns needs the files of the design.');
      const served = file === undefined ? undefined : servedFiles(file, flags);
      const site = fileURLToPath(new URL(/* @vite-ignore */ '../site', import.meta.url));
      if (!existsSync(site)) throw new InputError('The site is not built: run "npm run build" first.');
      const files = sirv(site, { dev: true, etag: true });
      const listen = (wanted: number): Promise<number> =>
        new Promise((resolve, reject) => {
          const server = createServer(
            (request, response) => served?.answer(request, response) || files(request, response),
          );
          server.once('error', (error: NodeJS.ErrnoException) => {
            const reason = error.code === 'EADDRINUSE' ? 'it is in use' : error.message;
            reject(new InputError(`Cannot listen on port ${wanted}: ${reason}. Choose another with --port.`));
          });
          server.listen(wanted, '127.0.0.1', () => resolve((server.address() as AddressInfo).port));
        });
      const chosen = await (port === undefined ? listen(DEFAULT_PORT).catch(() => listen(0)) : listen(port));
      const address = `http://127.0.0.1:${chosen}/${served ? '#served' : ''}`;
      if (flags.json) printJson({ address });
      else console.log(`xlens is at ${address}`);
    });
}
