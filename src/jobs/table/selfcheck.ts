export { check } from '../../analyses/self-check/check.ts';
export { grade } from '../../analyses/self-check/grade.ts';
export { synthesise } from '../../analyses/self-check/parity/synthesise.ts';

declare module '../table.ts' {
  interface JobTable {
    selfcheck: typeof import('./selfcheck.ts');
  }
}
