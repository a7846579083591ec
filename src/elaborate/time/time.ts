/**
 * Loops and clock edges, lowered to the plain netlist that every engine takes: acyclic gates, and state that changes
 * once a frame. `Frame` walks through the moments of a frame (the inputs change, the clocks rise, the clocks fall, and
 * after each the flip-flops react in rounds) and copies the gates that a change can reach. A loop becomes Eichelberger's
 * ternary algorithms and a choice among its stable states, all as gates. `assemble` keeps the copies that matter, and
 * records the circuit as it was written, for drawing and for naming faults.
 */
import type { Netlist } from '../../circuit/netlist.ts';
import { assemble } from './assemble.ts';
import { WrittenCircuit } from './circuit.ts';
import type { Draft } from './draft.ts';
import { Frame } from './frame.ts';

export function lowerTime({ written, timing, file, isTwin }: Draft): Netlist {
  if (!timing) return written;
  const circuit = new WrittenCircuit(written, timing, file, isTwin);
  return assemble(circuit, new Frame(circuit));
}
