import type { Panel } from '../../kit/panel.ts';

export default {
  title: 'Faults',
  order: 30,
  load: () => import('./FaultsPanel.tsx'),
  answers: () => import('./answers.ts'),
} satisfies Panel;
