import type { Panel } from '../../kit/panel.ts';

export default {
  title: 'Cubes',
  order: 90,
  load: () => import('./CubesPanel.tsx'),
  answers: () => import('./answers.ts'),
} satisfies Panel;
