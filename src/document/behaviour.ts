import * as v from 'valibot';
import { mention } from './names.ts';

const count = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(2 ** 26));

/** The stored form of a `Behaviour`. */
export const behaviourSchema = v.pipe(
  v.object({
    inputs: v.array(mention('input')),
    outputs: v.array(mention('net')),
    initial: v.array(count),
    unknowns: count,
    gates: v.array(count),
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
