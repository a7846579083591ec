import { InputError } from '../../base/errors.ts';
import { allFaults, collapsedFaults, type Fault, STEM } from '../../circuit/faults.ts';
import { namesOf } from '../../circuit/lookup.ts';
import { type Netlist, perNetlist, Role } from '../../circuit/netlist.ts';
import { observationName } from '../../circuit/observations.ts';
import { isSource } from '../../circuit/op.ts';
import type { Test } from '../../circuit/test.ts';
import { Unrolled } from '../../logic/encode/unrolled.ts';

/** The combinational core: flip-flop outputs and X sources are further inputs, and D pins further outputs. */
export interface Core {
  /** It has the netlist's node ids. */
  readonly circuit: Netlist;
  readonly inputs: readonly number[];
  readonly inputNames: readonly string[];
  /** By position in `circuit.outputPins`. */
  readonly outputNames: readonly string[];
}

/** Why a circuit has no core, if it has none. */
export const whyNoCore = ({ lowering }: Netlist): string | undefined =>
  lowering &&
  'Self-checking is judged on the logic between the flip-flops of one clock. This circuit has loops of gates or clocks as signals, so it has no such logic to judge.';

export const coreOf: (netlist: Netlist) => Core = perNetlist((netlist) => {
  const reason = whyNoCore(netlist);
  if (reason) throw new InputError(reason);
  const { flipFlops, xSources } = netlist;
  const scan = [...flipFlops.state.keys()];
  const { circuit } = new Unrolled(netlist, { xInputs: [], scan }, 1);
  const inputs = [...new Set([...netlist.inputs, ...flipFlops.state, ...xSources.map(({ node }) => node)])];
  return {
    circuit,
    inputs,
    inputNames: namesOf(netlist, inputs).map((name, i) => flipFlops.names[i - netlist.inputs.length] ?? name),
    outputNames: Array.from(circuit.outputPins, (_, position) => observationName(netlist, scan, position)),
  };
});

/** The one-frame test that applies `input`, which has a digit for each input of the core. */
export function testOfInput({ inputs, flipFlops }: Netlist, input: string): Test {
  const cells = Int32Array.from(input, Number);
  const init = cells.slice(inputs.length, inputs.length + flipFlops.state.length);
  return { init: init.length > 0 ? init : undefined, frames: [cells.slice(0, inputs.length)], names: [] };
}

/**
 * The faults that a code is held to. A fault on the stem of an input is just another input. Where the checker is part
 * of the circuit, the branch into an output lies behind it, and is the next circuit's to check.
 */
export function checkedFaults(netlist: Netlist, uncollapsed: boolean, dataBehindChecker: readonly number[]): Fault[] {
  const { outputPins } = coreOf(netlist).circuit;
  const behind = new Set(dataBehindChecker.map((position) => outputPins[position]));
  return (uncollapsed ? allFaults : collapsedFaults)(netlist).filter(
    ({ node }) => !isSource(netlist.op[node]) && !behind.has(node),
  );
}

/**
 * The last net that all effects of a fault at `node` pass through before they fan out, or `node` itself. Under any one
 * input such a fault does nothing or acts as a fault on that net, so it is secure if both of those are.
 */
export function stemAfter({ fanoutStart, fanout, role }: Netlist, node: number): number {
  let stem = node;
  for (let at = node; fanoutStart[at + 1] - fanoutStart[at] === 1; ) {
    at = fanout[fanoutStart[at]];
    if (role[at] === Role.Net) stem = at;
  }
  return stem;
}

export const bothFaults = (node: number, pin = STEM): Fault[] => [
  { node, pin, value: 0 },
  { node, pin, value: 1 },
];
