// The manual's transcripts are run, and its links are followed.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { COUNTER } from './formats/drawings/support.ts';
import { command, scratch } from './support/cli.ts';
import { root, tool } from './support/environment.ts';

const pages = ['README.md', ...readdirSync(join(root, 'docs'), { recursive: true }).map((path) => join('docs', path))]
  .filter((path) => path.endsWith('.md'))
  .map((path) => ({ path, text: readFileSync(join(root, path), 'utf8') }));

const blocksOf = (text) =>
  Array.from(text.matchAll(/^```(.*)\n([\s\S]*?)^```$/gm), ([, info, body]) => ({ info, body }));

const flat = (text) => text.trim().replace(/\s+/g, ' ');

/** The lines of a transcript that were not printed, or not in that order. It may leave out lines, or with `…` words. */
function staleLines(shown, printed) {
  let from = 0;
  return shown.split(/\n|…/).filter((line) => {
    const at = flat(printed).indexOf(flat(line), from);
    if (at >= 0) from = at + flat(line).length;
    return at < 0;
  });
}

describe.each(pages.filter(({ text }) => /^\$ /m.test(text)))('$path', ({ text }) => {
  const needsIcarus = /^\$ .*\biverilog /m.test(text);
  test.skipIf(needsIcarus && !tool('iverilog'))('prints what its transcripts say', () => {
    const folder = dirname(scratch('counter.dig', COUNTER));
    symlinkSync(join(root, 'samples'), join(folder, 'samples'));
    for (const { info, body } of blocksOf(text)) {
      // A block that starts as "```text file=latch.bench" is that file.
      const [, file] = /\bfile=(\S+)/.exec(info) ?? [];
      if (file) writeFileSync(join(folder, file), body);
      for (const [, line, shown] of body.matchAll(/^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)/gm)) {
        const script = `xlens() { "$NODE" "$XLENS" "$@"; }; exec 2>&1; ${line}`;
        const env = { ...process.env, NODE: process.execPath, XLENS: command };
        const { stdout, status } = spawnSync('bash', ['-c', script], { cwd: folder, env, encoding: 'utf8' });
        expect.soft(staleLines(shown, stdout), `${line}\n${stdout}`).toEqual([]);
        if (shown.trim() === '') expect(status, `${line}\n${stdout}`).toBeLessThan(2);
      }
    }
  });
});

const anchorsOf = (text) =>
  Array.from(text.matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test('every link between the pages leads somewhere, and the README leads to every page', () => {
  const reached = new Set(['README.md']);
  const broken = pages.flatMap(({ path, text }) =>
    Array.from(text.replace(/^```[\s\S]*?^```$/gm, '').matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g)).flatMap(
      ([link, file, anchor]) => {
        const target = file === '' ? path : join(dirname(path), file);
        if (path === 'README.md') reached.add(target);
        const page = pages.find((one) => one.path === target);
        const isThere = existsSync(join(root, target)) && (!anchor || !page || anchorsOf(page.text).includes(anchor));
        return isThere ? [] : `${path}: ${link}`;
      },
    ),
  );
  expect(broken).toEqual([]);
  expect(pages.map(({ path }) => path).filter((path) => !reached.has(path))).toEqual([]);
});
