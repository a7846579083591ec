import { readFileSync, writeFileSync } from 'node:fs';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { newDocument } from '../../src/document/document.ts';
import { handInCode } from '../../src/document/hand-in.ts';
import { storedLesson } from '../../src/document/lesson.ts';
import { packFragment, unpackFragment } from '../../src/document/link.ts';
import { bench } from '../support/circuits.ts';
import { scratch, xlensJson } from '../support/cli.ts';
import { root } from '../support/environment.ts';
import { falseNets, variantFor } from '../support/homework.ts';
import { button, expectClass, net, openApp, openFiles, seriousViolations, settled, shot } from './support.ts';

async function saved(page, name) {
  const saving = page.waitForEvent('download');
  await button(page, name).click();
  return readFileSync(await (await saving).path(), 'utf8');
}

test('a lecturer sets homework, two students solve it in fresh profiles, and both are marked', async () => {
  const lecturer = await openApp();
  await button(lecturer, 'Lessons').click();
  await button(lecturer, /^Set homework/).click();
  for (const [level, count] of Object.entries({ Easy: '1', Medium: '1', Hard: '0' }))
    await lecturer.getByLabel(level).fill(count);
  await lecturer.getByLabel('Title', { exact: true }).fill('Week 3');
  await shot(lecturer, 'homework-set');
  await button(lecturer, 'Set it').click();
  const link = await lecturer.getByLabel('Link', { exact: true }).inputValue();
  const marking = await saved(lecturer, 'Save the marking file');
  await shot(lecturer, 'homework-link');
  await lecturer.keyboard.press('Escape');

  const variant = (name, step) => variantFor(JSON.parse(marking), name, step);
  async function solve(name, marksFor) {
    const page = await openApp(link);
    await page.getByLabel('Your name or student number').waitFor();
    await page.keyboard.type(` ${name}`);
    await shot(page, 'homework-name');
    await page.keyboard.press('Enter');
    for (const step of [0, 1]) {
      await page.getByRole('heading', { name: `Exercise ${step + 1}` }).waitFor();
      await expectClass(page, falseNets(variant(name, step))[0], 'pex');
      await settled(page);
      const known = await page
        .locator('[data-net][data-class="0"], [data-net][data-class="1"]')
        .first()
        .getAttribute('data-net');
      await net(page, known).press('Enter');
      await page.getByText(`${known} is`).filter({ hasText: 'not an X' }).first().waitFor();
      for (const marked of marksFor(step)) await net(page, marked).click();
      expect(await page.getByText(/Show the answer|Right\./).count()).toBe(0);
      await shot(page, 'homework-exercise');
      await button(page, step === 0 ? 'Next' : 'Hand in').click();
    }
    return page;
  }
  const ada = await solve('Ada', (step) => falseNets(variant('Ada', step)));
  const file = await saved(ada, 'Save the file');
  await shot(ada, 'homework-hand-in');
  const firstGate = (step) =>
    bench(variant('=Bo', step).circuit.text).names.find(
      (name) => /^n/.test(name) && !falseNets(variant('=Bo', step)).includes(name),
    );
  const bo = await solve('=Bo', (step) => (step === 0 ? falseNets(variant('=Bo', 0)) : [firstGate(1)]));
  // The answers outlive a reload.
  await bo.reload();
  // So they do leaving, after which Lessons leads back.
  await button(bo, 'Leave the lesson').click();
  await button(bo, 'Lessons').click();
  await button(bo, 'Week 3').waitFor();
  await shot(bo, 'homework-listed');
  await button(bo, 'Week 3').click();
  await button(bo, 'Next').click();
  await button(bo, 'Hand in').click();
  const code = await bo.getByLabel('Hand-in code').inputValue();

  const zip = scratch('class.zip');
  writeFileSync(
    zip,
    zipSync({
      'ada/work.json': strToU8(file),
      'bo/onlinetext.html': strToU8(`<p>${code}</p>`),
      'cy/work.json': strToU8(file.slice(0, 50)),
    }),
  );
  await openFiles(lecturer, zip);
  const marks = lecturer.getByRole('table', { name: 'Marks' });
  await expect
    .poll(() =>
      marks
        .locator('tr')
        .allInnerTexts()
        .then((rows) => rows.slice(1).map((row) => row.replace(/\s+/g, ' ').trim())),
    )
    .toEqual(['Right in the class 100% 50%', '=Bo 1 of 2 ✓ ✗', 'Ada 2 of 2 ✓ ✓']);
  expect(await lecturer.getByRole('region', { name: 'Not counted' }).textContent()).toMatch(
    /damaged class\.zip\/cy\/work\.json/,
  );
  expect(await saved(lecturer, 'Save as CSV')).toContain(`"'=Bo",marked,1,1,0`);
  expect(await seriousViolations(lecturer, 'dialog')).toEqual([]);
  await shot(lecturer, 'homework-marks');
  await button(lecturer, '=Bo, question 2: wrong').click();
  await lecturer.locator(`.net.wrong [data-net=${firstGate(1)}]`).waitFor();
  await shot(lecturer, 'homework-review');
  await button(lecturer, 'Back to the marks').click();
  await marks.waitFor();
  const table = await marks.textContent();
  await lecturer.reload();
  await button(lecturer, 'Lessons').click();
  await button(lecturer, 'Mark homework').click();
  await button(lecturer, 'Show the last marks').click();
  expect(await marks.textContent()).toBe(table);
  await lecturer.keyboard.press('Escape');
  await button(lecturer, 'Lessons').click();
  await button(lecturer, 'Set homework').click();
  await lecturer.getByText('Homework that you have set').click();
  await shot(lecturer, 'homework-earlier');
  await button(lecturer.getByRole('dialog'), 'Week 3').click();
  const again = await lecturer.getByLabel('Link', { exact: true }).inputValue();
  expect(unpackFragment(new URL(again).hash)).toEqual(unpackFragment(new URL(link).hash));
  expect(xlensJson('grade', scratch('week.xlens.json', marking), zip).handIns.map(({ score }) => score)).toEqual([
    2,
    1,
    undefined,
  ]);
});

