export { markLab, markLabShare } from '../../analyses/labs/class.ts';
export { judge, specify } from '../../analyses/labs/judge.ts';
export { labVariant } from '../../analyses/labs/variant.ts';

declare module '../table.ts' {
  interface JobTable {
    labs: typeof import('./labs.ts');
  }
}
