export { simulatePart } from '../../analyses/faults/part.ts';
export { simulateFaults } from '../../analyses/faults/simulate.ts';

declare module '../table.ts' {
  interface JobTable {
    faults: typeof import('./faults.ts');
  }
}
