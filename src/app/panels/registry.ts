/**
 * The side panels, one folder each. A folder's `panel.ts` names it and loads it on demand. The panel runs its analysis
 * with `useJob`, keeps its settings in the document, and may paint over the schematic.
 */
import type { Panel } from '../kit/panel.ts';

export type ListedPanel = Panel & { readonly id: string };

const found = import.meta.glob<Panel>('./*/panel.ts', { import: 'default', eager: true });

/** In the order of their tabs. A panel's id is its folder's name. */
export const PANELS: readonly ListedPanel[] = Object.entries(found)
  .map(([path, panel]) => ({ ...panel, id: path.split('/')[1] }))
  .sort((a, b) => a.order - b.order);

/** The panels that answer one question. They share a tab, and have tabs of their own below it. */
export interface PanelGroup {
  readonly title: string;
  readonly question: string;
  readonly panels: readonly ListedPanel[];
}

/** Each takes the panels whose `order` is from its own up to the next one's. */
const QUESTIONS = [
  { order: 0, title: 'Why', question: 'Why has this net its value?' },
  { order: 11, title: 'Where', question: "Where are the X's?" },
  { order: 30, title: 'Testing', question: 'Will a test find a fault?' },
  { order: 50, title: 'Proofs', question: 'Can it go wrong?' },
  { order: 90, title: 'Cubes', question: 'What function is this?' },
];

export const PANEL_GROUPS: readonly PanelGroup[] = QUESTIONS.map((group) => ({
  ...group,
  panels: PANELS.filter((panel) => QUESTIONS.findLast(({ order }) => order <= panel.order) === group),
}));
