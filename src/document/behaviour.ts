import * as v from 'valibot';
import { mention } from './names.ts';

const count = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(2 ** 26));

/**
 * What a circuit does at its ports, without its gates or inner names: an and-inverter graph. Node 0 is the constant 0,
 * and the inputs, the bits of state, the unknowns and the AND gates follow it. A literal is twice a node, plus 1 to negate.
 */
export const behaviourSchema = v.pipe(
  v.object({
    inputs: v.array(mention('input')),
    outputs: v.array(mention('net')),
    /** For each bit of state, an entry as a test has it. */
    initial: v.array(count),
    /** How many new unknowns it takes in each frame. */
    unknowns: count,
    /** Two literals for each gate. */
    gates: v.array(count),
    /** A literal for each output, and then for each bit's next state. */
    roots: v.array(count),
  }),
  v.check(({ inputs, outputs, initial, unknowns, gates, roots }) => {
    const leaves = 1 + inputs.length + initial.length + unknowns;
    return (
      roots.length === outputs.length + initial.length &&
      gates.every((literal, at) => literal >> 1 < leaves + (at >> 1)) &&
      roots.every((literal) => literal >> 1 < leaves + (gates.length >> 1))
    );
  }, 'the gates do not fit together'),
);

export type Behaviour = v.InferOutput<typeof behaviourSchema>;
