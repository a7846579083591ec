// Drives the built site in a real browser. It is served from a sub-path, with no special headers.
import { mkdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import sirv from 'sirv';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { launchBrowser, launchFirefox } from '../../scripts/browser.mjs';
import { root, sweep, tool } from '../support/environment.ts';

const PREFIX = '/course/xlens';

/** Serves a folder as a static host would, and gives its address and a way to stop. */
export async function serve(folder = join(root, 'dist/site')) {
  const files = sirv(folder, { dev: true });
  const server = createServer((request, response) => {
    if (!request.url.startsWith(`${PREFIX}/`)) return response.writeHead(404).end();
    request.url = request.url.slice(PREFIX.length);
    files(request, response);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  server.unref();
  const stop = () => {
    server.close();
    server.closeAllConnections();
  };
  return { address: `http://127.0.0.1:${server.address().port}${PREFIX}/`, stop };
}

let site;
let chromium;
let firefox;
let inFirefox = false;

/**
 * One of the main tests, which run in Chromium and, in a sweep, in Firefox too. Such a test types with `pressSequentially`: over
 * BiDi, `fill` sets a field's value by script, which React does not take for input.
 */
export function testInBoth(name, run) {
  const path = process.env.XLENS_FIREFOX ?? (sweep && tool('firefox-esr'));
  test(name, run);
  test.skipIf(!path)(`${name}, in Firefox`, async () => {
    firefox ??= launchFirefox(path);
    inFirefox = true;
    onTestFinished(() => {
      inFirefox = false;
    });
    await run();
  });
  // Unlike Chromium, Firefox does not end with the process that drives it.
  afterAll(async () => {
    const running = firefox;
    firefox = undefined;
    await (await running)?.close();
  });
}

export const siteAddress = async () => {
  site ??= serve();
  return (await site).address;
};

/**
 * Opens `target` (a fragment such as `#sample=arbiter`, or a whole link) in a fresh profile, which goes when the test
 * ends. The test fails on an uncaught error, and on any request to another site. `options` are a browser context's;
 * `before` gets the context before anything loads.
 */
export async function openApp(target = '', { before, ...options } = {}) {
  if (!inFirefox) chromium ??= launchBrowser();
  const url = new URL(target, await siteAddress());
  const context = await (await (inFirefox ? firefox : chromium)).newContext({
    viewport: { width: 1366, height: 768 },
    serviceWorkers: 'block',
    permissions: inFirefox ? [] : ['clipboard-read', 'clipboard-write'],
    ...options,
  });
  context.setDefaultTimeout(1000 * Number(process.env.XLENS_WAIT ?? 60));
  const faults = [];
  context.on('weberror', (event) => faults.push(event.error().stack));
  context.on('request', (request) => {
    if (new URL(request.url()).origin !== url.origin && /^http/.test(request.url())) faults.push(request.url());
  });
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await before?.(context);
  const page = await context.newPage();
  await page.goto(url.href);
  return page;
}

export const button = (scope, name) => scope.getByRole('button', { name, exact: typeof name === 'string' });

export const net = (page, name) => page.locator(`[data-net=${JSON.stringify(name)}]`);

/** Waits until a drawn net has this class. */
export const expectClass = (page, name, netClass) =>
  expect.poll(() => net(page, name).getAttribute('data-class')).toBe(netClass);

/** The class of each drawn net. */
export const classes = (page) =>
  page.$$eval('[data-net]', (nets) => Object.fromEntries(nets.map(({ dataset }) => [dataset.net, dataset.class])));

/** Waits until the layout is done and no job on show is running. */
export async function settled(page) {
  await page.waitForSelector('.canvas[aria-busy=false]', { state: 'attached' });
  await page.waitForFunction(
    () =>
      !document.querySelector(':is([data-job=running], .state-figure[aria-busy=true]):not([hidden] *)') &&
      !/^Reading/.test(document.querySelector('.caption.late')?.textContent) &&
      !/[…≤]/.test(document.querySelector('.rungs').textContent),
  );
}

export const panelTitles = async (page) => {
  await page.waitForSelector('[data-panels]');
  return page.$$eval('[data-panels]', (tabs) => tabs.flatMap((tab) => tab.dataset.panels.split(',')));
};

/** Opens a panel by its tab's title, and gives its locator. */
export async function openPanel(page, title) {
  const question = page.locator(`[data-panels*=${JSON.stringify(title)}]`);
  await question.click();
  if ((await question.textContent()) !== title) await page.getByRole('tab', { name: title, exact: true }).click();
  return page.getByRole('tabpanel', { name: title, exact: true });
}

/** Opens files (paths, or `{ name, mimeType, buffer }`) through the picker. */
export async function openFiles(page, ...files) {
  await button(page, 'Open').click();
  await page.locator('dialog input[type=file]').setInputFiles(files);
}

export async function shareLink(page) {
  await button(page, 'Share').click();
  await button(page, 'Copy link').click();
  await page.getByText('Link copied.').waitFor({ state: 'attached' });
  await page.keyboard.press('Escape');
  return page.evaluate(() => navigator.clipboard.readText());
}

/** Plays the lesson on show to its last step, asking for each answer. */
export async function playLesson(page, steps) {
  const lesson = page.getByRole('region', { name: 'Lesson', exact: true });
  for (const [index, { title, question }] of steps.entries()) {
    await lesson.getByRole('heading', { name: title, exact: true }).waitFor();
    if (question) {
      await button(lesson, 'Show the answer').click();
      await page.locator('[data-verdict], .notice.error').first().waitFor({ state: 'attached' });
    }
    await settled(page);
    await shot(page, `${new URL(page.url()).hash.match(/lesson=([\w-]+)/)?.[1]}-${index + 1}`);
    expect(await page.locator('[role=alert], [data-verdict=wrong]').allTextContents()).toEqual([]);
    if (index + 1 < steps.length) await button(lesson, 'Next').click();
  }
}

/** What axe finds serious or critical, in the page or a part of it. */
export async function seriousViolations(page, selector = 'html') {
  // There are no frames to look into, and only violations need their details; both save most of the time.
  const axe = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ['violations'] });
  const { violations } = await axe.include(selector).analyze();
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
}

/** With XLENS_SHOTS set, saves a picture in test/e2e/screenshots. */
export async function shot(page, name) {
  if (!process.env.XLENS_SHOTS) return;
  const folder = join(root, 'test/e2e/screenshots');
  mkdirSync(folder, { recursive: true });
  await page.screenshot({ path: join(folder, `${name}.png`) });
}
