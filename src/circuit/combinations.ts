import { times } from '../base/times.ts';
import type { Netlist } from './netlist.ts';
import type { Test } from './test.ts';

/** A column for each input, and then for each of the user's flip-flops. */
const columnsOf = ({ inputs, flipFlops }: Netlist): number => inputs.length + flipFlops.names.length;

/** How many rows a whole truth table has over so many `values`: 2 for 0 and 1, or 3 to take X too. */
export const combinationCount = (netlist: Netlist, values: 2 | 3): number => values ** columnsOf(netlist);

/** A test of one frame for each row of that table, in counting order. */
export function allCombinations(netlist: Netlist, values: 2 | 3): Test[] {
  const [columns, inputs] = [columnsOf(netlist), netlist.inputs.length];
  return times(combinationCount(netlist, values), (row) => {
    const entries = new Int32Array(columns).map((_, at) => Math.floor(row / values ** (columns - 1 - at)) % values);
    return {
      init: columns > inputs ? entries.slice(inputs) : undefined,
      frames: [entries.slice(0, inputs)],
      names: [],
    };
  });
}
