export { grade } from '../../analyses/exercises/grade.ts';
export { practice } from '../../analyses/exercises/practice.ts';
export { solve } from '../../analyses/exercises/solve.ts';

declare module '../table.ts' {
  interface JobTable {
    exercises: typeof import('./exercises.ts');
  }
}
