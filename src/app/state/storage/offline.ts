/// <reference types="vite-plugin-pwa/vanillajs" />
import { registerSW } from 'virtual:pwa-register';
import { notify } from '../notices.ts';
import { reloadKeepingWork } from './reload.ts';

/** Lets the version that is waiting take over, unless another tab has done so already. */
async function update(): Promise<void> {
  const waiting = (await navigator.serviceWorker.getRegistration())?.waiting;
  if (waiting)
    await new Promise((resolve) => {
      waiting.addEventListener('statechange', () => /activated|redundant/.test(waiting.state) && resolve(undefined));
      waiting.postMessage({ type: 'SKIP_WAITING' });
    });
  await reloadKeepingWork();
}

/** Keeps the site for use offline, and offers each new version when it has arrived. */
export function keepOffline(): void {
  registerSW({
    onNeedRefresh: () =>
      notify({
        kind: 'warning',
        text: 'A new version of xlens is ready. Your work will be kept.',
        action: { label: 'Update', run: () => void update() },
      }),
    // The library would reload every tab, without regard to its work, and a first visit's never.
    onNeedReload: () => {},
  });
}