test('wrong answers bring hints and not the solution, and the summary tells the three endings apart', async () => {
  const circuit = { name: 'm.bench', text: readFileSync(`${root}/samples/multiplexer.bench`, 'utf8') };
  const document = newDocument(circuit, {
    stimulus: { inputs: ['a', 's', 'b'], flipFlops: [], sequences: [{ frames: ['1X1'] }] },
  });
  const asking = (title, question, more) => ({ title, document, question: { prompt: 'Which?', ...question }, ...more });
  const steps = [
    asking('First', { kind: 'class', net: 'y' }, { hints: ['Think of a switch.'] }),
    asking('Second', { kind: 'quiz', options: ['a wire', 'a gate'], right: 'a gate' }),
    asking('Third', { kind: 'class', net: 'pick_a' }),
  ];
  const page = await openApp(`#${packFragment(storedLesson({ title: 'Hints', steps }))}`);
  await button(page, 'it depends').click();
  for (const [at, text] of [/Think of a switch/, /gets its X from s/, /Try it at 0/].entries()) {
    await button(page, at < 2 ? 'Check' : 'Hint').click();
    expect(await page.locator(`[data-hint="${at + 1}"]`).textContent()).toMatch(text);
  }
  expect(await page.locator('[data-verdict]').textContent()).not.toMatch(/always 1|false X/);
  await button(page.locator('[data-hint="3"]'), '0').click();
  await page.locator('.net:has([data-net=y]) .value', { hasText: 'X=1' }).first().waitFor();
  await shot(page, 'hints');
  for (const option of ['always 1', 'a gate']) {
    await button(page, option).click();
    await button(page, 'Check').click();
    await page.locator('[data-verdict=right]').waitFor();
    await button(page, 'Next').click();
  }
  await page.getByRole('heading', { name: 'Third' }).waitFor();
  await button(page, 'Show the answer').click();
  await page.locator('[data-verdict=right]').waitFor();
  await button(page, 'Finish').click();
  expect(await page.locator('.question-list .badge').allTextContents()).toEqual([
    'solved with hints',
    'solved',
    'answer shown',
  ]);
  expect(await page.locator('[data-summary]').textContent()).toBe(
    'Of 3 questions, you solved 1 on your own, you solved 1 with hints and you were shown the answer to 1.',
  );
  await shot(page, 'summary');
});

test('the marking file alone opens marking, and neither a link nor a reload displaces what is kept', async () => {
  const [marking, other] = [scratch('week.xlens.json'), scratch('other.xlens.json')];
  const { id, link } = xlensJson('assign', '--practice', '1', '-o', marking);
  const later = xlensJson('assign', '--practice', '1,1', '-o', other);
  const text = (name, content) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
  const handIn = (student, handIn = id) =>
    text(`${student}.txt`, handInCode({ handIn, title: '', student, at: '2026-01-01T00:00:00.000Z', answers: [{}] }));
  const page = await openApp();
  const afterReload = async (count, ...files) => {
    await page.reload();
    await openFiles(page, ...files);
    await page.getByText(new RegExp(`${count} hand-ins? marked`)).waitFor();
  };
  await openFiles(page, marking);
  await page.getByText('Now add the hand-ins for "Homework".').waitFor();
  await afterReload(2, handIn('A'), handIn('B'), text('link.txt', link));
  expect(await page.evaluate(() => localStorage.getItem('xlens.pile'))).toContain('Click any wire to ask why.');
  await afterReload(1, handIn('Z', later.id), text('other.xlens.json', readFileSync(other)));
  await afterReload(3, handIn('C'));
});
