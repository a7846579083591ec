import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';

const FILE = 'third-party-notices.txt';

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string;
  readonly repository?: string | { readonly url: string };
}

function noticeOf(folder: string): string {
  const { name, version, license, repository } = JSON.parse(
    readFileSync(join(folder, 'package.json'), 'utf8'),
  ) as Manifest;
  const source = typeof repository === 'object' ? repository.url : repository;
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
  return [`${name} ${version} (${license ?? 'see its source'})`, `Source: ${source ?? 'npm'}`, '', ...texts].join('\n');
}

/**
 * Writes the licence of every package that ends up in a bundle beside it. Vite's own option for this leaves out what
 * only the workers use, so `collect` goes into their builds too. `extra` are packages that get in by another way.
 */
export function notices(extra: readonly string[] = []): { collect: () => Plugin; emit: Plugin } {
  const folders = new Set(extra.map((name) => join('node_modules', name)));
  const collect = (): Plugin => ({
    name: 'collect-packages',
    renderChunk(_code, { moduleIds }) {
      for (const id of moduleIds) {
        const folder = /^[^\0]*node_modules\/(@[^/]+\/)?[^/]+/.exec(id.replaceAll('\\', '/'));
        if (folder) folders.add(folder[0]);
      }
    },
  });
  const emit: Plugin = {
    name: 'emit-notices',
    generateBundle() {
      const all = [...new Set([...folders].map(noticeOf))].sort();
      const source = [readFileSync('THIRD-PARTY-NOTICES.md', 'utf8'), ...all].join(`\n\n${'='.repeat(80)}\n\n`);
      this.emitFile({ type: 'asset', fileName: FILE, source });
    },
  };
  return { collect, emit };
}
