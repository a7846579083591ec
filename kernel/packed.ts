// The packed kernel: three-valued simulation of 128 lanes at once. src/logic/packed.ts lays out its memory.
export { stepGroup } from './packed/faults';
export { clock, configure, noteValues, settle, settleNeeded } from './packed/nodes';
export { simulatePatterns } from './packed/patterns';
