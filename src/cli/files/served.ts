// The files that `xlens serve` was given, as the page asks for them. They are read again whenever they have changed.
import { createReadStream, statSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { basename, resolve } from 'node:path';
import { describeProblem, InputError, problemOf } from '../../base/errors.ts';
import { SERVED_PATHS, type Served } from '../../document/served.ts';
import type { CircuitSource } from '../../formats/source.ts';
import { filesOf, withoutCommonFolder } from '../../formats/verilog/project/paths.ts';
import { fileError } from './files.ts';

function stampOf(path: string): string {
  try {
    const { mtimeMs, size } = statSync(path);
    return `${mtimeMs}:${size}`;
  } catch {
    return '';
  }
}

export class ServedFiles {
  private paths: readonly string[] = [];
  private stamp = '';
  private circuit: CircuitSource;
  private problem?: string;

  /** Fails where the files cannot be read at the start. Later, the page is told and keeps what it has. */
  constructor(
    private readonly read: () => CircuitSource,
    private readonly settings: Served['settings'],
    private readonly patterns?: string,
  ) {
    this.circuit = this.load();
    if (patterns === undefined) return;
    try {
      if (!statSync(patterns).isFile())
        throw new InputError('The page reads it more than once, so it must be a file.', patterns);
    } catch (error) {
      // A test that has yet to run will write it.
      if ((error as NodeJS.ErrnoException).code === 'ENOENT')
        console.error(`warning: ${patterns}: It is not there yet.`);
      else throw error instanceof InputError ? error : fileError('read', patterns, error);
    }
  }

  /** Says whether the request was one of ours. */
  answer({ url, headers }: IncomingMessage, response: ServerResponse): boolean {
    const wanted = Object.values(SERVED_PATHS).find((path) => url === `/${path}`);
    if (!wanted) return false;
    // Another site whose name has been pointed at this machine must not read the user's design.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(headers.host ?? '')) response.writeHead(403).end();
    else if (wanted === SERVED_PATHS.patterns) this.sendPatterns(response);
    else {
      response.writeHead(200, { 'content-type': 'application/json', 'cache-control': 'no-store' });
      const state = this.state();
      response.end(JSON.stringify(wanted === SERVED_PATHS.state ? state : this.circuit));
    }
    return true;
  }

  private load(): CircuitSource {
    const source = this.read();
    this.paths = filesOf(source).map(({ name }) => name);
    this.stamp = this.paths.map(stampOf).join();
    return withoutCommonFolder(source, resolve);
  }

  private state(): Served {
    const { patterns, settings } = this;
    try {
      if (this.paths.map(stampOf).join() !== this.stamp) this.circuit = this.load();
      this.problem = undefined;
    } catch (error) {
      this.problem = describeProblem(problemOf(error));
    }
    const stamp = patterns === undefined ? '' : stampOf(patterns);
    return {
      circuit: this.stamp,
      patterns: stamp ? { name: basename(`${patterns}`), stamp } : undefined,
      settings,
      problem: this.problem,
    };
  }

  private sendPatterns(response: ServerResponse): void {
    createReadStream(this.patterns ?? '')
      .on('error', () => response.destroy())
      .pipe(response.setHeader('content-type', 'application/octet-stream').setHeader('cache-control', 'no-store'));
  }
}
