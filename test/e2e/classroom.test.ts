import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { newDocument } from '../../src/document/document.ts';
import { storedLesson } from '../../src/document/lesson.ts';
import { packFragment } from '../../src/document/link.ts';
import { scratch, xlens, xlensJson } from '../support/cli.ts';
import { sweep } from '../support/environment.ts';
import {
  button,
  classes,
  expectClass,
  net,
  openApp,
  openPanel,
  panelTitles,
  seriousViolations,
  settled,
  shot,
  siteAddress,
} from './support.ts';

const verdict = (page, which) => page.locator(`[data-verdict=${which}]`).textContent();

test('a lecturer writes an exercise, and a student solves it from its link in a fresh profile', async () => {
  const page = await openApp('#sample=xor-from-nands');
  await expectClass(page, 'top', 'fex1');
  await button(page, 'Share').click();
  await button(page, 'Make a lesson or exercise of this').click();
  await page.getByLabel('Lesson title').fill('Week 3');
  await page.getByLabel('Text', { exact: true }).fill('Look for a [[false X]].');
  await page.getByLabel('Question').selectOption({ label: "Mark the false X's" });
  await page.getByText('The right answer: top.').waitFor();
  await shot(page, 'author');
  await button(page, 'Add the page as a step').click();
  await page.getByLabel('Question').selectOption({ label: 'Find inputs' });
  await page.getByText(/No inputs were found/).waitFor();
  await net(page, 'middle').click();
  await button(page, 'Use middle').click();
  await page.getByText('Such inputs exist.').waitFor();
  await button(page, 'Share lesson').click();

  const student = await openApp(await page.getByLabel('Link', { exact: true }).inputValue());
  await expectClass(student, 'top', 'pex');
  await button(student, 'false X').click();
  expect(await student.getByRole('note').textContent()).toMatch(/same value under every assignment/);
  await student.keyboard.press('Escape');
  await net(student, 'y').click();
  await button(student, 'Check').click();
  expect(await verdict(student, 'wrong')).toMatch(/^Not yet\. 1 marked net is wrong.*Hint 1/);
  await shot(student, 'wrong-answer');
  for (const name of ['y', 'top']) await net(student, name).click();
  await button(student, 'Check').click();
  expect(await verdict(student, 'right')).toMatch(/Right/);
  await expectClass(student, 'top', 'fex1');

  await button(student, 'Next').click();
  await button(student, 'Check').click();
  expect(await verdict(student, 'wrong')).toMatch(/middle is a real X/);
  for (const value of ['rex', '0']) {
    await button(student, /^Change b\b/).click();
    await expectClass(student, 'b', value);
  }
  await button(student, 'Check').click();
  expect(await verdict(student, 'right')).toMatch(/Right/);
  expect(student.url()).toMatch(/&step=2$/);
});

test('practice gives the exercise of the command line, and marks it', async () => {
  const stem = scratch('exercise');
  xlens('practice', '--level', '3', '--seed', '11', '-o', stem);
  const truth = xlensJson('sim', `${stem}.bench`, '--patterns', `${stem}.pat`).tests[0].frames[2];
  const page = await openApp('#practice=3&seed=11');
  for (const name of Object.keys(truth).filter((one) => truth[one].startsWith('fex'))) await net(page, name).click();
  await shot(page, 'practice');
  await button(page, 'Check').click();
  await verdict(page, 'right');
  await expect.poll(() => classes(page)).toEqual(truth);
});

test('presenting reveals a frame stage by stage, level by level, from a clicker', async () => {
  const page = await openApp('#sample=folded-reset');
  await expectClass(page, 'q_next', 'fex0');
  await button(page, 'Present').click();
  await expectClass(page, 'q_next', null);
  await settled(page);
  await page.evaluate(() => {
    window.shown = [];
    const note = (changes) => window.shown.push(changes.map(({ target }) => target.dataset.net));
    new MutationObserver(note).observe(document.body, { subtree: true, attributeFilter: ['data-class'] });
  });
  await page.keyboard.press('PageDown');
  await expectClass(page, 'q_next', 'pex');
  const order = await page.evaluate(() => window.shown);
  expect(order.findIndex((nets) => nets.includes('run'))).toBeLessThan(
    order.findIndex((nets) => nets.includes('q_next')),
  );
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await page.keyboard.press('PageDown');
  await expectClass(page, 'q_next', 'fex0');
  await shot(page, 'presenting');
  await page.keyboard.press('PageDown');
  await page.getByText('frame 2 of 4').waitFor();
  await page.keyboard.press('q');
  await page.getByRole('img', { name: 'QR code of the link' }).waitFor();
  await button(page, 'Close').click();
  await button(page, 'Leave').click();
  await expectClass(page, 'q', 'fex0');
});

