// How soon a story is drawn on large circuits, and how much `sim --why` prints for a value that is held.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { launchBrowser } from '../../../scripts/browser.mjs';
import { circuit, root, scratch, table, timed, verdict, xlens } from '../support.mjs';

const PROGRAM = join(root, 'dist/node/xlens.js');
const UNKNOWN_FLIP_FLOPS = 64;
const CLASSES = { rex: 'real X', fex: 'false X', 1: 'known' };

/** Eight random frames, from a state of zeros with X's spread evenly over it. */
function testFlags(file) {
  const count = readFileSync(file, 'utf8').match(/=\s*DFF\(/g).length;
  const stride = Math.floor(count / UNKNOWN_FLIP_FLOPS);
  const isUnknown = (index) => index % stride === 0 && index / stride < UNKNOWN_FLIP_FLOPS;
  return [
    '--random',
    '8',
    '--init',
    Array.from({ length: count }, (_, index) => (isUnknown(index) ? 'X' : '0')).join(''),
  ];
}

/** The last net of each class in the last frame, which tends to be a deep one. */
function netsToAsk(file) {
  const classes = Object.entries(xlens('sim', file, ...testFlags(file)).json.tests[0].frames.at(-1));
  return Object.entries(CLASSES).flatMap(([prefix, words]) => {
    const [name] = classes.findLast(([, netClass]) => netClass.startsWith(prefix)) ?? [];
    return name === undefined ? [] : [{ name, words }];
  });
}

/** From the Enter key to the Why panel's sentence, and from there to the animation frame that shows the story. */
async function ask(page, name) {
  await page.keyboard.press('Escape');
  await page.getByLabel('Find a net').fill(name);
  await page.evaluate(() => {
    const when = (test) =>
      new Promise((resolve) => {
        new MutationObserver(() => test() && resolve(performance.now())).observe(document, {
          subtree: true,
          childList: true,
          attributes: true,
          characterData: true,
        });
      });
    window.times = Promise.all([
      new Promise((resolve) =>
        addEventListener('keydown', () => resolve(performance.now()), { once: true, capture: true }),
      ),
      when(() => document.querySelector('[data-why]')?.textContent),
      when(() => document.querySelector('.story[aria-busy=false] [data-step]'))
        .then(() => new Promise(requestAnimationFrame))
        .then(() => performance.now()),
    ]);
  });
  await page.keyboard.press('Enter');
  const [asked, evidence, drawn] = await page.evaluate(() => window.times);
  return { steps: await page.locator('[data-step]').count(), evidence: evidence - asked, drawing: drawn - evidence };
}

function heldValue() {
  const [file, patterns] = [scratch('held.bench'), scratch('held.pat')];
  writeFileSync(file, 'INPUT(d)\nINPUT(en)\nOUTPUT(q)\nq = DFF(next)\nnext = MUX(en, q, d)\n');
  writeFileSync(patterns, `X1\n${'00\n'.repeat(128)}`);
  const { stdout } = timed(process.execPath, [PROGRAM, 'sim', file, '--patterns', patterns, '--why', 'q']);
  const lines = stdout.trimEnd().split('\n').length;
  return { lines, bytes: Buffer.byteLength(stdout), target: '24 lines', verdict: verdict(lines <= 24) };
}

export async function run() {
  table('sim --why for a value held for 128 frames', [heldValue()]);
  const server = spawn(process.execPath, [PROGRAM, 'serve', '--port', '0']);
  const [address] = /http:\S+/.exec(await once(server.stdout, 'data'));
  const browser = await launchBrowser();
  const rows = [];
  try {
    for (const file of [circuit('itc99/b17.bench'), circuit('iscas89/s38417.bench')]) {
      const saved = scratch('story.xlens.json');
      timed(process.execPath, [PROGRAM, 'link', file, ...testFlags(file), '-o', saved]);
      const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, serviceWorkers: 'block' });
      page.setDefaultTimeout(60_000);
      await page.goto(address);
      await page.getByRole('button', { name: 'Open', exact: true }).click();
      await page.locator('dialog input[type=file]').first().setInputFiles(saved);
      await page.getByText('frame 1 of 8').waitFor();
      await page.getByRole('tab', { name: 'Why' }).click();
      await page.keyboard.press('End');
      await page.waitForFunction(() => !/[…≤]/.test(document.querySelector('.rungs').textContent));
      for (const { name, words } of netsToAsk(file)) {
        const { steps, evidence, drawing } = await ask(page, name);
        const times = { 'evidence, ms': Math.round(evidence), 'then drawn, ms': Math.round(drawing) };
        rows.push({
          circuit: basename(file),
          net: name,
          class: words,
          steps,
          ...times,
          verdict: verdict(drawing < 1000),
        });
      }
      await page.close();
    }
  } finally {
    await browser.close();
    server.kill();
  }
  table(
    'A story in frame 8, with 64 flip-flops unknown at the start (target: drawn within 1,000 ms of its evidence)',
    rows,
  );
}
