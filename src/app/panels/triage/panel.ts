import type { Panel } from '../../kit/panel.ts';

export default {
  title: 'X report',
  order: 25,
  load: () => import('./TriagePanel.tsx'),
  answers: () => import('./answers.ts'),
} satisfies Panel;
