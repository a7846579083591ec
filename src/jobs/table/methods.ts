export { bdds } from '../../analyses/methods/bdds.ts';
export { counting } from '../../analyses/methods/counting.ts';
export { exact } from '../../analyses/methods/exact.ts';
export { generation } from '../../analyses/methods/generation.ts';
export { names } from '../../analyses/methods/names.ts';
export { proof } from '../../analyses/methods/proof.ts';
export { strategies } from '../../analyses/methods/strategies.ts';
export { testbench } from '../../analyses/methods/testbench.ts';
export { xRedundant } from '../../analyses/methods/x-redundancy.ts';

declare module '../table.ts' {
  interface JobTable {
    methods: typeof import('./methods.ts');
  }
}
