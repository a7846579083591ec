import type { Panel } from '../../kit/panel.ts';

export default { title: 'Hazards', order: 55, load: () => import('./HazardsPanel.tsx') } satisfies Panel;
