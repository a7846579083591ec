import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { shareLink as linkTo, readCircuit } from '../../src/index.ts';
import { xlensJson } from '../support/cli.ts';
import { hasShared, shared } from '../support/environment.ts';
import {
  button,
  expectClass,
  net,
  openApp,
  openFiles,
  seriousViolations,
  shareLink,
  shot,
  siteAddress,
  testInBoth,
} from './support.ts';

const told = (page) => expect.poll(() => page.locator('[data-story-sentence]').textContent());
const drawn = (page) => page.$$eval('[data-story-net]', (steps) => steps.map(({ dataset }) => dataset.storyNet));

async function openStory(page, name) {
  await net(page, name).click();
  await button(page, /^Tell its story/).click();
  await page.waitForSelector('.story[aria-busy=false]');
}

testInBoth('a story is stepped along, leads on to a side input, and gives way to the circuit', async () => {
  const page = await openApp();
  await openStory(page, 'y');
  expect(await drawn(page)).toEqual(['s', 'not_s', 'pick_a', 'pick_b', 'y']);
  await told(page).toBe('The X comes from input s. There it splits.');
  await button(page, 'Next step').click();
  await page.keyboard.press('ArrowRight');
  await told(page).toMatch(/^a is 1, so .* pick_a is the inverse of s\.$/);
  await button(page.getByRole('group', { name: 's', exact: true }), '0').click();
  await expect.poll(() => page.locator('[data-story-net=pick_a] .symbol .value').textContent()).toBe('X=1');
  await shot(page, 'story-multiplexer');
  await button(page, /^Tell the story of b,/)
    .locator('.name')
    .click();
  await told(page).toBe('The test sets input b to 1.');
  await button(page, 'Circuit').click();
  await net(page, 'y').click();
  expect(await page.locator('.story').count()).toBe(0);
});

test('a story travels in a link at its step, is exported, and is presented from a clicker', async () => {
  const page = await openApp('#sample=folded-reset', { colorScheme: 'dark' });
  await expectClass(page, 'q', 'rex');
  await page.keyboard.press('End');
  await openStory(page, 'q');
  await page.locator('.story .cancel .number').click();
  await told(page).toMatch(/^The paths meet at the XOR gate/);
  await page.getByText(/steps in words/).click();
  expect(await seriousViolations(page)).toEqual([]);

  const other = await openApp(await shareLink(page));
  await told(other).toMatch(/^The paths meet at the XOR gate/);
  await button(other, 'Export').click();
  const saving = other.waitForEvent('download');
  await button(other, 'SVG').click();
  expect(readFileSync(await (await saving).path(), 'utf8')).toMatch(/held in frames 2 to 3.*The paths meet/s);
  await other.keyboard.press('Escape');
  await button(other, 'Present').click();
  await other.keyboard.press('PageDown');
  await told(other).toMatch(/^The flip-flop takes the 0 at the end of frame 1/);
  await shot(other, 'story-presented');
});

test('Why keeps a legible view of blocks, and tells the story on request', async () => {
  const page = await openApp('#sample=multiplier');
  await net(page, 'p2').click();
  await button(page, /^Tell its story/).waitFor();
  expect(await page.locator('.story').count()).toBe(0);
  await button(page, /^Tell its story/).click();
  await page.waitForSelector('.story[aria-busy=false]');
});

test('a bus is one name in a sentence, and a click completes what is cut short', async () => {
  const inputs = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'w[2]', 'w[1]', 'w[0]'].join(', ');
  const circuit = await readCircuit(`INPUT(${inputs})\nOUTPUT(y)\ny = AND(${inputs})`);
  const page = await openApp(linkTo(circuit, 'XXXXXXXXXX\n1111111111', await siteAddress()));
  await openStory(page, 'y');
  const why = page.locator('[data-why]');
  await button(why, '4 more').click();
  expect(await why.textContent()).toContain('w[2:0]');
  await button(page, 'Next step').click();
  await button(page, 'All 10 inputs').click();
  await shot(page, 'story-inputs');
  await button(page, 'w[1] = X').click();
  await told(page).toContain('w[1]');
});

describe.skipIf(!hasShared())('on a real netlist', () => {
  testInBoth('Why opens on the story, which is the one that the command line prints', async () => {
    const path = shared('circuits/wild/openroad_sky130_gcd.v');
    const page = await openApp();
    await openFiles(page, path);
    await page.getByText(/xlens made up these patterns: a reset \(reset = 1\) in frame/).waitFor();
    await page.getByLabel('Find a net').pressSequentially('resp_msg[15]');
    await page.keyboard.press('Enter');
    await page.waitForSelector('.story[aria-busy=false]');
    // In the first frame the outputs depend on the initial state alone.
    const { story, sources } = xlensJson('sim', path, '--random', '1', '--frame', '1', '--why', 'resp_msg[15]');
    expect(await drawn(page)).toEqual(story.map((step) => step.net));
    for (const [index, step] of story.entries()) {
      await told(page).toBe(step.sentence);
      if (index + 1 < story.length) await button(page, 'Next step').click();
    }
    await shot(page, 'story-gcd');

    const buses = page.getByRole('region', { name: 'What if' }).getByRole('textbox');
    expect([sources.length, await buses.count()]).toEqual([32, 2]);
    for (const bus of await buses.all()) {
      await bus.press('Control+a');
      await page.keyboard.type('0');
    }
    await page.getByText('resp_msg[15] is then 0.').waitFor();
    await page.getByLabel('Follow the X from').selectOption({ label: `${sources[0].net}₁` });
    await expect.poll(async () => (await drawn(page))[0]).toBe(sources[0].net);
  });
});
