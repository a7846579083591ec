import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { button, expectClass, net, openApp, seriousViolations, settled, shot } from './support.ts';

async function openSample(id, options) {
  const page = await openApp(`#sample=${id}`, options);
  const panel = page.getByRole('tabpanel', { name: 'Tests', exact: true });
  await panel.getByText('exact coverage').waitFor();
  await settled(page);
  return { page, panel, card: panel.getByRole('region', { name: 'Selected fault' }) };
}

describe('the Tests panel', () => {
  it('generates a test of two frames and steps to its detection', async () => {
    const { page, panel, card } = await openSample('scrambler');
    await shot(page, 'tests-coverage');
    expect(await panel.getByRole('img').getAttribute('aria-label')).toMatch(
      /exact: 1,0; 2,[1-9].*three-valued: 1,0; 2,0; 3,0/,
    );
    expect(await seriousViolations(page)).toEqual([]);

    await button(panel, 'Each fault').click();
    await panel.getByRole('cell', { name: 'data/1' }).click();
    await card.getByText('The test on show does not detect it.').waitFor();
    await expect
      .poll(() => card.textContent())
      .toContain('Its shortest test has 2 frames. Three-valued logic finds none');
    await button(card, 'Load its test').click();
    await expect.poll(() => card.textContent()).toContain('plain is 0/1 in frame 2');
    await expectClass(page, 'plain', 'rex');
    await page.keyboard.press('ArrowRight');
    await expectClass(page, 'plain', 'fex0');
    await shot(page, 'tests-faults');
  });

  it('leaves X in the bits that a test does not need', async () => {
    const { page, panel, card } = await openSample('through-the-fault');
    await panel.getByLabel('Test cubes').click();
    await panel.getByText('bits left X').waitFor();
    await net(page, 'check').dispatchEvent('click');
    await expect.poll(() => card.textContent()).toMatch(/The test needs only load=[01] in frame 1/);
    await button(card, 'Load its test').click();
    await card.getByText('detects', { exact: true }).waitFor();
    await settled(page);
    await shot(page, 'tests-cubes');
    expect(await seriousViolations(page)).toEqual([]);
  });

  it('says why a fault is untestable, and follows the choice of scan flip-flops', async () => {
    const { page, panel, card } = await openSample('through-the-fault', { colorScheme: 'dark' });
    await button(panel, 'Each fault').click();
    await panel.getByRole('cell', { name: 'noise/0' }).click();
    await expect.poll(() => card.textContent()).toContain('No test exists, of any length: it sits on an X source');

    await net(page, 'check').dispatchEvent('click');
    await expect.poll(() => card.textContent()).toContain('Its shortest test has 2 frames');
    await button(panel.getByRole('group', { name: 'Scan' }), 'Choose').click();
    for (const name of ['kept', 'copy']) await net(page, name).dispatchEvent('click');
    await expect.poll(() => card.textContent()).toContain('Its shortest test has 1 frame');

    await button(panel, 'Coverage').click();
    await settled(page);
    await shot(page, 'tests-scan');
    const [saved] = await Promise.all([page.waitForEvent('download'), button(panel, 'Save as patterns').click()]);
    expect(readFileSync(await saved.path(), 'utf8')).toMatch(
      /^inputs noise load\n#! flip-flops .*\n#! scan .*\n(init [01]{2}\n(X[01]\n)+)+$/,
    );
  });
});
