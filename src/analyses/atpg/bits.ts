import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { type Test, X } from '../../circuit/test.ts';
import type { Access } from '../../logic/encode/access.ts';

/** The bits that a tester can set, which leaves out the X sources and the flip-flops outside the scan chain. */
export interface BitCounts {
  readonly specified: number;
  readonly unspecified: number;
}

export function countBits({ inputs, op, flipFlops }: Netlist, access: Access, tests: readonly Test[]): BitCounts {
  const xInputs = new Set(access.xInputs);
  const driven = inputs.filter((node, position) => op[node] === Op.Input && !xInputs.has(position)).length;
  const loaded = access.scan.filter((index) => op[flipFlops.state[index]] === Op.State).length;
  let [all, specified] = [0, 0];
  for (const { init = [], frames } of tests) {
    all += loaded + driven * frames.length;
    for (const row of [init, ...frames]) for (const entry of row) if (entry < X) specified++;
  }
  return { specified, unspecified: all - specified };
}

export const percentUnspecified = ({ specified, unspecified }: BitCounts): string =>
  `${((100 * unspecified) / (specified + unspecified || 1)).toFixed(1)}%`;
