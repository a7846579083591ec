import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../support/environment.ts';

const theme = readFileSync(join(root, 'src/app/theme.css'), 'utf8');

/** As WCAG defines it. */
function luminance(name, scheme) {
  const hex = new RegExp(`--${name}: light-dark\\(#(?<light>\\w+), #(?<dark>\\w+)`).exec(theme).groups[scheme];
  const [red, green, blue] = Array.from(Buffer.from(hex, 'hex'), (byte) => byte / 255).map((share) =>
    share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

test.for(['light', 'dark'])('highlighted values have a contrast of 4.5 in the %s theme', (scheme) => {
  for (const ink of ['ink', 'ink-soft', 'rex', 'fex', 'pex']) {
    const pair = [ink, 'glow'].map((name) => luminance(name, scheme) + 0.05);
    expect(Math.max(...pair) / Math.min(...pair), ink).toBeGreaterThanOrEqual(4.5);
  }
});
