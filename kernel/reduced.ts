// The graph of the exact engine: an and-inverter graph that proves its nodes constant or equal while it is built, and
// keeps a pool of assignments alive from frame to frame. src/logic/reduced/graph.ts drives it.
import { MEMOS_END } from './reduced/graph';
import { size } from './reduced/nodes';
import { work } from './reduced/trail';

export { advanceArchive, clearArchive, configureArchive } from './reduced/archive';
export { probe } from './reduced/cases';
export { collect, keep, moved, rollback } from './reduced/collect';
export { carrySamples, cut, narrowPool, resample } from './reduced/cut';
export {
  capture,
  classify,
  configureFrame,
  gatesEvaluated,
  gatherClasses,
  isRemembered,
  keepValues,
  latch,
  moveValues,
  propagateFrame,
  reopen,
  restart,
  setSource,
  setState,
  simplify,
} from './reduced/frame';
export { configureGates } from './reduced/gates';
export { and, input, mux, reset, split, tuneSearches, xor } from './reduced/graph';
export {
  frameOf,
  isInput,
  leftOf,
  rankOf,
  replacementOf,
  rightOf,
  scratch,
  setOrigin,
  sourceOf,
} from './reduced/nodes';
export { addWitness, copySamples, isFrozen, sampleInput, sampleWord, setSamples } from './reduced/samples';
export { configureSlots } from './reduced/slots';
export { support } from './reduced/uses';
export { nextGoal, pursue, setVerdict, verdict } from './reduced/verdicts';

export function firstFreeAddress(): usize {
  return MEMOS_END;
}

export function nodeCount(): u32 {
  return size;
}

/** The assignments that all searches have made. */
export function workDone(): f64 {
  return f64(work);
}
