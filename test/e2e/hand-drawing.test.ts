import { expect, test } from 'vitest';
import { unpackFragment } from '../../src/document/link.ts';
import { drag, drawn, pinAt } from './drawing-support.ts';
import { button, expectClass, net, openApp, seriousViolations, settled, shareLink, shot } from './support.ts';

/** Where each of these pins is on the screen. */
async function spots(page, ...pins) {
  await drawn(page);
  return Promise.all(pins.map((pin) => pinAt(page, pin)));
}

const expectSpots = (now, before) =>
  expect(Math.max(...now.flat().map((value, i) => Math.abs(value - before.flat()[i])))).toBeLessThan(1.5);

async function add(page, ...parts) {
  for (const part of parts) await button(page, `Add ${part}`).click();
  await drawn(page);
}

async function rename(page, was, name) {
  await drawn(page);
  await net(page, was).press('Enter');
  await expect.poll(() => page.getByLabel('Name', { exact: true }).inputValue()).toBe(was);
  await page.getByLabel('Name', { exact: true }).fill(name);
  await page.keyboard.press('Enter');
  await net(page, name).waitFor();
}

const sharedDocument = async (page) => unpackFragment(new URL(await shareLink(page)).hash);

test('draws an SR latch from an empty page, sets it and races it', async () => {
  const page = await openApp();
  await button(page, 'New circuit').click();
  await add(page, 'Input', 'Input', 'NOR', 'NOR');
  const pins = ['from a', 'from b', 'from g1', 'from g2'];
  const before = await spots(page, ...pins);
  await drag(page, 'from a', 'to g1 1');
  await drag(page, 'from b', 'to g2 2');
  await drag(page, 'from g2', 'to g1 2');
  await drag(page, 'from g1', 'to g2 1');
  expectSpots(await spots(page, ...pins), before);
  for (const [was, name] of Object.entries({ a: 'r', b: 's', g1: 'q', g2: 'qn' })) await rename(page, was, name);
  await add(page, 'Output');
  await drag(page, 'from q', 'to output y');
  expectSpots(await spots(page, 'from r', 'from s', 'from q', 'from qn'), before);
  await expectClass(page, 'q', 'rex');

  const change = async (input, netClass) => {
    await button(page.locator('.canvas'), new RegExp(`^Change ${input},`)).click();
    await expectClass(page, input, netClass);
  };
  await change('s', '1');
  await expectClass(page, 'q', '1');
  await expectClass(page, 'qn', '0');
  await change('r', '1');
  await expectClass(page, 'q', '0');
  await button(page, /^Add a (frame|pattern)$/).click();
  for (const input of ['r', 's']) {
    await change(input, 'rex');
    await change(input, '0');
  }
  await expectClass(page, 'q', 'rex');
  await net(page, 'q').press('Enter');
  await page
    .getByText(/released together/)
    .first()
    .waitFor();
  await shot(page, 'hand-latch');
  expect(await seriousViolations(page)).toEqual([]);
});

test('moves parts by pointer and keyboard, keeps their places in a link, and tidies them', async () => {
  const page = await openApp('#sample=multiplexer');
  await button(page, 'Draw').click();
  await button(page, 'Tidy').waitFor();
  await page.locator('.moving').waitFor({ state: 'attached' });
  const others = ['from a', 'from b', 'from s', 'from y'];
  const [[x, y], ...before] = await spots(page, 'from not_s', ...others);
  await page.mouse.move(x - 60, y);
  await page.mouse.down();
  await page.mouse.move(x - 60, y + 130, { steps: 4 });
  await shot(page, 'hand-dragging');
  await page.mouse.up();
  const [[, dropped], ...after] = await spots(page, 'from not_s', ...others);
  expect(Math.abs(dropped - y - 130)).toBeLessThan(10);
  expectSpots(after, before);
  const { places } = await sharedDocument(page);
  await net(page, 'not_s').press('Shift+ArrowRight');
  await page.getByTitle('Rename this document').click();
  await page.keyboard.type('Not this');
  await page.keyboard.press('Escape');
  expect(await page.getByTitle('Rename this document').textContent()).not.toBe('Not this');
  await page.keyboard.press('Enter');
  await page.getByLabel('Document title').fill('My multiplexer');
  await page.keyboard.press('Enter');
  const shared = await sharedDocument(page);
  expect(shared.title).toBe('My multiplexer');
  expect(shared.places).toEqual({ ...places, 'net not_s': { ...places['net not_s'], x: places['net not_s'].x + 12 } });

  const wires = (view) => view.$$eval('.canvas .net > .wire', (paths) => paths.map((path) => path.getAttribute('d')));
  const reader = await openApp(await shareLink(page));
  await settled(reader);
  expect(await wires(reader)).toEqual(await wires(page));

  await button(page, 'Tidy').click();
  expect((await sharedDocument(page)).places).toBeUndefined();
  await button(page, 'Undo').click();
  expect((await sharedDocument(page)).places).toEqual(shared.places);
});

test('makes a block of a selection and uses it again, beside a clocked flip-flop', async () => {
  const page = await openApp();
  await button(page, 'New circuit').click();
  await add(page, 'Input', 'Input', 'XOR', 'AND');
  for (const gate of ['g1', 'g2'])
    for (const [i, input] of ['a', 'b'].entries()) await drag(page, `from ${input}`, `to ${gate} ${i + 1}`);
  await drawn(page);
  await page.keyboard.press('Escape');
  await net(page, 'g1').click({ modifiers: ['Shift'] });
  await net(page, 'g2').press('Shift+Enter');
  await page.getByLabel('Block name').fill('half');
  await shot(page, 'hand-selection');
  await button(page, 'Make block').click();
  await button(page, /^Block half1/).waitFor();
  const before = await spots(page, 'from a', 'from g1');
  await button(page, 'Add half').hover();
  await page.mouse.down();
  await page.mouse.move(640, 520, { steps: 2 });
  await page.mouse.up();
  const dropped = await button(page, /^Block half2/).boundingBox();
  expect(Math.hypot(dropped.x + dropped.width / 2 - 640, dropped.y + dropped.height / 2 - 520)).toBeLessThan(30);
  await page.getByLabel('Name', { exact: true }).fill('second');
  await page.keyboard.press('Enter');
  await button(page, /^Block second/).waitFor();
  await add(page, 'Clock', 'JK flip-flop');
  await page.getByLabel('Reset', { exact: true }).check();
  await page.getByLabel('Enable', { exact: true }).check();
  await page.getByLabel('EN', { exact: true }).selectOption('b');
  await drag(page, 'from ck', 'to q1 3');
  await drag(page, 'from g1', 'to g3 1');
  await drag(page, 'from a', 'to q1 5');
  expectSpots(await spots(page, 'from a', 'from g1'), before);
  await button(page.locator('.canvas'), /^Change a,/).click();
  await expectClass(page, 'g1', '1');
  await expectClass(page, 'q1', '0');
  await shot(page, 'hand-blocks');
  expect(await seriousViolations(page)).toEqual([]);
  expect((await sharedDocument(page)).circuit.text).toMatch(
    /g1, g2 = half\(a, b\)\ng3, g4 = half\(g1, \?\d, name=second\)\nq1 = JKFF\(\?\d, \?\d, clock=ck, reset=a, enable=b\)/,
  );
});
