import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { restoreLesson } from '../../src/document/lesson.ts';
import { readCircuit, simulate } from '../../src/index.ts';
import { root } from '../support/environment.ts';

const folder = (path = '') => readdirSync(join(root, 'samples', path)).filter((file) => file.endsWith('.json'));
const read = (path) => readFileSync(join(root, 'samples', path), 'utf8');

async function frames(id, engine, patterns = read(`${id}.pat`)) {
  const { tests } = simulate(await readCircuit(read(`${id}.bench`)), patterns, { engine });
  return tests.flatMap((one) => one.frames);
}

const column = async (id, net, engine) => (await frames(id, engine)).map((frame) => frame[net]);

test.for([
  ['parity-check', 'error', 'simple', 'refined'],
  ['mixed-select', 'y', 'refined', 'rss'],
  ['trichotomy', 'any', 'rss', 'bdd'],
  ['comparator', 'both', 'bdd', 'exact'],
])('%s has a false X on %s that %s misses and %s finds', async ([id, net, below, rung]) => {
  expect(await column(id, net, below)).toEqual(['pex']);
  expect((await column(id, net, rung))[0]).toMatch(/^fex/);
});

test('the samples from real designs show what their notes say', async () => {
  expect(await column('folded-reset', 'q')).toEqual(['rex', 'fex0', 'fex0', 'fex1']);
  expect(await column('folded-reset', 'r')).toEqual(['rex', '0', '0', '1']);
  expect((await frames('arbiter'))[0]).toMatchObject({ grant_a: 'rex', grant_b: 'rex', busy: 'fex1' });
  expect((await frames('clock-enable'))[1]).toMatchObject({ q0: 'fex1', q1: 'rex' });
  expect(await column('xor-from-nands', 'y')).toEqual(['rex', 'fex0', 'fex1']);
});

test('c17 and s27 show what their notes say', async () => {
  expect((await frames('c17'))[0]).toMatchObject({ N22: 'fex1', N23: 'rex' });
  const states = (await frames('s27')).map(({ G5, G6, G7 }) => `${G5} ${G6} ${G7}`);
  expect([states[1].includes('rex'), states[2]]).toEqual([true, '1 0 0']);
});

test('the multiplier multiplies', async () => {
  const rows = Array.from({ length: 256 }, (_, row) => row.toString(2).padStart(8, '0'));
  const products = (await frames('multiplier', 'ternary', rows.join('\n'))).map((frame) =>
    [0, 1, 2, 3, 4, 5, 6, 7].reduce((sum, bit) => sum + (frame[`p${bit}`] << bit), 0),
  );
  expect(products).toEqual(rows.map((_, row) => (row >> 4) * (row & 15)));
});

test('every sample has its circuit, and every lesson its samples', () => {
  const circuits = folder().map((file) => JSON.parse(read(file)).circuit ?? file.replace('.json', '.bench'));
  const used = folder('lessons').flatMap((file) =>
    restoreLesson(JSON.parse(read(`lessons/${file}`))).steps.map(({ sample }) => `${sample}.json`),
  );
  expect([...circuits, ...used].filter((file) => !existsSync(join(root, 'samples', file)))).toEqual([]);
});

test('every glossary term that is used is defined, once', () => {
  const terms = folder('glossary').flatMap((file) => Object.keys(JSON.parse(read(`glossary/${file}`))));
  expect(terms.filter((term, index) => terms.indexOf(term) !== index)).toEqual([]);
  const texts = [
    ...folder().map(read),
    ...['lessons', 'labs'].flatMap((kind) => folder(kind).map((file) => read(`${kind}/${file}`))),
  ].join();
  const used = [...texts.matchAll(/\[\[([^\]|"]+)[\]|]/g)].map(([, term]) => term);
  expect(used.filter((term) => !terms.includes(term))).toEqual([]);
});
