import type { Panel } from '../../kit/panel.ts';

export default {
  title: 'Verify',
  order: 50,
  // Whoever has marked X sources has already said where to start.
  firstSettings: ({ xSources }) => (xSources.length === 0 ? { fromShown: true } : undefined),
  load: () => import('./VerifyPanel.tsx'),
  answers: () => import('./answers.ts'),
} satisfies Panel;
