/**
 * A shortest synchronising sequence: known inputs that take every power-up state to one state. The problem is hard in
 * general, and each method fails on machines that another finds easy, so three of them take turns and share their bounds.
 */
import type { Netlist } from '../../../circuit/netlist.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { ternary } from '../../../logic/values/ternary.ts';
import type { Analysis } from '../../analysis.ts';
import { powerUp, registerOf, tick } from '../register.ts';
import { DEFAULT_STATES_BUDGET, type Sequence, type Synchronising, type SynchronisingEngine } from '../sets.ts';
import { deepen } from './deepen.ts';
import { mergePairs } from './pairs.ts';
import type { Search, Vector } from './search.ts';
import { searchSubsets } from './subsets.ts';
import { searchThreeValued } from './three-valued.ts';

export interface SynchroniseOptions {
  readonly engine?: SynchronisingEngine;
  /** Indices of the flip-flops that must end up known; by default all. */
  readonly bits?: readonly number[];
  readonly budget?: number;
}

export function* synchronise(netlist: Netlist, options: SynchroniseOptions): Analysis<never, Synchronising> {
  const { engine = 'exact', bits, budget = DEFAULT_STATES_BUDGET } = options;
  const search: Search = { netlist, register: registerOf(netlist, bits), budget, atLeast: 1 };
  const isSettled = (): boolean => search.atLeast >= (search.best?.length ?? Infinity);
  const methods = engine === 'exact' ? [deepen, searchSubsets, mergePairs] : [searchThreeValued];
  const running = new Set(methods.map((method) => method(search)));
  while (running.size > 0 && !isSettled()) {
    for (const method of running) if (!isSettled() && method.next().done) running.delete(method);
    yield;
  }
  const best = search.best && sequenceOf(search, search.best);
  if (!isSettled()) return { verdict: 'undecided', atLeast: search.atLeast, best };
  return best ? { verdict: 'found', ...best } : { verdict: 'none' };
}

/** Every start ends in the same state, so any one shows which. */
function sequenceOf({ netlist, register }: Search, vectors: readonly Vector[]): Sequence {
  const evaluator = new Evaluator(netlist, ternary);
  const state = netlist.flipFlops.state.map((_, bit) => powerUp(netlist, bit) & 1);
  for (const vector of vectors)
    tick(
      evaluator,
      register,
      state,
      (position) => vector[position],
      () => 0,
    );
  return {
    frames: vectors.length,
    vectors: vectors.map((vector) => vector.join('')),
    state: register.bits.map((bit) => state[bit]).join(''),
  };
}
