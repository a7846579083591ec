export { followStates as follow } from '../../analyses/states/follow.ts';
export { synchronise } from '../../analyses/states/synchronise/synchronise.ts';

declare module '../table.ts' {
  interface JobTable {
    states: typeof import('./states.ts');
  }
}
