// Enumeration for long tests: each value is a whole truth table in one BigInt, with a bit for each assignment.
import { faninOf } from '../../src/circuit/netlist.ts';
import { OP_NAMES } from '../../src/circuit/op.ts';

/** The table that is always 1, and that of each unknown. */
export function tablesOfUnknowns(count) {
  const all = (1n << (1n << BigInt(count))) - 1n;
  return { all, columns: Array.from({ length: count }, (_, k) => all ^ (all / ((1n << (1n << BigInt(k))) + 1n))) };
}

/** Yields, for each frame of a bound test, the table of each node, with `fault` present. */
export function* tablesByFrame(netlist, bound, fault, { all, columns } = tablesOfUnknowns(bound.unknowns.length)) {
  const and = (tables) => tables.reduce((a, b) => a & b);
  const or = (tables) => tables.reduce((a, b) => a | b);
  const xor = (tables) => tables.reduce((a, b) => a ^ b);
  const not = (gate) => (tables) => all ^ gate(tables);
  const mux = ([select, low, high]) => (select & high) | (~select & low);
  const gates = {
    ZERO: () => 0n,
    ONE: () => all,
    BUF: and,
    NOT: not(and),
    AND: and,
    NAND: not(and),
    OR: or,
    NOR: not(or),
    XOR: xor,
    XNOR: not(xor),
    MUX: mux,
    HOLD: mux,
    READ: mux,
  };
  const tableOf = (entry) => (entry < 2 ? 0n : columns[(entry >> 1) - 1]) ^ (entry & 1 ? all : 0n);
  const sources = [...netlist.inputs, ...netlist.xSources.map(({ node }) => node)];
  const reads = Array.from(netlist.op, (_, node) => [...faninOf(netlist, node)]);
  let state = Array.from(bound.init, tableOf);
  for (const entries of bound.frames) {
    const tables = Array(netlist.size);
    for (const [i, node] of netlist.flipFlops.state.entries()) tables[node] = state[i];
    for (const [i, node] of sources.entries()) tables[node] = tableOf(entries[i]);
    for (let node = 0; node < netlist.size; node++) {
      const stuck = (pin) => (fault?.node === node && fault.pin === pin ? tableOf(fault.value) : undefined);
      const operands = reads[node].map((read, pin) => stuck(pin) ?? tables[read]);
      tables[node] = stuck(-1) ?? gates[OP_NAMES[netlist.op[node]]]?.(operands) ?? tables[node];
    }
    state = Array.from(netlist.flipFlops.next, (node) => tables[node]);
    yield tables;
  }
}
