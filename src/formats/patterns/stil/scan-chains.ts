import { InputError, quoted } from '../../../base/errors.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { X } from '../../../circuit/test.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { ternary } from '../../../logic/values/ternary.ts';

/** A flip-flop that holds what entered its chain `depth` shifts ago, inverted or not. */
export interface ScanCell {
  readonly flipFlop: number;
  readonly depth: number;
  readonly inverted: number;
}

export const nameOfState = (index: number): number => 4 + 2 * index;

/** The value of each node under `inputs`, where each flip-flop holds a name of its own. */
export function withNamedStates(netlist: Netlist, inputs: Int32Array): Int32Array {
  const values = new Int32Array(netlist.size).fill(X);
  for (const [i, node] of netlist.inputs.entries()) values[node] = inputs[i];
  for (const [i, node] of netlist.flipFlops.state.entries()) values[node] = nameOfState(i);
  new Evaluator(netlist, ternary).settle(values);
  return values;
}

/**
 * The chain behind each input in `scanIns`, found by simulating one shift under `inputs`. Each flip-flop and scan input
 * holds a name of its own, which the evaluator passes through any gate that is transparent.
 */
export function traceChains(netlist: Netlist, inputs: Int32Array, scanIns: readonly number[]): ScanCell[][] {
  const { state, next } = netlist.flipFlops;
  const named = inputs.slice();
  for (const [i, input] of scanIns.entries()) named[input] = nameOfState(state.length + i);
  const values = withNamedStates(netlist, named);
  const followers = new Map<number, number[]>();
  for (const [i, node] of next.entries())
    followers.get(values[node] & ~1)?.push(i) ?? followers.set(values[node] & ~1, [i]);
  return scanIns.map((_, i) => {
    const chain: ScanCell[] = [{ flipFlop: state.length + i, depth: 0, inverted: 0 }];
    for (const { flipFlop, depth, inverted } of chain)
      for (const follower of followers.get(nameOfState(flipFlop)) ?? [])
        chain.push({ flipFlop: follower, depth: depth + 1, inverted: inverted ^ (values[next[follower]] & 1) });
    return chain.slice(1);
  });
}

/** A chain from its list of cells, such as `TOP.U_G5.SI`, in which `!` is an inversion. For circuits without the chain. */
export function namedChain(netlist: Netlist, cells: readonly string[]): ScanCell[] {
  const { names, state } = netlist.flipFlops;
  const byName = new Map(names.map((name, i) => [name, i]));
  for (const [i, node] of state.entries()) byName.set(netlist.cells[netlist.cellOf[node]]?.name ?? names[i], i);
  const chain: ScanCell[] = [];
  let inverted = 0;
  for (const cell of cells) {
    if (cell === '!') {
      inverted ^= 1;
      continue;
    }
    const path = cell
      .replaceAll('\\', '')
      .split(/[./]/)
      .map((part) => part.trim());
    const guesses = [path, path.slice(1), path.slice(0, -1), path.slice(1, -1)].map((parts) => parts.join('.'));
    const flipFlop = [...guesses, ...guesses.map((guess) => guess.replace(/^U_|_reg/, ''))]
      .map((guess) => byName.get(guess))
      .find((i) => i !== undefined);
    if (flipFlop === undefined) throw new InputError(`The circuit has no flip-flop for the scan cell ${quoted(cell)}.`);
    chain.push({ flipFlop, depth: chain.length + 1, inverted });
  }
  return chain;
}
