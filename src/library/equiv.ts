import { content, text, whole } from '../api/common/options.ts';
import { compareCircuits, type EquivOptions, type EquivResult, equivResult } from '../api/equiv.ts';
import { InputError } from '../base/errors.ts';
import { type Analysis, analysis } from './analysis.ts';
import { type Circuit, internalsOf } from './circuit.ts';

type Options = EquivOptions & {
  /** The second circuit, from `readCircuit`. */
  readonly against: Circuit;
};

/** Proves that two circuits give the same outputs, or finds inputs on which they differ. */
export const equiv: Analysis<Options, EquivResult> = analysis<Options, EquivResult>(
  async (netlist, options, environment) => {
    if (!options.against) throw new InputError('The option against must give the second circuit.');
    const { netlist: other } = internalsOf(options.against);
    return equivResult(netlist, other, (await compareCircuits(netlist, other, options, environment)).found);
  },
  {
    against: (value) => (value instanceof Object && 'outputs' in value ? undefined : 'a circuit from readCircuit'),
    init: text,
    setup: content,
    budget: whole(0),
  },
);
