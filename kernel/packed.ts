// The packed kernel: three-valued simulation of 128 lanes at once. src/logic/packed/packed.ts lays out its memory.
export { findActivity } from './packed/activity';
export { stepGroup } from './packed/faults';
export { keepFrames, showFrame } from './packed/frames';
export { clock, configure, noteValues, settle, settleNeeded } from './packed/nodes';
export { simulatePatterns } from './packed/patterns';
export { fillGroup, gatherState, rankSlots } from './packed/regroup';
export { loadRows } from './packed/rows';
export { followStates, lower } from './packed/states';
