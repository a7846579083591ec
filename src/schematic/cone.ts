import { flipFlopOfNode } from '../circuit/lookup.ts';
import { type AnyNetlist, faninOf, gateCount, type Netlist, perNetlist, Role } from '../circuit/netlist.ts';
import { Op } from '../circuit/op.ts';
import { asWritten } from '../circuit/written.ts';

/** About the most gates that ELK lays out in a few seconds. */
export const MAX_GATES = 1000;

/** Whether the circuit is too large to be drawn whole. Ports and pins cost a layout as much as gates do. */
export const isLarge: (netlist: Netlist) => boolean = perNetlist((netlist) => {
  if (netlist.nets.length + netlist.outputs.length > 1.5 * MAX_GATES || gateCount(netlist) > MAX_GATES) return true;
  return netlist.nets.reduce((pins, net) => pins + netsRead(netlist, net).length, 0) > 3 * MAX_GATES;
});

/** The nets on the input pins of whatever drives `net`, in pin order. */
export function netsRead(given: AnyNetlist, net: number): number[] {
  const netlist = asWritten(given);
  const cell = netlist.cells[netlist.cellOf[net]];
  if (cell) return cell.inputs.map((pin) => pin.net);
  if (netlist.op[net] !== Op.State) return [...faninOf(netlist, net)];
  return [faninOf(netlist, netlist.flipFlops.next[flipFlopOfNode(netlist)[net]])[0]];
}

export const isRegister = (netlist: AnyNetlist, net: number): boolean =>
  asWritten(netlist).op[net] === Op.State || netlist.cells[netlist.cellOf[net]]?.symbol === 'flip-flop';

/** A gate with more pins stays out of a window that it would half fill, until it is asked for. */
const MOST_PINS = 8;

/**
 * A window is the set of nets whose drivers are drawn. This adds to it the `gates` nearest to `root` in its fan-in
 * cone. With `crosses`, it goes on through flip-flops once the logic of the frame is used up.
 */
export function growWindow(netlist: Netlist, shown: Set<number>, root: number, gates: number, crosses = true): void {
  const queue = netlist.role[root] === Role.Net ? [root] : [];
  const registers: number[] = [];
  const seen = new Set(queue);
  // Wide gates count for more, for each of their pins ends in a stub.
  for (let pinsLeft = 2 * gates; pinsLeft > 0; ) {
    const net = queue.shift() ?? (crosses ? registers.shift() : undefined);
    if (net === undefined) return;
    const read = netsRead(netlist, net);
    if (net !== root && read.length > Math.max(MOST_PINS, pinsLeft / 2)) continue;
    shown.add(net);
    if (read.length > 0) pinsLeft -= Math.max(2, read.length);
    for (const source of read) {
      if (!seen.has(source) && !shown.has(source)) (isRegister(netlist, source) ? registers : queue).push(source);
      seen.add(source);
    }
  }
}

/** How many gates the first root brings into a window, and each further one. */
const FIRST_GATES = 24;
const FURTHER_GATES = 8;

/** Whether a cone would show much less than the whole circuit does. */
export const outgrowsCone = (netlist: Netlist): boolean => netlist.nets.length > 2 * FIRST_GATES;

/** About the square pixels that a gate of a cone takes, with its stubs and wires, when it can be read. */
const AREA_PER_GATE = 30_000;

/** What the page shows when it draws cones, in a room of this area. Without roots, that of the first output. */
export function windowAround(netlist: Netlist, roots: readonly number[], area = Infinity): Set<number> {
  const [first = netlist.outputs[0] ?? netlist.nets.at(-1), ...further] = roots;
  const shown = new Set<number>();
  growWindow(netlist, shown, first, Math.max(FURTHER_GATES, Math.min(FIRST_GATES, Math.floor(area / AREA_PER_GATE))));
  for (const root of further) growWindow(netlist, shown, root, FURTHER_GATES);
  return shown;
}
