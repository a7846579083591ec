import type { Panel } from '../../kit/panel.ts';

export default {
  title: 'Tests',
  order: 40,
  load: () => import('./TestsPanel.tsx'),
  answers: () => import('./answers.ts'),
} satisfies Panel;
