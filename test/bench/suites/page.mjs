// The page's own targets: the first view, a click, and staying responsive while workers are busy.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { launchBrowser } from '../../../scripts/browser.mjs';
import { circuit, root, scratch, table, verdict, xlens } from '../support.mjs';

const middle = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

const quiet = (page) =>
  page.waitForFunction(
    () =>
      document.querySelector('.canvas[aria-busy=false] [data-class]') &&
      !document.querySelector('[data-job=running]:not([hidden] *)') &&
      !/[…≤]/.test(document.querySelector('.rungs').textContent),
  );

/** From navigation in an empty profile to the first net that is coloured as a false X. */
async function firstView(open) {
  const scripts = new Set();
  const page = await open('', async (context) => {
    context.on('request', (request) => /\/(?!layout-)[^/]*\.js$/.test(request.url()) && scripts.add(request.url()));
    await context.addInitScript(() => {
      window.coloured = new Promise((resolve) => {
        const look = () =>
          document.querySelector('[data-class=fex1]') && requestAnimationFrame(() => resolve(performance.now()));
        new MutationObserver(look).observe(document, { subtree: true, childList: true, attributes: true });
      });
    });
  });
  const milliseconds = await page.evaluate(() => window.coloured);
  await quiet(page);
  await page.context().close();
  let bytes = 0;
  for (const url of scripts) bytes += gzipSync(Buffer.from(await (await fetch(url)).arrayBuffer())).length;
  return { milliseconds, bytes };
}

/** From a click on an input's value to the animation frame that shows the exact classes. */
async function recolour(page) {
  const times = [];
  for (let click = 0; click < 21; click++) {
    await quiet(page);
    await page.waitForTimeout(100);
    const time = await page.evaluate(async (index) => {
      const box = document.querySelectorAll('.canvas [aria-label^="Change "]')[index];
      const net = `[data-net="${/^Change ([^\s,:]+)/.exec(box.getAttribute('aria-label'))[1]}"]`;
      const before = document.querySelector(net).dataset.class;
      const start = performance.now();
      box.dispatchEvent(new MouseEvent('click', { bubbles: true }));
      while (document.querySelector(net).dataset.class === before || document.querySelector('[data-class=pex]'))
        await new Promise(requestAnimationFrame);
      return performance.now() - start;
    }, click % 7);
    times.push(time);
  }
  return middle(times);
}

/** Drags the canvas in a circle, a step in each animation frame. */
function panningRate(page) {
  return page.evaluate(async () => {
    const surface = document.querySelector('.canvas-surface');
    const send = (type, step) => {
      const [clientX, clientY] = [400 + 150 * Math.cos(step / 10), 400 + 150 * Math.sin(step / 10)];
      surface.dispatchEvent(new MouseEvent(type, { bubbles: true, view: window, clientX, clientY }));
    };
    send('mousedown', 0);
    const start = await new Promise(requestAnimationFrame);
    let end = start;
    for (let step = 1; step <= 180; step++) {
      send('mousemove', step);
      end = await new Promise(requestAnimationFrame);
    }
    send('mouseup', 180);
    return 180_000 / (end - start);
  });
}

/** The longest main-thread task from opening the Faults panel to its last result; the browser reports none under 50 ms. */
async function longestTask(page) {
  await page.evaluate(() => {
    window.longest = 0;
    new PerformanceObserver((list) => {
      window.longest = Math.max(window.longest, ...list.getEntries().map(({ duration }) => duration));
    }).observe({ type: 'longtask' });
  });
  await page.getByRole('tab', { name: 'Testing' }).click();
  await page.locator('[role=tabpanel]:not([hidden]) [data-job]').first().waitFor({ state: 'attached' });
  const start = page.locator('[role=tabpanel]:not([hidden]) [data-job=ready] button').first();
  if (await start.count()) await start.click();
  await page.locator('[data-job=running]').first().waitFor({ state: 'attached' });
  await quiet(page);
  return page.evaluate(() => window.longest);
}

/** Inputs, then layers of two-input gates that read their neighbours: a drawing of a known size. */
function mesh(width, depth) {
  const name = (layer, i) => `n${layer}_${i % width}`;
  const lines = [];
  for (let i = 0; i < width; i++) lines.push(`INPUT(${name(0, i)})`, `OUTPUT(${name(depth, i)})`);
  for (let layer = 1; layer <= depth; layer++)
    for (let i = 0; i < width; i++)
      lines.push(`${name(layer, i)} = NAND(${name(layer - 1, i)}, ${name(layer - 1, i + 1)})`);
  writeFileSync(scratch('mesh.bench'), lines.join('\n'));
  return scratch('mesh.bench');
}

export async function run() {
  const server = spawn(process.execPath, [join(root, 'dist/node/xlens.js'), 'serve', '--port', '0']);
  const [address] = /http:\S+/.exec(await once(server.stdout, 'data'));
  const browser = await launchBrowser();
  const open = async (fragment, prepare) => {
    const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, serviceWorkers: 'block' });
    context.setDefaultTimeout(300_000);
    await prepare?.(context);
    const page = await context.newPage();
    await page.goto(address + fragment);
    return page;
  };
  const measure = async (how, ...linkArguments) => {
    const page = await open(new URL(xlens('link', ...linkArguments).json.link).hash);
    await quiet(page);
    await page.waitForTimeout(1500);
    return how(page).finally(() => page.context().close());
  };
  try {
    const views = [];
    for (let visit = 0; visit < 5; visit++) views.push(await firstView(open));
    const first = middle(views.map(({ milliseconds }) => milliseconds));
    const kilobytes = views[0].bytes / 1000;
    const click = await measure(recolour, circuit('iscas85/c880.bench'), '--random', 1, '--random-x', 16);
    const rate = await measure(panningRate, mesh(40, 25), '--random', 1, '--random-x', 20);
    const longest = await measure(longestTask, circuit('iscas89/s38417.bench'), '--random', 8, '--random-state-x', 16);
    const row = (what, measured, target, met) => ({ what, measured, target, verdict: verdict(met) });
    table('The page, in headless Chromium', [
      row('navigation to the first colours, ms', first, 'under 1,000', first < 1000),
      row("gzipped script of the first view without ELK's worker, kB", kilobytes, 'under 250', kilobytes < 250),
      row('a click recolours c880, ms', click, 'under 50', click < 50),
      row('panning 1,000 gates, frames a second', rate, '60', rate > 58),
      row(
        'longest main-thread task during fault simulation of s38417, ms',
        longest || 'under 50',
        'under 50',
        longest === 0,
      ),
    ]);
  } finally {
    await browser.close();
    server.kill();
  }
}
