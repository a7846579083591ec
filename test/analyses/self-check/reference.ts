// Self-checking by the definitions, over all inputs. It shares no code with the engine.
import { settle } from '../../support/reference.ts';

export const ones = (bits) => bits.filter(Boolean).length;

/** Each code, as a test of a whole word. */
export const ACCEPTS = {
  'even-parity': (bits) => ones(bits) % 2 === 0,
  'odd-parity': (bits) => ones(bits) % 2 === 1,
  'two-rail': (bits) => bits.every((bit, i) => bit !== bits[i ^ 1]),
  '2-of-4': (bits) => ones(bits) === 2,
  berger: ([a, b, c, high, low]) => 3 - a - b - c === 2 * high + low,
};

/** `data` picks the outputs whose corruption matters. */
export function model(netlist, accepts, { allows = () => true, data = (bits) => bits } = {}) {
  const sources = [...netlist.inputs, ...netlist.flipFlops.state];
  const pins = [...netlist.outputPins, ...netlist.flipFlops.next];
  const respond = (input, faults = []) => {
    const values = new Uint8Array(netlist.size);
    for (const [i, node] of sources.entries()) values[node] = Number(input[i]);
    settle(netlist, values, faults);
    return pins.map((pin) => values[pin]);
  };
  const inputs = Array.from({ length: 2 ** sources.length }, (_, row) => sources.map((_, i) => (row >> i) & 1))
    .filter(allows)
    .map((bits) => bits.join(''));
  const good = new Map(inputs.map((input) => [input, respond(input)]));
  const effect = (input, faults) => {
    const response = respond(input, faults);
    if (!accepts(response)) return 'alarm';
    return `${data(response)}` === `${data(good.get(input))}` ? 'none' : 'corruption';
  };
  const judge = (faults) => {
    const effects = inputs.map((input) => effect(input, faults));
    return { secure: !effects.includes('corruption'), selfTesting: effects.includes('alarm') };
  };
  return { inputs, respond, effect, judge };
}
