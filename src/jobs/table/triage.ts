export { excerpt } from '../../analyses/triage/share/excerpt.ts';
export { triage } from '../../analyses/triage/triage.ts';

declare module '../table.ts' {
  interface JobTable {
    triage: typeof import('./triage.ts');
  }
}
