// What a loop of gates can do under any delays, by trying every order in which its gates and wires can switch.
// It shares no code with the lowering.
import { Random } from '../../src/base/random.ts';

const all = (bits) => Number(bits.every(Boolean));
const any = (bits) => Number(bits.some(Boolean));
const odd = (bits) => bits.reduce((a, b) => a ^ b);
const GATES = {
  AND: all,
  NAND: (bits) => 1 - all(bits),
  OR: any,
  NOR: (bits) => 1 - any(bits),
  XOR: odd,
  NOT: ([bit]) => 1 - bit,
  MUX: ([select, low, high]) => (select ? high : low),
};
const TYPES = ['NAND', 'NAND', 'NOR', 'NOR', 'AND', 'OR', 'NOT', 'XOR', 'MUX'];

export const INPUTS = ['a', 'b'];

/** Gates `n0`, `n1`, … on one ring, with a few more wires across it. A pin is a gate's number or an input's name. */
export function randomLoop(seed) {
  const random = new Random(seed);
  const size = 1 + random.below(4);
  let across = 3;
  return Array.from({ length: size }, (_, gate) => {
    const type = random.pick(TYPES);
    const pins = [(gate + size - 1) % size];
    while (pins.length < ({ NOT: 1, MUX: 3 }[type] ?? 2 + Number(!random.below(3))))
      pins.push(!random.below(3) && across-- > 0 ? random.below(size) : random.pick(INPUTS));
    return { type, pins: random.sample(pins, pins.length) };
  });
}

export const netName = (pin) => (typeof pin === 'number' ? `n${pin}` : pin);

export const benchOf = (gates) =>
  [
    `INPUT(${INPUTS})`,
    `OUTPUT(${gates.map((_, gate) => netName(gate))})`,
    ...gates.map(({ type, pins }, gate) => `n${gate} = ${type}(${pins.map(netName)})`),
  ].join('\n');

/**
 * From the gate values `start` (bit g is gate g): the stable states that can be reached, and the gates that can keep
 * switching or that differ between the ends. `stuck` is `{ gate, pin, value }`, with pin -1 for the gate's output.
 */
export function outcomes(gates, inputs, start, stuck) {
  const wires = gates.flatMap(({ pins }, gate) =>
    pins.flatMap((from, pin) => (typeof from === 'number' ? { from, gate, pin } : [])),
  );
  const bit = (state, index) => (state >> index) & 1;
  const isStuck = (gate, pin) => stuck?.gate === gate && stuck.pin === pin;
  const excitation = (state) => {
    const outputs = gates.map(({ type, pins }, gate) => {
      const values = pins.map((from, pin) => {
        if (isStuck(gate, pin)) return stuck.value;
        return (
          inputs[from] ?? bit(state, gates.length + wires.findIndex((wire) => wire.gate === gate && wire.pin === pin))
        );
      });
      return isStuck(gate, -1) ? stuck.value : GATES[type](values);
    });
    return [...outputs, ...wires.map(({ from }) => bit(state, from))].reduce((sum, value, i) => sum | (value << i), 0);
  };
  const width = gates.length + wires.length;
  const first = wires.reduce((state, { from }, i) => state | (bit(start, from) << (gates.length + i)), start);
  const unstable = new Map([[first, excitation(first) ^ first]]);
  const next = (state) =>
    Array.from({ length: width }, (_, i) => state ^ (unstable.get(state) & (1 << i))).filter((to) => to !== state);
  for (const state of unstable.keys())
    for (const to of next(state)) if (!unstable.has(to)) unstable.set(to, excitation(to) ^ to);

  // The loop can stay for ever in a set of states that reach each other, unless some gate or wire is overdue in all.
  const mask = 2 ** gates.length - 1;
  const ends = components([...unstable.keys()], next)
    .filter((states) => {
      const moving = states.reduce((bits, state) => bits | (state ^ states[0]), 0);
      return (states.reduce((bits, state) => bits & unstable.get(state), -1) & ~moving) === 0;
    })
    .flat();
  return {
    stable: new Set(ends.filter((state) => unstable.get(state) === 0).map((state) => state & mask)),
    some: ends[0] & mask,
    switching: ends.reduce((bits, state) => bits | (state ^ ends[0]), 0) & mask,
  };
}

function components(states, next) {
  const [index, low, stack, found] = [new Map(), new Map(), [], []];
  const visit = (state) => {
    index.set(state, index.size);
    low.set(state, index.get(state));
    const height = stack.push(state) - 1;
    for (const to of next(state)) {
      if (!index.has(to)) visit(to);
      low.set(state, Math.min(low.get(state), low.get(to)));
    }
    if (low.get(state) !== index.get(state)) return;
    found.push(stack.splice(height));
    for (const member of found.at(-1)) low.set(member, Infinity);
  };
  for (const state of states) if (!index.has(state)) visit(state);
  return found;
}
