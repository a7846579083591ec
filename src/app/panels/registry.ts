import type { Panel } from '../kit/panel.ts';

const found = import.meta.glob<Panel>('./*/panel.ts', { import: 'default', eager: true });

/** In the order of their tabs. A panel's id is its folder's name. */
export const PANELS: readonly (Panel & { readonly id: string })[] = Object.entries(found)
  .map(([path, panel]) => ({ ...panel, id: path.split('/')[1] }))
  .sort((a, b) => a.order - b.order);
