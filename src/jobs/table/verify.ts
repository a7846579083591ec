export { sourcesSeen } from '../../analyses/verify/attribute.ts';
export { checkPoints } from '../../analyses/verify/check-points.ts';
export { suggest } from '../../analyses/verify/suggest.ts';
export { verify } from '../../analyses/verify/verify.ts';

declare module '../table.ts' {
  interface JobTable {
    verify: typeof import('./verify.ts');
  }
}