test('the snippet embeds the live page', async () => {
  const page = await openApp('#sample=arbiter');
  await expectClass(page, 'busy', 'fex1');
  await button(page, 'Share').click();
  await page.getByText('Embed in a page').click();
  const snippet = await page.getByLabel('Snippet').inputValue();
  await page.route('**/host.html', (route) => route.fulfill({ contentType: 'text/html', body: snippet }));
  await page.goto(`${await siteAddress()}host.html`);
  const frame = page.frameLocator('iframe');
  await expectClass(frame, 'busy', 'fex1');
  await shot(page, 'embedded');
  expect(await button(frame, 'Samples').count()).toBe(0);
  expect(await frame.getByRole('link', { name: 'Open in xlens' }).getAttribute('href')).toMatch(/#v1=[^&]+$/);
});

test("a shared lesson's text and its nets' names stay text, in the page and in CSV", async () => {
  const markup = '<img src=x onerror=alert(1)>';
  const text = `INPUT("${markup}")\nOUTPUT("=1+1")\n"=1+1" = NOT("${markup}")`;
  const document = newDocument({ name: `${markup}.bench`, text }, { title: markup, note: markup });
  const step = {
    title: markup,
    text: `**${markup}** [[${markup}]] [a](javascript:alert(1))`,
    document,
    highlight: [markup],
    after: '',
  };
  const page = await openApp(`#${packFragment(storedLesson({ title: markup, summary: '', steps: [step] }))}`);
  await expectClass(page, '=1+1', '1');
  const panel = await openPanel(page, 'Nets');
  const saving = page.waitForEvent('download');
  await button(panel, 'Save nets as CSV').click();
  expect(readFileSync(await (await saving).path(), 'utf8')).toContain(`"'=1+1",NOT,1`);
  expect(await page.getByRole('heading', { name: markup }).count()).toBe(1);
  expect(await page.locator('img[onerror], a[href^=javascript]').count()).toBe(0);
});

test('the keyboard alone finds a net, and a screen reader hears its name, class and reason', async () => {
  const page = await openApp();
  await expectClass(page, 'y', 'fex1');
  await settled(page);
  const focused = () => page.evaluate(() => document.activeElement.getAttribute('aria-label') ?? '');
  for (let i = 0; i < 40 && !/^(Change )?a\b/.test(await focused()); i++) await page.keyboard.press('Tab');
  for (let i = 0; i < 20 && !(await focused()).startsWith('y:'); i++) await page.keyboard.press('ArrowDown');
  expect(await focused()).toBe('y: false X, truly 1. OR of pick_a (real X) and pick_b (real X).');
  await page.keyboard.press('Enter');
  await expect.poll(() => page.locator('[data-why][aria-live]').textContent()).toMatch(/cancel/);
  await page.keyboard.press('?');
  await page.getByRole('dialog', { name: 'Help and shortcuts' }).waitFor();
});

test.skipIf(!sweep).for(['light', 'dark'])('axe finds nothing serious in the %s theme', async (colorScheme) => {
  const page = await openApp('#lesson=over-time&step=3', { colorScheme });
  await net(page, 'q').click();
  await button(page, 'Edit').click();
  await page.getByLabel('Circuit text').waitFor();
  await page.getByText('Truth table').waitFor();
  expect(await seriousViolations(page)).toEqual([]);
  for (const title of (await panelTitles(page)).slice(1)) {
    await openPanel(page, title);
    await page.getByRole('tabpanel').locator('p').first().waitFor();
    await settled(page);
    expect(await seriousViolations(page, '.side')).toEqual([]);
  }
  for (const name of ['Lessons', 'Samples', 'Open', 'Patterns', 'Export', 'Share', 'Help and shortcuts']) {
    await button(page, name).first().click();
    await page.getByRole('dialog').waitFor();
    expect(await seriousViolations(page, 'dialog')).toEqual([]);
    await page.keyboard.press('Escape');
  }
});

test('a phone needs no sideways scrolling', async () => {
  const page = await openApp('#lesson=over-time&step=3', {
    viewport: { width: 390, height: 844 },
    hasTouch: true,
    isMobile: true,
  });
  await net(page, 'q').tap();
  await page.getByText('Truth table').waitFor();
  for (const title of await panelTitles(page)) {
    await openPanel(page, title);
    await page.getByRole('tabpanel').locator('p').first().waitFor();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  }
});

test("the first view needs under 250 kB of gzipped script, besides ELK's worker", async () => {
  const scripts = new Map();
  const note = (response) => /\.js$/.test(response.url()) && scripts.set(response.url(), response);
  const page = await openApp('', { before: (context) => context.on('response', note) });
  await expectClass(page, 'y', 'fex1');
  await settled(page);
  const urls = [...scripts.keys()].filter((url) => !/\/layout-[^/]*$/.test(url));
  const bodies = await Promise.all(urls.map(async (url) => (await fetch(url)).arrayBuffer()));
  expect(urls.some((url) => /analysis/.test(url))).toBe(true);
  expect(bodies.reduce((sum, body) => sum + gzipSync(Buffer.from(body)).length, 0)).toBeLessThan(250_000);
});
