import type { Panel } from '../../kit/panel.ts';

export default {
  title: 'Memory',
  order: 22,
  suits: ({ cells }) => cells.some(({ symbol }) => symbol === 'memory'),
  load: () => import('./MemoryPanel.tsx'),
} satisfies Panel;
