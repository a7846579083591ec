import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from './support/cli.ts';
import { root } from './support/environment.ts';

const using = (from) => `import { x } from '${from}';\nexport const y = x;\n`;

const BREACHES = {
  'src/base/up.ts': using('../circuit/x.ts'),
  'src/logic/values/type.ts': "export type { T } from '../../analyses/x.ts';\n",
  'src/logic/inline.ts': "export type T = import('../formats/x.ts').T;\n",
  'src/jobs/late.ts': "export const y = import('../api/x.ts');\n",
  'src/solvers/netlist.ts': using('../circuit/x.ts'),
  'src/app/terminal.ts': using('../cli/x.ts'),
  'src/cli/page.ts': using('../app/x.ts'),
  'src/index.ts': using('./app/x.ts'),
  'src/schematic/react.ts': using('react'),
  'src/formats/node.ts': using('node:fs'),
  'src/app/node.ts': using('node:fs'),
  'src/formats/dom.ts': 'export const y = document.title;\n',
  'src/document/storage.ts': 'export const y = localStorage.length;\n',
  'src/cli/dom.ts': 'export const y = window.name;\n',
  'src/api/buffer.ts': "export const y = Buffer.from('');\n",
  'src/base/global.ts': 'export const y = globalThis.process;\n',
  'src/app/shell/store.ts': "import { useStore } from '../x.ts';\nuseStore.setState({});\n",
  'src/circuit/one.ts': "import type { Two } from './two.ts';\nexport type One = Two[];\n",
  'src/circuit/two.ts': "import type { One } from './one.ts';\nexport type Two = { one: One };\n",
};

const ALLOWED = {
  'src/cli/down.ts': `${using('../api/x.ts')}export { readFileSync } from 'node:fs';\n`,
  'src/app/state/page.ts': "import { useStore } from 'zustand';\nuseStore.setState(document.title);\n",
  'src/analyses/faults/beside.ts': using('../analysis.ts'),
};

test('the linter fails each breach of the layer rule, and nothing else', () => {
  const folder = dirname(scratch('package.json', '{}'));
  for (const file of ['biome.json', 'scripts/layers.grit']) cpSync(join(root, file), join(folder, file));
  for (const [file, text] of Object.entries({ ...BREACHES, ...ALLOWED })) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text);
  }
  const flags = ['--vcs-enabled=false', '--reporter=github', '--max-diagnostics=none', '--diagnostic-level=error'];
  const { stdout } = spawnSync(join(root, 'node_modules/.bin/biome'), ['lint', ...flags, 'src'], { cwd: folder });
  const failed = new Set(Array.from(String(stdout).matchAll(/file=(?:[^,]*\/)?(src\/[^,]+)/g), ([, file]) => file));
  expect([...failed].sort()).toEqual(Object.keys(BREACHES).sort());
});
