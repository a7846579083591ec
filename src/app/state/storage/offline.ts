/// <reference types="vite-plugin-pwa/vanillajs" />
import { registerSW } from 'virtual:pwa-register';
import { notify } from '../notices.ts';
import { flushAutosave } from './autosave.ts';

/** Keeps the site for use offline, and offers each new version when it has arrived. */
export function keepOffline(): void {
  const update = registerSW({
    onNeedRefresh: () =>
      notify({
        kind: 'warning',
        text: 'A new version of xlens is ready. Your work will be kept.',
        action: { label: 'Update', run: () => void flushAutosave().then(() => update()) },
      }),
  });
}
