export { checkProtocol as check, contentsAfter as contents } from '../../analyses/protocol/check.ts';

declare module '../table.ts' {
  interface JobTable {
    protocol: typeof import('./protocol.ts');
  }
}
