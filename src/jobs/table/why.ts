// A group of its own, so that the first view does not download it with the ladder.
export { explain } from '../../analyses/unknowns/why/explain.ts';

declare module '../table.ts' {
  interface JobTable {
    why: typeof import('./why.ts');
  }
}
