import type { Panel } from '../../kit/panel.ts';

export default {
  title: 'Cubes',
  order: 60,
  load: () => import('./CubesPanel.tsx'),
  answers: () => import('./answers.ts'),
} satisfies Panel;
