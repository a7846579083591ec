import { counted, listed } from '../../base/wording.ts';
import { groupedValues, listedNames } from '../../circuit/buses.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { X } from '../../circuit/test.ts';
import { visibleState } from '../../circuit/written.ts';
import type { Equivalence } from './equiv.ts';

/** Such as "q = 1 and count = 010": how the flip-flops with an unknown start began, in the run that differs. */
export function describeStart(netlist: Netlist, start: string, init?: Int32Array): string {
  const given = visibleState(netlist, init);
  const bits = netlist.flipFlops.names.flatMap((name, at) =>
    given[at] >= X ? [[name, Number(start[at])] as const] : [],
  );
  return listed(
    groupedValues(new Map(bits)).map(([name, value]) => `${name} = ${value}`),
    4,
  );
}

/** `names` are what the two circuits are called, and `setUp` is the number of frames that were not compared. */
export function describeEquivalence(
  found: Equivalence,
  names: readonly string[],
  overTime: boolean,
  setUp: number,
): string {
  if (found.verdict === 'same') {
    const when = setUp > 0 ? ` from frame ${setUp + 1} on` : overTime ? ' and for all time' : '';
    return `The circuits give the same outputs for all inputs${when}.`;
  }
  if (found.verdict === 'undecided') {
    const agree = found.clean > setUp ? ` The circuits agree up to frame ${found.clean}.` : '';
    const outputs = `${counted(found.outputs.length, 'output')}: ${listedNames(found.outputs)}`;
    return `The budget ran out on ${outputs}.${agree}`;
  }
  const { output, values, vectors, maybeEarlier } = found;
  const when = overTime ? `In frame ${vectors.length}` : 'On one pattern';
  const earlier = maybeEarlier ? ' They may differ in an earlier frame too.' : '';
  return `${when}, ${output} is ${values[0]} in ${names[0]} and ${values[1]} in ${names[1]}.${earlier}`;
}
