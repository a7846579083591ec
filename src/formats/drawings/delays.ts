import type { Problem } from '../../base/errors.ts';
import { listed } from '../../base/wording.ts';
import { opOf } from '../../circuit/cells/expression.ts';
import { controllingValue, Op } from '../../circuit/op.ts';
import { type Component, OPEN } from '../../elaborate/cell-type.ts';
import type { Design } from '../../elaborate/design.ts';

const gateOf = ({ type }: Component): number => (type.plain === 'gate' ? opOf(type.outputs[0].value ?? '') : -1);

/**
 * Says so if the circuit stores something by a pulse that only gate delays make, or by a delay part. A pulse comes from
 * a gate that compares a signal with a later copy of itself, and without delays that gate's output never changes.
 * `gates` and `delays` are the nets that the author's own parts of those kinds drive.
 */
export function delayNotice(
  design: Design,
  gates: ReadonlySet<number>,
  delays: ReadonlySet<number>,
): Problem | undefined {
  const drivers = new Map<number, Component | undefined>();
  for (const component of design.components)
    for (const net of component.outputs) if (net !== OPEN) drivers.set(net, drivers.has(net) ? undefined : component);
  const pulses = design.components
    .filter((gate) => gates.has(gate.outputs[0]) && makesPulse(gate, drivers))
    .map(({ outputs }) => outputs[0]);
  if (pulses.length + delays.size === 0) return undefined;
  const stored = netsThatReachState(design);
  const [pulsed, delayed] = [pulses, [...delays]].map((nets) => nets.filter((net) => stored.has(net)));
  const [first] = [...pulsed, ...delayed];
  if (first === undefined) return undefined;
  const names = (nets: number[]): string => listed(nets.map((net) => design.names[net]));
  const reason =
    pulsed.length > 0
      ? `This circuit works only by gate delays, and xlens has none: the short pulse on ${names(pulsed)} never comes.`
      : `This circuit may work only by its delays, and xlens has none: the delay on ${names(delayed)} takes no time.`;
  return { reason, line: drivers.get(first)?.line };
}

function makesPulse(gate: Component, drivers: ReadonlyMap<number, Component | undefined>): boolean {
  const op = gateOf(gate);
  if (op < Op.And || op > Op.Xnor) return false;
  const seen = new Map<number, { inverted: boolean; length: number }>();
  for (let net of gate.inputs) {
    let [inverted, length] = [false, 0];
    for (let from = drivers.get(net); from && length < drivers.size; from = drivers.get(net), length++) {
      const step = gateOf(from);
      if (step < Op.Buf || step > Op.Nor || new Set(from.inputs).size !== 1) break;
      if (step === Op.Not || step === Op.Nand || step === Op.Nor) inverted = !inverted;
      net = from.inputs[0];
    }
    const other = seen.get(net);
    const isConstant = gateOf(drivers.get(net) ?? gate) === Op.Zero || gateOf(drivers.get(net) ?? gate) === Op.One;
    const cancels = controllingValue(op) >= 0 ? other?.inverted === !inverted : gate.inputs.length === 2;
    if (other && cancels && other.length !== length && !isConstant) return true;
    seen.set(net, { inverted, length });
  }
  return false;
}

/** Peels the nets that lead only to outputs. What stays leads to a flip-flop, a memory or a loop. */
function netsThatReachState({ components, names }: Design): Set<number> {
  const sources: number[][] = names.map(() => []);
  const readers = new Int32Array(names.length);
  for (const { type, inputs, outputs } of components) {
    const holds = type.storage.length > 0 || (type.portClocks?.length ?? 0) > 0;
    for (const input of inputs)
      for (const net of outputs.filter((output) => output !== OPEN)) {
        readers[input]++;
        if (!holds) sources[net].push(input);
      }
  }
  const peeled = [...readers.keys()].filter((net) => readers[net] === 0);
  for (const net of peeled) for (const source of sources[net]) if (--readers[source] === 0) peeled.push(source);
  return new Set([...readers.keys()].filter((net) => readers[net] > 0));
}
