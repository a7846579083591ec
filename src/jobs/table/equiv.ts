export { equiv } from '../../analyses/equiv/equiv.ts';

declare module '../table.ts' {
  interface JobTable {
    equiv: typeof import('./equiv.ts');
  }
}
