export { stateDiagram as diagram } from '../../analyses/states/diagram.ts';
export { followStates as follow } from '../../analyses/states/follow.ts';
export { synchronise } from '../../analyses/states/synchronise/synchronise.ts';

declare module '../table.ts' {
  interface JobTable {
    states: typeof import('./states.ts');
  }
}
