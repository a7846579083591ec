import type { Panel } from '../../kit/panel.ts';

export default { title: 'Compare', order: 60, load: () => import('./EquivPanel.tsx') } satisfies Panel;
