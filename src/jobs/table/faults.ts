export { evaluateResponse } from '../../analyses/faults/evaluate.ts';
export { inject } from '../../analyses/faults/inject.ts';
export { listFaults } from '../../analyses/faults/list.ts';
export { simulatePart, survey } from '../../analyses/faults/part.ts';
export { listResponses, respond } from '../../analyses/faults/responses.ts';
export { simulateAllFaults, simulateFaults } from '../../analyses/faults/simulate.ts';

declare module '../table.ts' {
  interface JobTable {
    faults: typeof import('./faults.ts');
  }
}
