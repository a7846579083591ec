import type { Panel } from '../../kit/panel.ts';

export default {
  title: 'Self-check',
  order: 80,
  load: () => import('./SelfCheckPanel.tsx'),
  answers: () => import('./answers.ts'),
} satisfies Panel;
