import type { Panel } from '../../kit/panel.ts';

export default {
  title: 'Verify',
  order: 50,
  firstSettings: { fromShown: true },
  load: () => import('./VerifyPanel.tsx'),
  answers: () => import('./answers.ts'),
} satisfies Panel;
