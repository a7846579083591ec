export { dimacs, explain } from '../../analyses/probability/explain.ts';
export { characterize, probabilities } from '../../analyses/probability/probability.ts';

declare module '../table.ts' {
  interface JobTable {
    probability: typeof import('./probability.ts');
  }
}
