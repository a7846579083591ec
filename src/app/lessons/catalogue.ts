import { type Lesson, restoreLesson } from '../../document/lesson.ts';

const files = import.meta.glob<string>('../../../samples/{lessons,labs}/*.json', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** The lessons that come with xlens, in order, by the names of their files. */
export const LESSONS: ReadonlyMap<string, Lesson> = new Map(
  Object.entries(files)
    .map(([path, text]) => [path.replace(/^.*\/|\.json$/g, ''), restoreLesson(JSON.parse(text), path)] as const)
    .sort(([, a], [, b]) => (a.order ?? 0) - (b.order ?? 0)),
);

export const PRACTICE_LEVELS: readonly (readonly [title: string, summary: string])[] = [
  ['Easy', 'A handful of gates and one unknown.'],
  ['Medium', 'Two unknowns, and a false X that no single gate explains.'],
  ['Hard', 'Flip-flops with an unknown start, over three frames.'],
];

export const REPAIR_LEVELS: readonly (readonly [title: string, summary: string])[] = [
  ['Easy', 'A sum of products that lacks one term.'],
  ['Medium', 'Two terms are missing.'],
  ['Hard', 'A product of sums that lacks three.'],
];

export const hasLab = ({ steps }: Lesson): boolean => steps.some(({ question }) => question?.kind === 'lab');

export const practiceAddress = (level: number, kind = 'practice'): string =>
  `${kind}=${level}&seed=${1 + Math.floor(Math.random() * 99_999)}`;
