import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { root } from './environment.ts';

export const command = join(root, 'dist/node/xlens.js');

/** Runs the built command line. */
export function xlens(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [command, ...args], {
    cwd: root,
    encoding: 'utf8',
    maxBuffer: 1 << 30,
  });
  return { status, stdout, stderr };
}

/** Runs it with `--json`, and fails on a usage error. */
export function xlensJson(...args) {
  const { status, stdout, stderr } = xlens(...args, '--json');
  if (status > 1) throw new Error(stderr);
  return JSON.parse(stdout);
}

/** The path of a file in a folder that goes when the test ends; written if there is content. */
export function scratch(name, content) {
  const folder = mkdtempSync(join(tmpdir(), 'xlens-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  if (content !== undefined) writeFileSync(join(folder, name), content);
  return join(folder, name);
}
