// How to isolate a register's inputs (Dehbashi et al., footnote 1): what its pins must read for it to keep its value,
// so that a scan test cannot change what makes each chip different.
import { leavesOf } from '../../../circuit/cells/expression.ts';
import { fanoutCone } from '../../../circuit/graph.ts';
import { flipFlopOfNode } from '../../../circuit/lookup.ts';
import { type Cell, fanoutOf, type Netlist, perNetlist, Role } from '../../../circuit/netlist.ts';
import { X } from '../../../circuit/test.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { ternary } from '../../../logic/values/ternary.ts';

/** What a pin reads in test mode: a constant, or an output of its own register. */
export type Feed = { readonly constant: number } | { readonly net: number };

/** By the buffer through which a register reads a net. */
export type Feeds = ReadonlyMap<number, Feed>;

/** Set, reset, scan enable, and enable or data are the most that a library's flip-flop needs. */
const MOST_PINS_FED = 4;
const MOST_PINS = 12;
const MOST_BITS = 4;
const CONSTANTS: readonly Feed[] = [{ constant: 0 }, { constant: 1 }];

const nodesByCell = perNetlist(({ cells, cellOf }) => {
  const nodes = cells.map((): number[] => []);
  for (const [node, cell] of cellOf.entries()) nodes[cell]?.push(node);
  return nodes;
});

const workbench = perNetlist((netlist) => ({
  evaluator: new Evaluator(netlist, ternary),
  values: new Int32Array(netlist.size),
}));

/** For each input of a cell, the buffer through which it is read. Those that read one net are in the inputs' order. */
export function pinBuffers(netlist: Netlist, cell: number): number[] {
  const { inputs } = netlist.cells[cell];
  return inputs.map(({ net }, position) => {
    const buffers = fanoutOf(netlist, net).filter(
      (node) => netlist.role[node] === Role.Pin && netlist.cellOf[node] === cell,
    );
    return buffers[inputs.slice(0, position).filter((earlier) => earlier.net === net).length];
  });
}

/** The fewest feeds under which the register with this state node keeps its value, or nothing if none will do. */
export function holdingFeeds(netlist: Netlist, state: number): Feeds | undefined {
  const index = netlist.cellOf[state];
  if (index < 0) return new Map([[netlist.flipFlops.next[flipFlopOfNode(netlist)[state]], { net: state }]]);
  const cell = netlist.cells[index];
  const pins = pinBuffers(netlist, index);
  const bits = nodesByCell(netlist)
    [index].map((node) => flipFlopOfNode(netlist)[node])
    .filter((bit) => bit >= 0);
  const stored = [...new Set(bits)];
  const isMemory = cell.symbol === 'memory';
  if (!isMemory && (pins.length > MOST_PINS || stored.length > MOST_BITS)) return undefined;
  // A memory's bits do not read each other, so all at 0 and all at 1 stand for every content.
  const contents = isMemory
    ? [0, 1].map((value) => stored.map(() => value))
    : Array.from({ length: 2 ** stored.length }, (_, word) => stored.map((_, bit) => (word >> bit) & 1));
  for (const feeds of isMemory ? writesOff(cell, pins) : feedsBySize(netlist, cell, pins))
    if (contents.every((content) => keeps(netlist, index, feeds, stored, content))) return feeds;
  return undefined;
}

function writesOff({ model, inputs }: Cell, pins: readonly number[]): Feeds[] {
  const ports = model && 'writes' in model ? model.writes : [];
  const enables = new Set(leavesOf(ports.flatMap(({ enable }) => enable)));
  const fed = pins.filter((_, position) => enables.has(inputs[position].name));
  return CONSTANTS.map((feed) => new Map(fed.map((pin) => [pin, feed])));
}

function* feedsBySize(netlist: Netlist, { outputs }: Cell, pins: readonly number[]): Generator<Feeds> {
  const nets = outputs.map(({ net }) => net);
  // Feeding an output back to a pin that shows at an output within the frame would close a loop of gates.
  const choices = pins.map((pin) =>
    fanoutCone(netlist, [pin]).some((node) => nets.includes(node))
      ? CONSTANTS
      : [...CONSTANTS, ...nets.map((net) => ({ net }))],
  );
  function* extend(chosen: [number, Feed][], from: number, size: number): Generator<Feeds> {
    if (chosen.length === size) yield new Map(chosen);
    else
      for (let i = from; i < pins.length; i++)
        for (const feed of choices[i]) yield* extend([...chosen, [pins[i], feed]], i + 1, size);
  }
  for (let size = 0; size <= MOST_PINS_FED; size++) yield* extend([], 0, size);
}

/** Whether the bits `stored` keep `content` while every pin without a feed is X. */
function keeps(
  netlist: Netlist,
  cell: number,
  feeds: Feeds,
  stored: readonly number[],
  content: readonly number[],
): boolean {
  const { evaluator, values } = workbench(netlist);
  const { state, next } = netlist.flipFlops;
  const nodes = [...nodesByCell(netlist)[cell], ...stored.map((bit) => next[bit])];
  const fed = (feed?: Feed): number => (!feed ? X : 'net' in feed ? values[feed.net] : feed.constant);
  for (const node of nodes) values[node] = X;
  for (const [i, bit] of stored.entries()) values[state[bit]] = content[i];
  // The first pass settles the outputs, and the second what they are fed back to.
  for (let pass = 0; pass < 2; pass++)
    for (const node of nodes)
      values[node] = netlist.role[node] === Role.Pin ? fed(feeds.get(node)) : evaluator.gate(node, values);
  return stored.every((bit, i) => values[next[bit]] === content[i]);
}
