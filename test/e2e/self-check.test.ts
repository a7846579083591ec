import { expect, test } from 'vitest';
import { button, expectClass, net, openApp, settled } from './support.ts';

test('an insecure fault shows with one click, and the protected circuit is fault secure', async () => {
  const page = await openApp('#sample=shared-gate');
  const panel = page.getByRole('tabpanel', { name: 'Self-check', exact: true });
  await panel.getByText('Not fault secure.').waitFor();
  await panel.getByRole('cell', { name: 'either/1', exact: true }).click();
  await expectClass(page, 'a', '0');
  await expect.poll(() => page.locator('.canvas').textContent()).toContain('0/1');

  await button(panel, 'protect').click();
  await panel.getByRole('img', { name: 'Dependency graph: 3 outputs, 1 pair sharing logic' }).waitFor();
  await button(panel, 'Open protected circuit').click();
  await net(page, 'check0').waitFor({ state: 'attached' });
  await settled(page);
  expect(await panel.getByRole('status').textContent()).toMatch(/^(Fault secure|Totally self-checking)/);
});
