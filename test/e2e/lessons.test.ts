import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../support/environment.ts';
import { button, openApp, playLesson } from './support.ts';

const folder = join(root, 'samples/lessons');

// frames.test.ts visits every step of every lesson.
test.for(['what-x-means.json', 'passed-by-mistake.json'])(
  'the lesson %s plays to its end, and is remembered as done',
  async (file) => {
    const { title, steps } = JSON.parse(readFileSync(join(folder, file), 'utf8'));
    const page = await openApp(`#lesson=${file.replace('.json', '')}`);
    await playLesson(page, steps);
    await button(page, 'Lessons').click();
    expect(await page.locator('.tile', { hasText: title }).locator('.badge').textContent()).toBe('done');
  },
);
