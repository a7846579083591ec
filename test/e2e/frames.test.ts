import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, sweep } from '../support/environment.ts';
import { button, expectClass, net, openApp, openPanel, seriousViolations, settled, shot } from './support.ts';

const PROJECTOR = { viewport: { width: 1024, height: 768 }, reducedMotion: 'reduce' };

const namesIn = (folder) => readdirSync(join(root, folder)).flatMap((file) => /^(.*)\.json$/.exec(file)?.[1] ?? []);
const read = (path) => JSON.parse(readFileSync(join(root, `${path}.json`), 'utf8'));

const visit = (page, address) =>
  page.evaluate((hash) => {
    location.hash = hash;
  }, address);

/** The frames that lie wholly in the picture, from left to right. */
const framesInView = (page) =>
  page.$eval('.canvas-surface', (surface) => {
    const room = surface.getBoundingClientRect();
    return [...surface.querySelectorAll('[data-frame]')]
      .map((frame) => [Number(frame.dataset.frame), frame.getBoundingClientRect()])
      .filter(
        ([, box]) =>
          box.left >= room.left && box.right <= room.right && box.top >= room.top && box.bottom <= room.bottom,
      )
      .sort(([, a], [, b]) => a.left - b.left)
      .map(([frame]) => frame);
  });

/** The labels of the picture on show that are out of sight, or have something else on top of them. */
const coveredLabels = (page) =>
  page.$eval('.stage-canvas', (stage) => {
    const pictures = [...stage.querySelectorAll('.canvas-surface, .story-sheet, .state-diagram')];
    const picture = pictures.findLast((one) => one.checkVisibility({ visibilityProperty: true }));
    const over = [
      ...document.querySelectorAll('.canvas-legend, .canvas-zoom, .stage-tools > *, .lesson, .side, .timeline'),
    ]
      .filter((one) => one.checkVisibility({ visibilityProperty: true, opacityProperty: true }))
      .map((one) => one.getBoundingClientRect());
    const room = picture.getBoundingClientRect();
    const meets = (a, b) =>
      a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
    const isOutside = (box) =>
      box.left < room.left - 1 || box.right > room.right + 1 || box.top < room.top - 1 || box.bottom > room.bottom + 1;
    const labels = [...picture.querySelectorAll('text')].filter((label) => label.checkVisibility());
    if (labels.length === 0) return ['there is no label at all'];
    return labels
      .filter(
        (label) =>
          isOutside(label.getBoundingClientRect()) || over.some((box) => meets(box, label.getBoundingClientRect())),
      )
      .map((label) => label.textContent);
  });

test.skipIf(!sweep)('three frames are in view on every sequential sample', { timeout: 600_000 }, async () => {
  const page = await openApp('', { reducedMotion: 'reduce' });
  let sequential = 0;
  for (const id of namesIn('samples')) {
    await visit(page, `sample=${id}`);
    await page.locator('.header-title', { hasText: read(`samples/${id}`).title }).waitFor();
    await settled(page);
    if ((await button(page, 'Unroll').count()) === 0) continue;
    sequential++;
    if ((await button(page, 'Unroll').getAttribute('aria-pressed')) === 'false') await button(page, 'Unroll').click();
    await expect.poll(async () => (await framesInView(page)).length, { message: id }).toBeGreaterThanOrEqual(3);
    const frames = await framesInView(page);
    expect(frames).toEqual(frames.map((_, i) => frames[0] + i));
    await settled(page);
    await shot(page, `unrolled-${id}`);
  }
  expect(sequential).toBeGreaterThan(1);
});

test("the open frame slides along, and an X's path is lit across the boxes", async () => {
  const page = await openApp('#sample=arbiter', { reducedMotion: 'reduce' });
  await expectClass(page, 'busy', 'fex1');
  await page.keyboard.press('u');
  await page.locator('.folded[data-frame="2"]').getByText('Frame 3').click();
  await expect.poll(() => framesInView(page)).toEqual([1, 2, 3]);
  await net(page, 'turn').focus();
  await page.keyboard.press('Space');
  await page.locator('.folded[data-frame="1"] .closed.path').waitFor();
  expect(await page.locator('[data-into-frame="2"] .rex.path').count()).toBe(1);
});

