import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import sirv from 'sirv';
import { InputError } from '../../base/errors.ts';
import { integer } from '../options.ts';

const DEFAULT_PORT = 4173;

export function register(program: Command): void {
  program
    .command('serve')
    .description('serve the app on this machine')
    .option('--port <n>', `the port, or 0 for any free one (default: ${DEFAULT_PORT} if it is free)`, integer(0, 65535))
    .action(async ({ port }: { port?: number }) => {
      const site = fileURLToPath(new URL(/* @vite-ignore */ '../site', import.meta.url));
      if (!existsSync(site)) throw new InputError('The site is not built: run "npm run build" first.');
      const listen = (wanted: number): Promise<number> =>
        new Promise((resolve, reject) => {
          const server = createServer(sirv(site, { dev: true, etag: true }));
          server.once('error', (error: NodeJS.ErrnoException) => {
            const reason = error.code === 'EADDRINUSE' ? 'it is in use' : error.message;
            reject(new InputError(`Cannot listen on port ${wanted}: ${reason}. Choose another with --port.`));
          });
          server.listen(wanted, '127.0.0.1', () => resolve((server.address() as AddressInfo).port));
        });
      const chosen = await (port === undefined ? listen(DEFAULT_PORT).catch(() => listen(0)) : listen(port));
      console.log(`xlens is at http://127.0.0.1:${chosen}/`);
    });
}
