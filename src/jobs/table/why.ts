// A group of its own, so that the first view does not download it with the ladder.
export { explainWithSimulator as explain } from '../../analyses/unknowns/verilog/why.ts';

declare module '../table.ts' {
  interface JobTable {
    why: typeof import('./why.ts');
  }
}
