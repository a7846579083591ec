/**
 * Finds the registers that a reset leaves unknown although a branch tests them. A simulator takes the `else` there and
 * shows no X, so the author has most likely never seen one. No name says for sure which level resets, so both are tried.
 */
import type { Problem } from '../../../base/errors.ts';
import { groupedNames, listedNames } from '../../../circuit/buses.ts';
import { flipFlopOfNode, namesOf, netsByName } from '../../../circuit/lookup.ts';
import { faninOf, type Netlist } from '../../../circuit/netlist.ts';
import { X } from '../../../circuit/test.ts';
import type { Bit } from '../../../elaborate/words/gates.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { ternary } from '../../../logic/values/ternary.ts';

/** The condition of an arm of an `if` or a `case`. */
export interface Test {
  readonly select: Bit;
  readonly line: number;
}

/** How long the reset is held, which lets it through a synchroniser and a short pipeline. */
const CYCLES = 8;

const RESET = /rst|reset|cl(ea)?r|^res($|_?n)/i;
const ACTIVE_LOW = /^n|[nb](_?i)?$/i;

/** Each node's value at the end of a reset, during which all other inputs are 0. `flip` tries the resets' other level. */
function afterReset(netlist: Netlist, flip: number): Int32Array {
  const { inputs, flipFlops, xSources, clocking } = netlist;
  const names = namesOf(netlist, inputs);
  const evaluator = new Evaluator(netlist, ternary);
  const [values, state] = [new Int32Array(netlist.size), Int32Array.from(flipFlops.initial)];
  // An X that the text makes is another matter, and is reported where it matters.
  const entries = new Int32Array(inputs.length + xSources.length);
  for (const [at, name] of names.entries()) if (RESET.test(name)) entries[at] = Number(!ACTIVE_LOW.test(name)) ^ flip;
  const clocks = clocking?.mode === 'edges' ? clocking.inputs.map((name) => names.indexOf(name)) : [];
  const countUnknown = (): number => state.reduce((count, value) => count + Number(value >= X), 0);
  for (let cycle = 0, before = -1; cycle < CYCLES && countUnknown() !== before; cycle++) {
    before = cycle > 1 ? countUnknown() : -1;
    for (const level of clocks.length > 0 ? [0, 1] : [0]) {
      for (const at of clocks) entries[at] = level;
      evaluator.load(values, state, entries);
      evaluator.settle(values);
      evaluator.capture(values, state);
    }
  }
  return values;
}

/** `names` are those of the design's nets. A design without a reset gets no warning, for all its registers would. */
export function unresetWarning(
  netlist: Netlist,
  tests: readonly Test[],
  names: readonly string[],
): Problem | undefined {
  const { flipFlops, cells, cellOf, owner } = netlist;
  const hasReset = namesOf(netlist, netlist.inputs).some((name) => RESET.test(name));
  if (tests.length === 0 || !hasReset || !flipFlops.initial.includes(X)) return undefined;
  const runs = [0, 1].map((flip) => afterReset(netlist, flip));
  const [nets, flipFlopOf] = [netsByName(netlist), flipFlopOfNode(netlist)];
  const [seenBits, seenNodes] = [new Set<Bit>(), new Uint8Array(netlist.size)];
  const found: number[] = [];
  let first: number | undefined;
  for (const { select, line } of tests) {
    const nodes: number[] = [];
    for (const bits = [select]; bits.length > 0; ) {
      const bit = bits.pop() as Bit;
      if (seenBits.has(bit)) continue;
      seenBits.add(bit);
      if (typeof bit === 'number') nodes.push(nets.get(names[bit]) ?? -1);
      else for (const operand of bit.of) bits.push(operand);
    }
    for (const node of nodes) {
      if (node < 0 || seenNodes[node] || runs[0][node] < X || runs[1][node] < X) continue;
      seenNodes[node] = 1;
      const index = flipFlopOf[node];
      if (index < 0) nodes.push(...faninOf(netlist, node));
      else if (index < flipFlops.names.length && !/memory|latch/.test(cells[cellOf[owner[node]]]?.symbol ?? '')) {
        found.push(index);
        first ??= line;
      }
    }
  }
  if (first === undefined) return undefined;
  const bits = found.sort((a, b) => a - b).map((index) => flipFlops.names[index]);
  const steers =
    groupedNames(bits).length > 1 ? 'they steer branches, the first of them here' : 'it steers this branch';
  return {
    reason: `The reset leaves ${listedNames(bits)} unknown, and ${steers}. A simulator takes an X there as false, and so may hide it.`,
    line: first,
  };
}
