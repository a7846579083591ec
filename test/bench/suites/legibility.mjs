// Whether the first view of each sample and lesson step can be read at 1366 by 768, and how fast a block opens.
// XLENS_SHOTS=FOLDER keeps a picture of each view, and XLENS_VIEWS=PATTERN picks some of them, or `opening`.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import sirv from 'sirv';
import { findBrowser } from '../../../scripts/browser.mjs';
import { root, scratch, table, timed, verdict } from '../support.mjs';

const LEAST_PIXELS = 11;
const OPENING_MS = 300;

const wanted = new RegExp(process.env.XLENS_VIEWS ?? '');

const idsIn = (folder) => readdirSync(join(root, folder)).flatMap((file) => /^(.+)\.json$/.exec(file)?.[1] ?? []);

function addresses() {
  const steps = idsIn('samples/lessons').flatMap((id) => {
    const { steps } = JSON.parse(readFileSync(join(root, `samples/lessons/${id}.json`), 'utf8'));
    return steps.map((_, i) => `lesson=${id}&step=${i + 1}`);
  });
  return [...idsIn('samples').map((id) => `sample=${id}`), ...steps].filter((address) => wanted.test(address));
}

/** Runs in the page: the height of the smallest label, and whether the frame on show is all in view. */
function measure() {
  const surface = document.querySelector('.canvas-surface');
  const room = surface.getBoundingClientRect();
  const sizes = [...surface.querySelectorAll('text')].map(
    (text) => Number.parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a,
  );
  const cut = [...surface.querySelectorAll('[data-net], [data-bus], [data-block]')].some((part) => {
    const { left, right, top, bottom } = part.getBoundingClientRect();
    return left < room.left - 5 || right > room.right + 5 || top < room.top - 5 || bottom > room.bottom + 5;
  });
  return { pixels: Math.min(...sizes), whole: !cut, canvas: `${Math.round(room.width)} by ${Math.round(room.height)}` };
}

/** Waits until the drawing has its values and has stopped changing. */
async function settled(page) {
  for (let before, now = ''; now !== before; ) {
    before = now;
    await page.waitForTimeout(150);
    await page.waitForSelector('.canvas[aria-busy=false]', { state: 'attached' });
    now = await page.evaluate(
      () => document.querySelector('.canvas-layer').outerHTML + document.body.textContent.length,
    );
  }
}

async function firstViews(page, base) {
  const rows = [];
  const shots = process.env.XLENS_SHOTS;
  if (shots) mkdirSync(shots, { recursive: true });
  for (const address of addresses()) {
    await page.goto(`${base}#${address}`);
    await settled(page);
    const { pixels, whole, canvas } = await page.evaluate(measure);
    if (shots) await page.screenshot({ path: join(shots, `${address.replace(/\W+/g, '-')}.png`) });
    const met = verdict(pixels >= LEAST_PIXELS && whole);
    rows.push({
      view: address,
      canvas,
      'smallest label (px)': pixels,
      'all in view': whole ? 'yes' : 'no',
      target: met,
    });
  }
  rows.sort((a, b) => a['smallest label (px)'] - b['smallest label (px)']);
  const missed = rows.filter(({ target }) => target !== verdict(true));
  const title = `First views: ${rows.length - missed.length} of ${rows.length} are whole, with labels of ${LEAST_PIXELS} px or more`;
  table(title, [...new Set([...missed, ...rows.slice(0, 3)])]);
}

/** Twenty full adders in one block, beside a small block that warms the page up. */
function hundredGates() {
  const bits = Array.from({ length: 20 }, (_, i) =>
    [
      `p${i} = XOR(a[${i}], b[${i}])`,
      `s[${i}] = XOR(p${i}, c${i})`,
      `g${i} = AND(a[${i}], b[${i}])`,
      `t${i} = AND(p${i}, c${i})`,
      `c${i + 1} = OR(g${i}, t${i})`,
    ].join('\n'),
  );
  const path = scratch('hundred.bench');
  const ports = 'BUS a[19:0]\nBUS b[19:0]\nBUS s[19:0]\nINPUT(a, b, c0)\nOUTPUT(s, c20)';
  writeFileSync(path, `${ports}\nGROUP adder\n${bits.join('\n')}\nEND\n`);
  return path;
}

/** Runs in the page: the time from a click on the block to the frame that shows its gates. */
async function open(pause) {
  // Waiting here, and not through the driver, lets the first click come before anything is laid out ahead.
  while (!document.querySelector('[data-block]')) await new Promise(requestAnimationFrame);
  if (pause) await new Promise((resolve) => setTimeout(resolve, pause));
  const start = performance.now();
  document.querySelector('[data-block]').dispatchEvent(new MouseEvent('click', { bubbles: true }));
  while (!document.querySelector('[data-net="t7"]')) await new Promise(requestAnimationFrame);
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  return performance.now() - start;
}

async function opening(browser, base) {
  const flags = ['--random', '1', '--random-x', '4', '--base', base];
  const link = timed(process.execPath, [
    join(root, 'dist/node/xlens.js'),
    'link',
    hundredGates(),
    ...flags,
  ]).stdout.trim();
  const rows = [];
  for (const pause of [0, 1500]) {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, serviceWorkers: 'block' });
    await page.goto(link, { waitUntil: 'commit' });
    const ms = await page.evaluate(open, pause);
    rows.push({
      click: pause ? `${pause} ms after the page has drawn` : 'as soon as the page has drawn',
      ms,
      target: verdict(ms <= OPENING_MS),
    });
    await page.close();
  }
  table(`Opening a block of 100 gates within ${OPENING_MS} ms`, rows);
}

export async function run() {
  const executablePath = findBrowser();
  if (!executablePath) return console.log('SKIPPED: there is no browser; set XLENS_BROWSER to its path.');
  const server = createServer(sirv(join(root, 'dist/site')));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const base = `http://127.0.0.1:${server.address().port}/`;
  const browser = await chromium.launch({ executablePath });
  try {
    await firstViews(await browser.newPage({ viewport: { width: 1366, height: 768 }, serviceWorkers: 'block' }), base);
    if (wanted.test('opening')) await opening(browser, base);
  } finally {
    await browser.close();
    server.close();
  }
}
