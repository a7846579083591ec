// What a circuit is made of, as the goals of a lab count it.
import { flipFlopOfNode, netsByName } from '../../circuit/lookup.ts';
import { type Cell, fanoutOf, type Netlist } from '../../circuit/netlist.ts';
import { OP_NAMES, Op } from '../../circuit/op.ts';
import { X } from '../../circuit/test.ts';
import { asWritten } from '../../circuit/written.ts';

/** These change what a flip-flop can do, so an author allows them as if they were parts. */
export const INITIAL_VALUE = 'initial value';
export const RESET_PIN = 'reset pin';

const hasResetPin = (cell?: Cell): boolean =>
  cell?.model !== undefined && 'storage' in cell.model && cell.model.storage.some(({ reset, set }) => reset ?? set);

/** By type of part, a net that one of that type drives. Inputs, constants and open pins are no parts. */
export function partsOf(netlist: Netlist): Map<string, string> {
  const { nets, names, op, cells, cellOf, flipFlops } = asWritten(netlist);
  const parts = new Map<string, string>();
  for (const net of nets) {
    const cell: Cell | undefined = cells[cellOf[net]];
    if (cell && cell.symbol !== 'gate') parts.set(cell.type, names[net]);
    else if (op[net] === Op.State || op[net] >= Op.Buf) parts.set(OP_NAMES[op[net]], names[net]);
    if (hasResetPin(cell)) parts.set(RESET_PIN, names[net]);
  }
  for (const bit of flipFlops.names.keys())
    if (flipFlops.initial[bit] < X) parts.set(INITIAL_VALUE, names[flipFlops.state[bit]]);
  return parts;
}

/** The flip-flops with an initial value, a reset or set pin, or a path from the input `reset` that passes no other. */
export function resetFlipFlops(netlist: Netlist, reset?: string): string[] {
  const written = asWritten(netlist);
  const { flipFlops, cells, cellOf } = written;
  const holders = new Set(Array.from(flipFlops.state, (node) => cellOf[node]).filter((cell) => cell >= 0));
  const source = reset === undefined ? undefined : netsByName(netlist).get(reset);
  const reached = new Set(source === undefined ? [] : [source]);
  const [reachedCells, reachedBits] = [new Set<number>(), new Set<number>()];
  for (const node of reached) {
    reachedBits.add(flipFlopOfNode(written)[node]);
    if (holders.has(cellOf[node])) reachedCells.add(cellOf[node]);
    else for (const reader of fanoutOf(written, node)) reached.add(reader);
  }
  return flipFlops.names.filter((_, bit) => {
    const cell = cellOf[flipFlops.state[bit]];
    return flipFlops.initial[bit] < X || reachedBits.has(bit) || reachedCells.has(cell) || hasResetPin(cells[cell]);
  });
}
