import type { Panel } from '../../kit/panel.ts';

export default {
  title: 'Protocol',
  order: 70,
  load: () => import('./ProtocolPanel.tsx'),
  answers: () => import('./answers.ts'),
} satisfies Panel;
