export { generateTests } from '../../analyses/atpg/generate.ts';
export { targetFaults } from '../../analyses/atpg/target.ts';

declare module '../table.ts' {
  interface JobTable {
    atpg: typeof import('./atpg.ts');
  }
}
