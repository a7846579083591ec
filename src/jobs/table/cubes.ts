export { measure, measureRandom, tabulate, tabulateNet } from '../../analyses/cubes/analyse.ts';

declare module '../table.ts' {
  interface JobTable {
    cubes: typeof import('./cubes.ts');
  }
}
