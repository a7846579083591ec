import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { scratch } from '../support/cli.ts';
import { root } from '../support/environment.ts';

// Installing takes the registry and a second build, which is too slow for every run of the tests.
const installs = test.skipIf(!process.env.XLENS_REQUIRE_ALL);

const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

const PROGRAM = `
import { faults, InputError, type NetClass, readCircuit, shareLink, simulate } from 'xlens';
const circuit = await readCircuit('INPUT(a)\\nOUTPUT(y)\\nn = NOT(a)\\ny = OR(a, n)');
const y: NetClass = simulate(circuit, 'X', { engine: 'exact' }).tests[0].frames[0].y;
// @ts-expect-error: the types are real, and not any
export const wrong: number = circuit.inputs;
const line = await readCircuit('y = FROB(a)').catch((error: unknown) => error instanceof InputError && error.problem.line);
const detected: number = (await faults(circuit, { pattern: 'X', strategy: 'mot' })).summary.detected;
// @ts-expect-error: there is no such strategy
await faults(circuit, { strategy: 'best' }).catch(() => {});
console.log(y, line, detected, shareLink(circuit, 'X', 'https://x.example/').slice(0, 22));
`;

async function expectWorkingInstall(spec) {
  const home = dirname(scratch('package.json', '{ "type": "module" }'));
  run(home, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', spec);
  const xlens = join(home, 'node_modules/.bin/xlens');
  const sim = run(home, xlens, 'sim', 'node_modules/xlens/samples/multiplexer.bench', '--pattern', '1X1', '--json');
  expect(JSON.parse(sim).tests[0].frames[0].y).toBe('fex1');

  const server = spawn(xlens, ['serve', '--port', '0'], { cwd: home });
  onTestFinished(() => server.kill());
  const [address] = /http:\S+/.exec(await once(server.stdout, 'data'));
  const [, script] = /src="([^"]+\.js)"/.exec(await (await fetch(address)).text());
  expect((await fetch(new URL(script, address))).headers.get('content-type')).toMatch(/javascript/);

  writeFileSync(join(home, 'main.ts'), PROGRAM);
  run(home, join(root, 'node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', '--target', 'es2022', 'main.ts');
  expect(run(home, process.execPath, 'main.js')).toBe('fex1 1 1 https://x.example/#v1=\n');
}

installs('the packed tarball installs and works elsewhere', async () => {
  const folder = dirname(scratch('any'));
  const file = run(root, 'npm', 'pack', '--ignore-scripts', '--silent', '--pack-destination', folder).trim();
  await expectWorkingInstall(join(folder, file));
});

installs('a git URL builds, installs and works elsewhere', { timeout: 400_000 }, async () => {
  // A repository of the work tree as it is, so that what is not committed yet is tested too.
  const repository = scratch('xlens');
  mkdirSync(repository);
  const listed = (...flags) =>
    run(root, 'git', 'ls-files', '-z', ...flags)
      .split('\0')
      .filter(Boolean);
  const deleted = listed('--deleted');
  for (const file of listed('--cached', '--others', '--exclude-standard'))
    if (!deleted.includes(file)) cpSync(join(root, file), join(repository, file));
  run(repository, 'git', 'init');
  run(repository, 'git', 'add', '--all');
  run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-m', 'Snapshot');
  await expectWorkingInstall(`git+${pathToFileURL(repository)}`);
});
