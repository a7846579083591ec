// Where each kind of slot lies. Slot 0 is the constant 0, slot 1 + i is flip-flop i, and the other sources and the gates
// follow in an order of evaluation. Last come the captures, which hold the next state.

/** Both are multiples of 64, so that each kind of slot has words of its own in a set of slots. */
export let firstGate: u32 = 0;
export let firstCapture: u32 = 0;
export let gatesEnd: u32 = 0;
export let flipFlops: u32 = 0;

export function configureSlots(gatesFrom: u32, gatesTo: u32, capturesFrom: u32, captures: u32): void {
  firstGate = gatesFrom;
  gatesEnd = gatesTo;
  firstCapture = capturesFrom;
  flipFlops = captures;
}
