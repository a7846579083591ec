// The naive model that engines are held to. It shares no evaluation code with them.
import { faninOf } from '../../src/circuit/netlist.ts';
import { OP_NAMES } from '../../src/circuit/op.ts';

const and = (bits) => (bits.includes(0) ? 0 : bits.includes(2) ? 2 : 1);
const not = (bit) => (bit === 2 ? 2 : 1 - bit);
const or = (bits) => not(and(bits.map(not)));
const xor = (bits) => (bits.includes(2) ? 2 : bits.reduce((a, b) => a ^ b));
const choose = ([select, low, high]) => [low, high, 2][select];

const GATES = {
  ZERO: () => 0,
  ONE: () => 1,
  BUF: ([bit]) => bit,
  NOT: ([bit]) => not(bit),
  AND: and,
  NAND: (bits) => not(and(bits)),
  OR: or,
  NOR: (bits) => not(or(bits)),
  XOR: xor,
  XNOR: (bits) => not(xor(bits)),
  MUX: (bits) => (bits[1] === bits[2] ? bits[1] : choose(bits)),
  HOLD: choose,
  READ: choose,
};

/** Fills in one frame's `values` (0, 1, or 2 for X; by node), whose sources are set, with `faults` present. */
export function settle(netlist, values, faults = []) {
  for (let node = 0; node < netlist.size; node++) {
    const stuck = (pin) => faults.find((fault) => fault.node === node && fault.pin === pin)?.value;
    const bits = Array.from(faninOf(netlist, node), (read, pin) => stuck(pin) ?? values[read]);
    values[node] = stuck(-1) ?? GATES[OP_NAMES[netlist.op[node]]]?.(bits) ?? values[node];
  }
  return values;
}

/**
 * Simulates a bound test, giving values by frame and node. Bit k of `assignment` is unknown k; without an assignment
 * the simulation is three-valued.
 */
export function simulate(netlist, bound, assignment, faults = []) {
  const bit = (cell) =>
    cell < 2 ? cell : assignment === undefined ? 2 : ((assignment >> ((cell >> 1) - 1)) ^ cell) & 1;
  const sources = [...netlist.inputs, ...netlist.xSources.map(({ node }) => node)];
  let state = Array.from(bound.init, bit);
  return bound.frames.map((cells) => {
    const values = new Uint8Array(netlist.size);
    for (const [i, node] of netlist.flipFlops.state.entries()) values[node] = state[i];
    for (const [i, node] of sources.entries()) values[node] = bit(cells[i]);
    settle(netlist, values, faults);
    state = Array.from(netlist.flipFlops.next, (node) => values[node]);
    return values;
  });
}

/** `simulate` under every assignment of the unknowns. */
export const enumerate = (netlist, bound, faults = []) =>
  Array.from({ length: 2 ** bound.unknowns.length }, (_, assignment) => simulate(netlist, bound, assignment, faults));

/** The true class of each node in each frame: `0`, `1`, `rex`, `fex0` or `fex1`. */
export function trueClasses(netlist, bound) {
  const runs = enumerate(netlist, bound);
  return simulate(netlist, bound).map((values, frame) =>
    Array.from(values, (value, node) => {
      if (value < 2) return String(value);
      const first = runs[0][frame][node];
      return runs.every((run) => run[frame][node] === first) ? `fex${first}` : 'rex';
    }),
  );
}
