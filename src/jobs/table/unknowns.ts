export { classify, classifyShare, count } from '../../analyses/unknowns/classify.ts';
export { countRandom } from '../../analyses/unknowns/random.ts';

declare module '../table.ts' {
  interface JobTable {
    unknowns: typeof import('./unknowns.ts');
  }
}
