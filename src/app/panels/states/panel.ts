import type { Panel } from '../../kit/panel.ts';

export default {
  title: 'States',
  order: 22,
  load: () => import('./StatesPanel.tsx'),
  answers: () => import('./answers.ts'),
} satisfies Panel;
