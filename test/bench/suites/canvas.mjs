// The schematic at its largest: how long it takes to appear, to recolour and to pan.
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import sirv from 'sirv';
import { findBrowser } from '../../../scripts/browser.mjs';
import { circuit, root, scratch, table, timed, verdict } from '../support.mjs';

const PAN_FRAMES = 180;
const CLICKS = 12;

/** c1908 has 880 gates; a chain of inverters on an input brings it to 1,000. */
function thousandGates() {
  const chain = Array.from({ length: 120 }, (_, i) => `extra${i} = NOT(${i % 12 ? `extra${i - 1}` : '1'})`);
  const path = scratch('thousand.bench');
  writeFileSync(path, `${readFileSync(circuit('iscas85/c1908.bench'), 'utf8')}\n${chain.join('\n')}\n`);
  return path;
}

/** Runs in the page: drags in a circle, one step in each frame, and gives the frames per second. */
async function pan(frames) {
  const surface = document.querySelector('.canvas-surface');
  const send = (type, step) => {
    const [clientX, clientY] = [450 + 150 * Math.cos(step / 20), 380 + 150 * Math.sin(step / 20)];
    surface.dispatchEvent(new MouseEvent(type, { bubbles: true, view: window, clientX, clientY }));
  };
  send('mousedown', 0);
  const start = await new Promise(requestAnimationFrame);
  let end;
  for (let step = 1; step <= frames; step++) {
    send('mousemove', step);
    end = await new Promise(requestAnimationFrame);
  }
  send('mouseup', frames);
  return (1000 * frames) / (end - start);
}

/** Runs in the page: steps between two patterns, which only recolours. */
async function step(times) {
  for (let i = 0; i < times; i++) {
    window.dispatchEvent(new KeyboardEvent('keydown', { key: i % 2 ? 'ArrowLeft' : 'ArrowRight' }));
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  }
}

async function measure(browser, base, name, file) {
  const flags = ['--random', '2', '--random-x', '8', '--base', base];
  const link = timed(process.execPath, [join(root, 'dist/node/xlens.js'), 'link', file, ...flags]).stdout.trim();
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, serviceWorkers: 'block' });
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const busyMs = async () =>
    1000 * (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration').value;
  const run = async (work, times) => {
    const before = await busyMs();
    const result = await page.evaluate(work, times);
    return { result, ms: ((await busyMs()) - before) / times };
  };
  const start = performance.now();
  await page.goto(link);
  await page.waitForSelector('[data-class]', { timeout: 180_000 });
  const drawnAfter = (performance.now() - start) / 1000;
  const rows = [];
  for (const view of ['fitted', 'zoomed in']) {
    if (view !== 'fitted') for (let i = 0; i < 8; i++) await page.getByRole('button', { name: 'Zoom in' }).click();
    await page.waitForTimeout(1500);
    const panning = await run(pan, PAN_FRAMES);
    rows.push({
      circuit: name,
      view,
      'drawn after (s)': drawnAfter,
      'main thread to show another pattern (ms)': (await run(step, CLICKS)).ms,
      'main thread for a frame of a pan (ms)': panning.ms,
      'frames a second': panning.result,
      // The display's own rate is the ceiling, so this allows for three frames that come late.
      '60 a second': verdict(panning.result >= 59),
    });
  }
  await page.close();
  return rows;
}

export async function run() {
  const executablePath = findBrowser();
  if (!executablePath) return console.log('SKIPPED: there is no browser; set XLENS_BROWSER to its path.');
  const server = createServer(sirv(join(root, 'dist/site')));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const base = `http://127.0.0.1:${server.address().port}/`;
  const browser = await chromium.launch({ executablePath });
  try {
    table('The schematic', [
      ...(await measure(browser, base, 'c880', circuit('iscas85/c880.bench'))),
      ...(await measure(browser, base, '1,000 gates', thousandGates())),
    ]);
  } finally {
    await browser.close();
    server.close();
  }
}
