// Nothing that a user made is lost: autosave, bad links, storage trouble, going offline, a new version.
import { appendFileSync, cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratch } from '../support/cli.ts';
import { root } from '../support/environment.ts';
import {
  button,
  expectClass,
  openApp,
  openFiles,
  openPanel,
  serve,
  shareLink,
  siteAddress,
  testInBoth,
} from './support.ts';

const fixture = (name) => join(root, 'test/fixtures/v1', name);

/** Makes `y` of the first sample a real X, and waits for the autosave. */
async function makeAnEdit(page) {
  await button(page, /^Change a\b/).click();
  await expectClass(page, 'y', 'rex');
  await page.waitForFunction(() => history.state?.work);
}

testInBoth('work survives a reload, another link, and a cut-off link', async () => {
  const page = await openApp('#sample=multiplexer');
  await makeAnEdit(page);
  await page.reload();
  await expectClass(page, 'y', 'rex');

  const link = await shareLink(page);
  await page.goto(link.slice(0, -40));
  await expect.poll(() => page.getByRole('alert').textContent()).toMatch(/cut off/);
  await expectClass(page, 'y', 'rex');

  await page.goto(`${await siteAddress()}${readFileSync(fixture('document.link'), 'utf8').trim()}`);
  await expectClass(page, 'q', 'fex0');
  await button(page, 'Open').click();
  await button(page, /^A multiplexer from gates/).click();
  await expectClass(page, 'y', 'rex');
});

test('two tabs that change the same work keep both versions', async () => {
  const first = await openApp();
  await makeAnEdit(first);
  const second = await first.context().newPage();
  await second.goto(await siteAddress());
  await expectClass(second, 'y', 'rex');
  for (const page of [first, second]) {
    await page.bringToFront();
    await button(page, 'Add a pattern').click();
    await button(page, 'Open').click();
    await page.locator('.works li').first().waitFor();
  }
  expect(await second.locator('.works li').count()).toBe(2);
});

test('a file and an autosave of version 1 open whole', async () => {
  const whole = JSON.parse(readFileSync(fixture('document.xlens.json'), 'utf8'));
  const page = await openApp();
  await expectClass(page, 'y', 'fex1');
  await page.evaluate(
    async (databases) => {
      for (const { database, store, entries } of databases) {
        const request = indexedDB.open(database);
        request.onupgradeneeded = () => request.result.createObjectStore(store);
        await new Promise((resolve) => request.addEventListener('success', resolve));
        const transaction = request.result.transaction(store, 'readwrite');
        for (const [key, value] of entries) transaction.objectStore(store).put(value, key);
        await new Promise((resolve) => transaction.addEventListener('complete', resolve));
      }
    },
    JSON.parse(readFileSync(fixture('autosave.json'), 'utf8')),
  );
  const saved = async () => {
    await expectClass(page, 'q', 'fex0');
    await button(page, 'Share').click();
    const saving = page.waitForEvent('download');
    await button(page, 'Save as file').click();
    await page.keyboard.press('Escape');
    return JSON.parse(readFileSync(await (await saving).path(), 'utf8'));
  };
  await page.reload();
  expect(await saved()).toEqual(whole);
  await page.goto(`${await siteAddress()}#sample=multiplexer`);
  await expectClass(page, 'y', 'fex1');
  await openFiles(page, fixture('document.xlens.json'));
  expect(await saved()).toEqual(whole);
});

/** Runs in the page. */
function spoil(how) {
  const refuse = () => {
    throw new DOMException('No.', how === 'full' ? 'QuotaExceededError' : 'SecurityError');
  };
  if (how === 'full') IDBObjectStore.prototype.put = Storage.prototype.setItem = refuse;
  else if (how === 'silent') IDBFactory.prototype.open = () => ({});
  else for (const name of ['indexedDB', 'localStorage']) Object.defineProperty(window, name, { get: refuse });
}

test.for(['blocked', 'full', 'silent'])('storage that is %s gives a notice, and the page works on', async (trouble) => {
  const page = await openApp('', { before: (context) => context.addInitScript(spoil, trouble) });
  await button(page, /^Change a\b/).click();
  await expectClass(page, 'y', 'rex');
  await expect.poll(() => page.getByRole('alert').textContent()).toMatch(/full or blocked/);
  await page.goto(`${await siteAddress()}#lesson=what-x-means`);
  await expectClass(page, 'differ', 'rex');
  await button(page, 'Open').click();
  await button(page, /^A multiplexer from gates/).click();
  await expectClass(page, 'y', 'rex');
});

test('Try again recovers from a part that failed to load, with the work and the view as they were', async () => {
  const page = await openApp('#sample=multiplexer', { before: (context) => context.addInitScript(spoil, 'full') });
  await button(page, /^Change a\b/).click();
  await expectClass(page, 'y', 'rex');
  await page.route('**/ShareDialog-*.js', (route) => route.abort());
  await button(page, 'Share').click();
  await button(page, 'Try again').waitFor();
  await page.unrouteAll();
  await button(page, 'Try again').click();
  await button(page, 'Copy link').waitFor();
  await expectClass(page, 'y', 'rex');
});

test('Update reloads the tab of a first visit, and keeps work that storage refused', async () => {
  const folder = scratch('site');
  cpSync(join(root, 'dist/site'), folder, { recursive: true });
  const { address, stop } = await serve(folder);
  onTestFinished(stop);
  const page = await openApp(`${address}#sample=multiplexer`, {
    serviceWorkers: 'allow',
    before: (context) => context.addInitScript(spoil, 'full'),
  });
  await button(page, /^Change a\b/).click();
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  appendFileSync(join(folder, 'sw.js'), '\n// A later version.\n');
  await page.evaluate(async () => void (await navigator.serviceWorker.ready).update());
  const reloaded = page.waitForEvent('load');
  await button(page, 'Update').click();
  await reloaded;
  await expectClass(page, 'y', 'rex');
});

test('after one visit it works offline, and a new version keeps the work', async () => {
  const folder = scratch('site');
  cpSync(join(root, 'dist/site'), folder, { recursive: true });
  const { address, stop } = await serve(folder);
  onTestFinished(stop);
  const page = await openApp(address, { serviceWorkers: 'allow' });
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await page.reload();
  await makeAnEdit(page);

  appendFileSync(join(folder, 'sw.js'), '\n// A later version.\n');
  await page.reload();
  await button(page, 'Add a pattern').click();
  const reloaded = page.waitForEvent('load');
  await button(page, 'Update').click();
  await reloaded;
  await page.getByText('pattern 2 of 2').waitFor();

  stop();
  await page.context().setOffline(true);
  await page.reload();
  await expectClass(page, 'y', 'rex');
  await page.goto(`${address}#sample=arbiter`);
  await expectClass(page, 'busy', 'fex1');
  expect(await (await openPanel(page, 'Nets')).getByText('grant_a').textContent()).toBe('grant_a');
});
