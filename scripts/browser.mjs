// Finds the browser for the tests. Run as a program, it installs one when there is none.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium, firefox } from 'playwright-core';

/** The headless shell comes first, because it opens a page in half the time. */
const NAMES = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome.exe',
];

export function findBrowser() {
  const named = process.env.XLENS_BROWSER ?? process.env.CHROME_PATH;
  if (named && !existsSync(named)) throw new Error(`The browser setting names ${named}, which does not exist.`);
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return named || [...onPath, chromium.executablePath()].find(existsSync);
}

/** These keep the browser from calling home while it is under test. */
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export const launchBrowser = () => chromium.launch({ executablePath: findBrowser(), args: FLAGS });

/**
 * A stock Firefox, driven over WebDriver BiDi. playwright-core is held at 1.64 for this: later releases send
 * `emulation.setMediaFeaturesOverride` for every context, which Firefox ESR 153 does not know.
 */
export const launchFirefox = (executablePath) =>
  firefox.launch({
    channel: 'moz-firefox',
    executablePath,
    // Without this, reading the clipboard waits for a click on a menu.
    firefoxUserPrefs: { 'dom.events.testing.asyncClipboard': true },
  });

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const ways = ['npx playwright-core install --no-shell chromium'];
  // Root on Debian takes the distribution's package, which brings its system libraries along.
  if (process.getuid?.() === 0 && existsSync('/etc/debian_version'))
    ways.unshift(
      'apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends chromium-headless-shell',
    );
  for (const way of ways) if (!findBrowser()) spawnSync(way, { shell: true, stdio: 'inherit' });
  if (!findBrowser()) {
    console.error('No browser could be installed. Set XLENS_BROWSER to the path of Chromium or Chrome.');
    process.exit(1);
  }
}
