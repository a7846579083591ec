// The graph of the exact engine: an and-inverter graph that proves its nodes constant or equal while it is built, and
// keeps a pool of assignments alive from frame to frame. src/logic/reduced/graph.ts drives it.
import { size } from './reduced/nodes';
import { CLAUSES_END } from './reduced/search';
import { work } from './reduced/trail';

export { probe } from './reduced/cases';
export { collect, keep, moved, rollback } from './reduced/collect';
export { build, classify, configure, settleTernary } from './reduced/frame';
export { and, input, mux, reset, split, xor } from './reduced/graph';
export { leftOf, rankOf, replacementOf, rightOf, scratch } from './reduced/nodes';
export { addWitness } from './reduced/samples';
export { nextGoal, pursue, setVerdict, verdict } from './reduced/verdicts';

export function firstFreeAddress(): usize {
  return CLAUSES_END;
}

export function nodeCount(): u32 {
  return size;
}

/** The assignments that all searches have made. */
export function workDone(): f64 {
  return f64(work);
}
