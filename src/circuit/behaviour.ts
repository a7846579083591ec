/**
 * What a circuit does at its ports, without its gates or inner names: an and-inverter graph. Node 0 is the constant 0,
 * and the inputs, the bits of state, the unknowns and the AND gates follow it. A literal is twice a node, plus 1 to negate.
 */
export interface Behaviour {
  inputs: string[];
  outputs: string[];
  /** For each bit of state, an entry as a test has it. */
  initial: number[];
  /** How many new unknowns it takes in each frame. */
  unknowns: number;
  /** Two literals for each gate. */
  gates: number[];
  /** A literal for each output, and then for each bit's next state. */
  roots: number[];
}
