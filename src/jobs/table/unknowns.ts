export { classify, classifyShare } from '../../analyses/unknowns/classify.ts';
export { explain } from '../../analyses/unknowns/explain.ts';
export { ladder } from '../../analyses/unknowns/ladder.ts';

declare module '../table.ts' {
  interface JobTable {
    unknowns: typeof import('./unknowns.ts');
  }
}
