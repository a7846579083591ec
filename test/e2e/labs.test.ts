import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packFragment, unpackFragment } from '../../src/document/link.ts';
import { root, sweep } from '../support/environment.ts';
import { drawn } from './drawing-support.ts';
import {
  button,
  expectClass,
  net,
  openApp,
  openFiles,
  openPanel,
  seriousViolations,
  settled,
  shot,
} from './support.ts';

/** Waits until the goals stand as `signs` says. */
const expectGoals = (page, signs) =>
  expect
    .poll(async () => (await page.locator('.goals[aria-busy=false] .goal-sign').allTextContents()).join(''))
    .toBe(signs);

/** Changes the circuit's text in the editor. */
async function retype(page, change) {
  const editor = page.locator('.cm-content');
  await editor.waitFor();
  const text = (await editor.locator('.cm-line').allTextContents()).join('\n');
  await editor.click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(change(text));
}

async function rename(page, was, name) {
  await drawn(page);
  await net(page, was).press('Enter');
  await expect.poll(() => page.getByLabel('Name', { exact: true }).inputValue()).toBe(was);
  await page.getByLabel('Name', { exact: true }).fill(name);
  await page.keyboard.press('Enter');
  await net(page, name).waitFor();
}

/** Adds a term to the multiplexer, whatever letters its data inputs have. */
const withTerm = (type) => (text) => {
  const [a, , b] = Array.from(text.matchAll(/INPUT\((\w+)\)/g), ([, name]) => name);
  return text.replace(/^y = OR\(/m, `cure = ${type}(${a}, ${b})\ny = OR(cure, `);
};

test('a lecturer sets a repair lab, two students solve it rightly and wrongly, and both are marked', async () => {
  const lecturer = await openApp('#sample=multiplexer');
  await expectClass(lecturer, 'y', 'fex1');
  await button(lecturer, 'Lessons').click();
  await shot(lecturer, 'labs-list');
  await button(lecturer, 'Write a lesson').click();
  await lecturer.getByLabel('Question', { exact: true }).selectOption({ label: 'Lab: repair or design a circuit' });
  await expectGoals(lecturer, '✓✗✓');
  await button(lecturer, 'Share lesson').click();
  await lecturer.getByRole('alert').getByText('The lab has no solution yet').waitFor();
  await lecturer.keyboard.press('Escape');
  await button(lecturer, 'Edit').click();
  await retype(lecturer, withTerm('AND'));
  await expectGoals(lecturer, '✓✓✓');
  await button(lecturer, 'Keep this as my solution').click();
  await shot(lecturer, 'labs-author');
  await button(lecturer, 'Share lesson').click();
  const linkOf = () => lecturer.getByLabel('Link', { exact: true }).inputValue();
  const shared = await linkOf();
  await button(lecturer, 'Set it as homework').click();
  await button(lecturer, 'Set it').click();
  const link = await linkOf();
  for (const one of [shared, link])
    expect(JSON.stringify(unpackFragment(new URL(one).hash))).not.toMatch(/cure|solution/);
  await lecturer.keyboard.press('Escape');

  async function solve(name, type, signs, meanwhile) {
    const page = await openApp(link);
    await page.getByLabel('Your name or student number').fill(name);
    await page.keyboard.press('Enter');
    await expectGoals(page, '✓✗✓');
    await button(page, 'Edit its text').click();
    await retype(page, withTerm(type));
    await expectGoals(page, signs);
    await button(page, 'Edit its text').click();
    await meanwhile(page);
    await page.reload();
    await expectGoals(page, signs);
    await button(page, 'Hand in').click();
    const saving = page.waitForEvent('download');
    await button(page, 'Save the file').click();
    return { name: `${name}.json`, mimeType: 'application/json', buffer: readFileSync(await (await saving).path()) };
  }
  const ada = await solve('Ada', 'AND', '✓✓✓', async (page) => {
    await button(page, 'Draw on it').click();
    await rename(page, 'y', 'out');
    await expectGoals(page, '✓✓✓');
    await shot(page, 'labs-right');
  });
  const bo = await solve('Bo', 'OR', '✗✓✓', async (page) => {
    await button(page, 'Show me').click();
    await page.locator('.caption', { hasText: 'y is 1 and should be 0' }).waitFor();
    await expectClass(page, 'y', '1');
    await shot(page, 'labs-wrong');
    expect(await seriousViolations(page, '.lesson')).toEqual([]);
  });

  await openFiles(lecturer, ada, bo);
  const rows = lecturer.getByRole('table', { name: 'Marks' }).locator('tbody tr');
  await expect.poll(() => rows.allTextContents()).toEqual(['Ada 3 of 3✓✓✓', 'Bo 2 of 3✗✓✓']);
  await shot(lecturer, 'labs-marks');
  await button(lecturer, 'Bo, question 1a: wrong').click();
  await expectGoals(lecturer, '✗✓✓');
  await net(lecturer, 'cure').waitFor();
});

test('a rename in Draw does not change the mark of a question', async () => {
  const { document } = JSON.parse(readFileSync(`${root}/samples/labs/lab-consensus.json`, 'utf8')).steps[0];
  const question = { kind: 'inputs', prompt: 'Make `y` a false X.', net: 'y', goal: 'fex', keep: ['s'] };
  const steps = [{ document: { ...document, settings: {} }, question }];
  const page = await openApp(`#${packFragment({ xlens: 1, steps })}`);
  await button(page, 'Check').waitFor();
  await button(page, 'Draw').click();
  for (const [was, name] of Object.entries({ y: 'out', s: 'select', a: 'first' })) await rename(page, was, name);
  await page.getByText('Make out a false X.').waitFor();
  await button(page, 'Check').click();
  expect(await page.locator('[data-verdict]').getAttribute('data-verdict')).toBe('right');
  await expectClass(page, 'out', 'fex1');
});

test.skipIf(!sweep)('Hazards shows the missing term and the glitch, and Compare holds an edit to a copy', async () => {
  const page = await openApp('#sample=multiplexer');
  await expectClass(page, 'y', 'fex1');
  const hazards = await openPanel(page, 'Hazards');
  await expect.poll(() => hazards.locator('.cubes-missing').textContent()).toMatch(/^a\sb$/);
  await button(hazards, 'Show the change').click();
  await hazards.getByText('y may glitch: a logic hazard').waitFor();
  await settled(page);
  await shot(page, 'labs-hazards');
  const compare = await openPanel(page, 'Compare');
  const outcome = () => expect.poll(() => compare.locator('[data-outcome]').getAttribute('data-outcome'));
  await button(compare, 'Keep a copy of this one').click();
  await button(page, 'Edit').click();
  await retype(page, withTerm('AND'));
  await net(page, 'cure').waitFor();
  await outcome().toBe('same');
  await retype(page, (text) => text.replace('cure = AND', 'cure = OR'));
  await outcome().toBe('differs');
  await button(page, 'Edit').click();
  await button(compare, 'Show the inputs').click();
  await expectClass(page, 'y', '1');
  await shot(page, 'labs-compare');
  await button(page, 'Back to my patterns').click();
  await button(page, /^Patterns/).click();
  await button(page, 'With X too (27)').waitFor();
  await shot(page, 'labs-patterns');
  await button(page, 'All combinations (8)').click();
  await page.getByText(/of 8/).first().waitFor();
});
