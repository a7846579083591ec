import type { Panel } from '../../kit/panel.ts';

export default { title: 'Why', order: 10, load: () => import('./WhyPanel.tsx') } satisfies Panel;
