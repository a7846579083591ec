// Compiles each AssemblyScript file directly under kernel/ into src/logic/packed/<name>.generated.ts, whose default export
// is the WebAssembly module in base64. A folder kernel/<name>/ holds the parts that <name>.ts imports.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const folder = join(root, 'kernel');
const OPTIONS = ['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd', '--use', 'abort='];

for (const file of readdirSync(folder).filter((entry) => entry.endsWith('.ts'))) {
  const name = file.slice(0, -'.ts'.length);
  const parts = existsSync(join(folder, name)) ? readdirSync(join(folder, name)).map((part) => join(name, part)) : [];
  const hash = createHash('sha256').update(OPTIONS.join());
  for (const source of [file, ...parts]) hash.update(readFileSync(join(folder, source)));
  const header = `// Generated from kernel/${file} (${hash.digest('hex').slice(0, 16)}).\n`;
  const target = join(root, 'src/logic/packed', `${name}.generated.ts`);
  if (existsSync(target) && readFileSync(target, 'utf8').startsWith(header)) continue;

  const { main } = await import('assemblyscript/asc');
  let bytes;
  const { error, stderr } = await main([file, '--baseDir', folder, '--outFile', 'module.wasm', ...OPTIONS], {
    writeFile: (_path, contents) => {
      bytes = Buffer.from(contents);
    },
  });
  if (error) {
    console.error(stderr.toString());
    process.exit(1);
  }
  writeFileSync(target, `${header}export default '${bytes.toString('base64')}' as string;\n`);
}
