// A group of its own, so that the first view does not download the packed kernels, which only batches of tests need.
export { ladder } from '../../analyses/unknowns/ladder.ts';

declare module '../table.ts' {
  interface JobTable {
    ladder: typeof import('./ladder.ts');
  }
}
