export { simulateBatch, survey } from '../../analyses/faults/batch.ts';
export { evaluateResponse } from '../../analyses/faults/diagnosis/evaluate.ts';
export { inject } from '../../analyses/faults/diagnosis/inject.ts';
export { listResponses, respond } from '../../analyses/faults/diagnosis/responses.ts';
export { listFaults } from '../../analyses/faults/list.ts';
export { simulateAllFaults, simulateFaults } from '../../analyses/faults/simulate.ts';

declare module '../table.ts' {
  interface JobTable {
    faults: typeof import('./faults.ts');
  }
}
