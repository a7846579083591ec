import { IntList } from '../../base/int-list.ts';
import type { MemoryModel } from '../../circuit/cells/models.ts';
import { invertEdges } from '../../circuit/graph.ts';
import { flipFlopOfNode } from '../../circuit/lookup.ts';
import type { LargeMemory, MemoryRead, MemoryWrite } from '../../circuit/memories.ts';
import { faninOf, fanoutOf, type Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { FETCH, isPort, needsEveryBit, PICK, STORE } from './ports.ts';
import { addressLines } from './stub.ts';

const NONE = new Int32Array(0);

/** Makes a stub of a netlist with the ports of large memories: a table lists those, and all that is read is unknown. */
export function sealMemories(netlist: Netlist): Netlist {
  const { op, cellOf, owner, lowering, flipFlops } = netlist;
  const fetches = new Map<number, number[]>();
  for (let node = op.indexOf(FETCH); node >= 0; node = op.indexOf(FETCH, node + 1)) {
    const cell = cellOf[owner[node]];
    if (!fetches.get(cell)?.push(node)) fetches.set(cell, [node]);
  }
  if (fetches.size === 0) return netlist;
  const list = [...fetches].sort(([a], [b]) => a - b).map(([cell, own]) => memoryOf(netlist, cell, own));
  const sealed = op.map((one) => (one === PICK ? Op.Unknown : isPort(one) ? Op.Zero : one));
  const [faninStart, edges] = [new Int32Array(op.length + 1), new IntList()];
  for (let node = 0; node < op.length; node++) {
    if (!isPort(op[node])) for (const read of faninOf(netlist, node)) edges.push(read);
    faninStart[node + 1] = edges.length;
  }
  const fanin = edges.toArray();
  const unkept = list.flatMap(({ reads }) => reads.flatMap((read) => read.unkept));
  const written = lowering && {
    ...lowering.written,
    op: lowering.written.op.map((one) => (isPort(one) ? Op.Xor : one)),
  };
  return {
    ...netlist,
    op: sealed,
    faninStart,
    fanin,
    ...invertEdges(faninStart, fanin),
    xSources: [...netlist.xSources, ...unkept.map(({ node }) => ({ node, kind: 'unkept' as const }))],
    ...(lowering && written && { lowering: { ...lowering, written } }),
    memories: { list, given: flipFlops.names.length, follows: NONE },
  };
}

function memoryOf(netlist: Netlist, cell: number, own: readonly number[]): LargeMemory {
  const { cells, cellOf, flipFlops } = netlist;
  const model = cells[cell].model as Required<MemoryModel>;
  const { words, width, first, contents } = model;
  const isRom = model.writes.length === 0;
  const states = [...flipFlops.state.keys()].filter((index) => cellOf[flipFlops.state[index]] === cell);
  const visible = states.filter((index) => index < flipFlops.names.length);
  const { writes, writesBefore } = isRom
    ? { writes: [], writesBefore: () => 0 }
    : writesOf(netlist, model, states[visible.length]);
  const reads = own.map((anchor): MemoryRead => {
    const operands = faninOf(netlist, anchor);
    const address = operands.slice(isRom ? 1 : 2);
    return {
      anchor,
      address,
      inRange: operands[isRom ? 0 : 1],
      after: writesBefore(operands[0]),
      unkept: picksOf(netlist, anchor),
    };
  });
  const fills = [0, 1, 2].map((value) => visible.find((index) => flipFlops.initial[index] === value) ?? -1);
  const name = cells[cell].name ?? netlist.names[cells[cell].outputs[0].net];
  return { name, cell, words, width, first, contents, isRom, fills, reads, writes, kept: [] };
}

function picksOf(netlist: Netlist, fetch: number): MemoryRead['unkept'] {
  const found = [{ node: fetch, bit: -1 }];
  for (const { node, bit } of found)
    for (const reader of fanoutOf(netlist, node))
      if (netlist.op[reader] === PICK) found.push({ node: reader, bit: bit + 1 });
  return found.slice(1);
}

/** The writes that lead from the state of `flipFlop` to its next state, and how many of them lie before a node on that way. */
function writesOf(
  netlist: Netlist,
  model: MemoryModel,
  flipFlop: number,
): { writes: MemoryWrite[]; writesBefore(node: number): number } {
  const { op, flipFlops } = netlist;
  const behind = (node: number): number => (op[node] === Op.Buf ? behind(faninOf(netlist, node)[0]) : node);
  const [data, enables] = [2 + addressLines(model), 2 + addressLines(model) + model.width];
  const writes: MemoryWrite[] = [];
  const last = behind(flipFlops.next[flipFlop]);
  for (let anchor = last; anchor !== flipFlops.state[flipFlop]; anchor = behind(faninOf(netlist, anchor)[0])) {
    const of = faninOf(netlist, anchor);
    if (op[anchor] !== STORE && op[anchor] !== Op.And) needsEveryBit();
    writes.unshift({
      anchor,
      when: of[1],
      address: of.slice(2, data),
      data: of.slice(data, enables),
      enables: of.slice(enables),
    });
  }
  const writesBefore = (given: number): number => {
    const node = behind(given);
    const index = writes.findIndex(({ anchor }) => anchor === node);
    // A hidden bit may keep the words of the frame before, which are those that this frame starts with.
    const isStart = op[node] === Op.State && behind(flipFlops.next[flipFlopOfNode(netlist)[node]]) === last;
    return index >= 0 || isStart ? index + 1 : needsEveryBit();
  };
  return { writes, writesBefore };
}
