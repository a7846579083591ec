// How a library cell is drawn: by its short name, and as the usual symbol where its function has one.
import { leavesOf, opOf } from '../circuit/cells/expression.ts';
import { shortType } from '../circuit/cells/short-type.ts';
import { type AnyNetlist, type Cell, faninOf, Role } from '../circuit/netlist.ts';
import { controllingValue, isInverting, Op } from '../circuit/op.ts';

/** How a pin is drawn if it is the one clock of a flip-flop: at the wedge, with a bubble for the falling edge. */
export function clockPin({ model, symbol }: Cell, pin: string): { clock: true; inverted: boolean } | undefined {
  const clocks = symbol === 'flip-flop' && model && 'storage' in model ? model.storage.map(({ clock }) => clock) : [];
  const [only, other] = leavesOf(clocks);
  return only === pin && other === undefined ? { clock: true, inverted: opOf(clocks[0] ?? pin) === Op.Not } : undefined;
}

interface UsualGate {
  readonly symbol: 'buf' | 'not' | 'and' | 'nand' | 'or' | 'nor' | 'xor' | 'xnor' | 'mux';
  readonly inputs: readonly { readonly net: string; readonly inverted?: boolean }[];
}

const MOST_INPUTS = 5;

/** The value of a node inside a cell in each row of the truth table, a bit for each row; nothing if it has state or an X. */
function tableOf(
  netlist: AnyNetlist,
  node: number,
  columns: ReadonlyMap<number, number>,
  known = new Map<number, number | undefined>(),
): number | undefined {
  const op = netlist.op[node];
  if (netlist.role[node] === Role.Pin) return columns.get(faninOf(netlist, node)[0]);
  if (op === Op.Zero || op === Op.One) return op === Op.One ? -1 : 0;
  if (op < Op.Buf || op > Op.Mux || known.has(node)) return known.get(node);
  known.set(node, undefined);
  const inputs = Array.from(faninOf(netlist, node), (input) => tableOf(netlist, input, columns, known));
  if (!inputs.every((input) => input !== undefined)) return undefined;
  const combine = (a: number, b: number): number => [a & b, a | b][controllingValue(op)] ?? a ^ b;
  const table = op === Op.Mux ? (~inputs[0] & inputs[1]) | (inputs[0] & inputs[2]) : inputs.reduce(combine);
  known.set(node, isInverting(op) ? ~table : table);
  return known.get(node);
}

/** By input, the rows of a truth table in which it is 1. */
const COLUMNS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000].map((column) => column | 0);

/** The gate that a library cell is, with bubbles on the inputs that it inverts. Covers and tables keep their boxes. */
export function usualGate(netlist: AnyNetlist, cell: Cell): UsualGate | undefined {
  const nets = cell.inputs.map(({ net }) => net);
  const isLogic = (cell.symbol === 'box' || cell.symbol === 'gate') && !cell.cover && cell.name !== undefined;
  if (!isLogic || cell.outputs.length > 1 || nets.length === 0 || nets.length > MOST_INPUTS) return undefined;
  if (new Set(nets).size < nets.length) return undefined;
  const columns = COLUMNS.slice(0, nets.length);
  const table = tableOf(netlist, cell.outputs[0].net, new Map(nets.map((net, i) => [net, columns[i]])));
  if (table === undefined) return undefined;
  const pins = nets.map((net) => ({ net: netlist.names[net] }));
  const parity = columns.reduce((a, b) => a ^ b);
  if (table === parity) return { symbol: nets.length > 1 ? 'xor' : 'buf', inputs: pins };
  if (table === ~parity) return { symbol: nets.length > 1 ? 'xnor' : 'not', inputs: pins };
  for (const order of nets.length === 3 ? ['012', '021', '102', '120', '201', '210'] : []) {
    const [select, low, high] = [...order].map((i) => columns[Number(i)]);
    if (table === ((~select & low) | (select & high)))
      return { symbol: 'mux', inputs: [...order].map((i) => pins[Number(i)]) };
  }
  // A function that differs from the rest in one row only is an AND of literals, or by De Morgan an OR of their inverses.
  for (const [rows, asAnd, asOr] of [
    [table, 'and', 'nor'],
    [~table, 'nand', 'or'],
  ] as const) {
    const isLow = columns.map((column) => (rows & column) === 0);
    if (rows !== columns.reduce((product, column, i) => product & (isLow[i] ? ~column : column), -1)) continue;
    const isOr = /or/i.test(shortType(cell.type)) || (!/and/i.test(cell.type) && isLow.every(Boolean));
    return {
      symbol: isOr ? asOr : asAnd,
      inputs: pins.map((pin, i) => (isLow[i] === isOr ? pin : { ...pin, inverted: true })),
    };
  }
  return undefined;
}
