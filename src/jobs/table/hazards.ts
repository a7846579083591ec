export { glitches, hazards } from '../../analyses/hazards/hazards.ts';

declare module '../table.ts' {
  interface JobTable {
    hazards: typeof import('./hazards.ts');
  }
}