test.skipIf(!sweep)('every presented lesson step works, and no label is covered', { timeout: 900_000 }, async () => {
  const page = await openApp('', PROJECTOR);
  await settled(page);
  await page.keyboard.press('p');
  for (const id of namesIn('samples/lessons'))
    for (const [index, { title, question }] of read(`samples/lessons/${id}`).steps.entries()) {
      await visit(page, `lesson=${id}&step=${index + 1}`);
      await page.locator('.lesson').getByRole('heading', { name: title, exact: true }).waitFor();
      if (question) {
        await page.keyboard.press('PageDown');
        await page.locator('[data-verdict]').waitFor({ state: 'attached' });
      }
      await settled(page);
      await expect.poll(() => coveredLabels(page), { message: `${id} ${index + 1}` }).toEqual([]);
      expect(await page.locator('[role=alert], [data-verdict=wrong]').allTextContents()).toEqual([]);
      await shot(page, `presented-${id}-${index + 1}`);
    }
});

test('Present keeps the waveforms and the panel, and in a lesson → steps the frames', async () => {
  const page = await openApp('#sample=folded-reset', PROJECTOR);
  await expectClass(page, 'q_next', 'fex0');
  const cubes = await openPanel(page, 'Cubes');
  await button(page, 'Present').click();
  await button(page, 'Leave').waitFor();
  await expectClass(page, 'q_next', 'fex0');
  expect([await cubes.isVisible(), await page.locator('.waves').isVisible()]).toEqual([true, true]);
  await visit(page, 'lesson=over-time');
  await page.getByText('Step 1 of').waitFor();
  await settled(page);
  await page.keyboard.press('ArrowRight');
  await page.getByText('frame 2 of 4').waitFor();
  await expect.poll(() => coveredLabels(page)).toEqual([]);
  await page.keyboard.press('PageDown');
  await page.getByText('Step 2 of').waitFor();
});

test('a canvas without room logs no error, and a link keeps the waveforms closed', async () => {
  const page = await openApp('#sample=arbiter');
  const errors = [];
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await button(page, 'Waveforms').click();
  await page.reload();
  await expectClass(page, 'busy', 'fex1');
  expect(await button(page, 'Waveforms').getAttribute('aria-expanded')).toBe('false');
  await page.setViewportSize({ width: 800, height: 150 });
  await visit(page, 'sample=sender');
  await page.locator('.header-title', { hasText: read('samples/sender').title }).waitFor();
  await page.setViewportSize({ width: 1366, height: 768 });
  await settled(page);
  expect(errors).toEqual([]);
});

test('the possible states shrink in the diagram and the waveforms, and a sequence leaves one', async () => {
  const page = await openApp('#sample=lost-machine');
  const standings = () => page.$$eval('[data-state]', (all) => all.map(({ dataset }) => dataset.standing).join(' '));
  const row = () => page.locator('[data-wave-states] button').allTextContents();
  await page.locator('[data-standing]').first().waitFor();
  await expect.poll(standings).toBe('possible possible possible possible');
  await page.keyboard.press('ArrowRight');
  await expect.poll(standings).toBe('kept possible possible possible');
  await expect.poll(row).toEqual(['{N, E, S, W}', '{E, S, W}', '{N, S, W}', '{N, E, W}', '{E, W}', '{N, S}']);
  await button(page, 'Find a synchronising sequence').click();
  await page.getByText('frame 1 of 10').waitFor();
  await page.locator('[data-engine=ternary][data-synchronising=none]').waitFor();
  await page.keyboard.press('End');
  await expect.poll(standings).toBe('kept only kept kept');
  if (sweep) expect(await seriousViolations(page, '.columns')).toEqual([]);
});
