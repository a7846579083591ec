import type { Panel } from '../../kit/panel.ts';

export default { title: 'Nets', order: 20, load: () => import('./NetsPanel.tsx') } satisfies Panel;
