// Picks one of a loop's stable states, as gates. Each feedback net must equal what the loop makes of it, and these
// constraints are solved by bucket elimination, so the cost follows the tangle and not the size of the loop.
import { Op } from '../../circuit/op.ts';
import type { WrittenCircuit } from './circuit.ts';
import type { Bounds } from './eichelberger.ts';
import type { StateSearch } from './loop-shape.ts';
import { type Handle, HIGH, LOW, type Nodes } from './nodes.ts';

/** A node for each assignment of some feedback nets. The first of them is the lowest bit of the row. */
interface Table {
  readonly over: readonly number[];
  readonly rows: readonly Handle[];
}

/** By feedback net, `LOW` or `HIGH`. */
type Assignment = readonly Handle[];

function tabulated(over: readonly number[], entry: (assignment: Assignment) => Handle): Table {
  const rows = Array.from({ length: 2 ** over.length }, (_, row) => {
    const assignment: Handle[] = [];
    for (const [bit, index] of over.entries()) assignment[index] = row & (2 ** bit) ? HIGH : LOW;
    return entry(assignment);
  });
  return { over, rows };
}

const entryOf = ({ over, rows }: Table, assignment: Assignment): Handle =>
  rows[over.reduce((row, index, bit) => row + (assignment[index] === HIGH ? 2 ** bit : 0), 0)];

/** The entry that the values of nodes select. */
function selected(nodes: Nodes, { over, rows }: Table, values: readonly Handle[]): Handle {
  let left = rows;
  for (const index of over) {
    const pairs = left;
    left = Array.from({ length: pairs.length / 2 }, (_, i) => nodes.mux(values[index], pairs[2 * i], pairs[2 * i + 1]));
  }
  return left[0];
}

/**
 * Whether a stable state lies within `bounds` and, if so, the values of the feedback nets in one. Each net follows its
 * wish wherever a stable state allows that, so the wishes reach every such state.
 */
export function stableState(
  circuit: WrittenCircuit,
  plan: StateSearch,
  bounds: ReadonlyMap<number, Bounds>,
  wishes: readonly Handle[],
): { exists: Handle; values: Handle[] } {
  const { nodes } = circuit;
  let tables = constraints(circuit, plan, bounds);
  const buckets = plan.elimination.map((index) => {
    const own = tables.filter(({ over }) => over.includes(index));
    const others = [...new Set(own.flatMap(({ over }) => over))].filter((other) => other !== index);
    const [canBeLow, canBeHigh] = [LOW, HIGH].map((value) =>
      tabulated(others, (assignment) => {
        const whole = Object.assign([...assignment], { [index]: value });
        return nodes.and(own.map((table) => entryOf(table, whole)));
      }),
    );
    const rows = canBeLow.rows.map((row, i) => nodes.or([row, canBeHigh.rows[i]]));
    tables = [...tables.filter((table) => !own.includes(table)), { over: others, rows }];
    return { index, canBeLow, canBeHigh };
  });
  const values: Handle[] = [];
  for (const { index, canBeLow, canBeHigh } of buckets.reverse()) {
    nodes.maker = plan.feedback[index];
    const [low, high] = [canBeLow, canBeHigh].map((table) => selected(nodes, table, values));
    values[index] = nodes.and([high, nodes.or([nodes.not(low), wishes[index]])]);
  }
  return { exists: nodes.and(tables.map(({ rows }) => rows[0])), values };
}

/** For each feedback net: it lies within its bounds, and the loop gives it back unchanged. */
function constraints(circuit: WrittenCircuit, plan: StateSearch, bounds: ReadonlyMap<number, Bounds>): Table[] {
  const { nodes, netlist } = circuit;
  const position = new Map(plan.feedback.map((node, index) => [node, index]));
  const gates = new Map<number, Table>();
  for (const node of plan.order) {
    const table = tabulated(plan.supports.get(node) as number[], (assignment) => {
      const valueAt = (read: number): Handle => {
        const [index, gate] = [position.get(read), gates.get(read)];
        if (index !== undefined) return assignment[index];
        return gate ? entryOf(gate, assignment) : (bounds.get(read) as Bounds).least;
      };
      return netlist.op[node] === Op.State ? valueAt(circuit.reads(node)[0]) : circuit.copy(node, valueAt);
    });
    gates.set(node, table);
  }
  return plan.feedback.map((node, index) => {
    const [gate, { least, most }] = [gates.get(node) as Table, bounds.get(node) as Bounds];
    return tabulated([...new Set([index, ...gate.over])], (assignment) => {
      const given = entryOf(gate, assignment);
      return assignment[index] === HIGH ? nodes.and([most, given]) : nodes.not(nodes.or([least, given]));
    });
  });
}
