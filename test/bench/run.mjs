// Runs the suites that are named, or all: `node test/bench/run.mjs FOLDER [SUITE ...]`. Each suite exports `run`.
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';

const [folder, ...named] = process.argv.slice(2);
const known = readdirSync(new URL(folder, import.meta.url)).map((file) => file.replace(/\.mjs$/, ''));
const unknown = named.filter((name) => !known.includes(name));
if (unknown.length > 0) {
  console.error(`No such suite: ${unknown.join(', ')}. There are: ${known.join(', ')}.`);
  process.exit(2);
}
console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}`);
for (const name of named.length > 0 ? named : known) await (await import(`./${folder}/${name}.mjs`)).run();
