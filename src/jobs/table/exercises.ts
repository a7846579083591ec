export { markClass, markShare } from '../../analyses/exercises/class.ts';
export { grade } from '../../analyses/exercises/grade.ts';
export { hints } from '../../analyses/exercises/hints.ts';
export { solve } from '../../analyses/exercises/solve.ts';
export { practiceDocument, variant } from '../../analyses/exercises/variant.ts';

declare module '../table.ts' {
  interface JobTable {
    exercises: typeof import('./exercises.ts');
  }
}
