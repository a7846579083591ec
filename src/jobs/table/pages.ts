// A group of its own, so that the first view does not download what only a long test needs.
export { page } from '../../analyses/unknowns/pages.ts';

declare module '../table.ts' {
  interface JobTable {
    pages: typeof import('./pages.ts');
  }
}
