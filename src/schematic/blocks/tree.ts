/**
 * Blocks and buses. The netlist is flat, and this folder folds it for drawing. `tree.ts` says which block each net is
 * in, from the file's scopes or else from `infer.ts`. `bundles.ts` names the groups of nets that travel as one wire.
 * `fold.ts` makes the parts of one block's inside, where a block within is one part, and `wiring.ts` adds the taps and
 * joins between single nets and buses. `first-view.ts` chooses what is open, and `holdings.ts` what a closed block says.
 */
import { bitOf } from '../../circuit/buses.ts';
import { type Netlist, perNetlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import type { Scope } from '../../circuit/structure.ts';
import { isRegister, MAX_GATES, netsRead } from '../cone.ts';
import { inferredScopes } from './infer.ts';

export interface Block extends Pick<Scope, 'name' | 'type' | 'kind' | 'formula' | 'ports'> {
  /** Such as `core.alu`; empty for the circuit itself. */
  readonly path: string;
  readonly parent?: Block;
  readonly depth: number;
  readonly children: Block[];
  /** The nets that its own gates drive, in file order. */
  readonly nets: number[];
  /** The number of nets in it and in the blocks within. */
  size: number;
  /** The nets that cross its edge. */
  readonly inputs: Set<number>;
  readonly outputs: Set<number>;
}

export interface BlockTree {
  readonly top: Block;
  /** Without the top, and without blocks that hold nothing. */
  readonly byPath: ReadonlyMap<string, Block>;
  blockOf(net: number): Block;
  /** Whether the blocks come from names, and not from the file's own hierarchy. */
  readonly inferred: boolean;
}

const scopesOf = perNetlist((netlist) => (netlist.scopes.length > 1 ? netlist : inferredScopes(netlist)));

/** A block's own buses, and as one more word, the other nets that leave it for anywhere but an output. */
function wordsLeaving({ names, outputs }: Netlist, block: Block): number[][] {
  const words = new Map<string, number[]>();
  for (const net of block.nets) {
    const word = bitOf(names[net])?.bus ?? (block.outputs.has(net) && !outputs.includes(net) ? '' : undefined);
    if (word !== undefined) words.set(word, [...(words.get(word) ?? []), net]);
  }
  return [...words.values()];
}

function treeOf(netlist: Netlist, unrolled: boolean): BlockTree {
  const { scopes, scopeOf } = scopesOf(netlist);
  const inferred = scopes !== netlist.scopes;
  const blocks: Block[] = [];
  const paths = new Set(['']);
  for (const { name, type, kind, formula, ports, parent: index } of scopes) {
    const parent = blocks[index] as Block | undefined;
    const wanted = parent?.path ? `${parent.path}.${name}` : name;
    let path = parent ? wanted : '';
    if (parent && paths.has(path)) path = `${wanted}#${blocks.length}`;
    paths.add(path);
    const contents = { children: [], nets: [], size: 0, inputs: new Set<number>(), outputs: new Set<number>() };
    blocks.push({ name, type, kind, formula, ports, path, parent, depth: parent ? parent.depth + 1 : 0, ...contents });
  }
  // Unrolled, a flip-flop is a wire from one frame to the next, so it lies in no block.
  const isOutside = (net: number): boolean => netlist.op[net] === Op.Input || (unrolled && isRegister(netlist, net));
  const blockOf = (net: number): Block => blocks[isOutside(net) ? 0 : scopeOf[net]];
  for (const net of netlist.nets) blockOf(net).nets.push(net);
  for (const block of blocks.toReversed()) {
    block.size += block.nets.length;
    if (block.parent) block.parent.size += block.size;
  }
  const used = blocks.filter(({ parent, size }) => parent && size > 0);
  for (const block of used) block.parent?.children.push(block);
  const cross = (net: number, reader: Block): void => {
    for (let [from, to] = [blockOf(net), reader]; from !== to; )
      if (from.depth > to.depth) {
        from.outputs.add(net);
        from = from.parent as Block;
      } else {
        to.inputs.add(net);
        to = to.parent as Block;
      }
  };
  if (used.length > 0) {
    const { cellOf, cells } = netlist;
    for (const net of netlist.nets)
      if (cellOf[net] < 0 || cells[cellOf[net]].outputs[0].net === net)
        for (const read of netsRead(netlist, net)) cross(read, blockOf(net));
    for (const net of netlist.outputs) cross(net, blocks[0]);
    // Synthesised logic reads a bit here and a bit there. Handing on whole words keeps the picture to a few wires.
    for (const word of inferred ? used.flatMap((block) => wordsLeaving(netlist, block)) : [])
      for (const reader of used)
        if (reader.children.length === 0 && word.some((net) => reader.inputs.has(net)))
          for (const net of word) cross(net, reader);
  }
  return { top: blocks[0], byPath: new Map(used.map((block) => [block.path, block])), blockOf, inferred };
}

const [wholeTree, unrolledTree] = [false, true].map((unrolled) => perNetlist((netlist) => treeOf(netlist, unrolled)));

export const blocksOf = (netlist: Netlist, unrolled = false): BlockTree =>
  (unrolled ? unrolledTree : wholeTree)(netlist);

/** The blocks from the outermost down to `block`, without the top. */
export function lineageOf(block: Block): Block[] {
  const lineage: Block[] = [];
  for (let at = block; at.parent; at = at.parent) lineage.push(at);
  return lineage.reverse();
}

export function isWithin(block: Block, outer: Block): boolean {
  let at = block;
  while (at.depth > outer.depth) at = at.parent as Block;
  return at === outer;
}

/** The block and all that lie in it, the outer ones first. */
export function blocksWithin(block: Block): Block[] {
  const all = [block];
  for (const one of all) for (const child of one.children) all.push(child);
  return all;
}

export const netsWithin = (block: Block): number[] => blocksWithin(block).flatMap(({ nets }) => nets);

/** About how many symbols it takes to draw a block's inside, with the blocks in it closed. */
export const partCount = ({ nets, children }: Block): number => nets.length + children.length;

/** A block with more parts would dwarf all around it, so it is entered and not opened in place. */
export const MOST_PARTS_IN_PLACE = 150;

/** Whether a block's inside can be laid out, with the blocks in it closed. */
export const isDrawable = (block: Block): boolean => partCount(block) <= MAX_GATES;

/** Sorting more nets than this into blocks would hold the page up. */
const MOST_NETS = 300_000;

/** Whether a circuit that is too large to draw gate by gate has blocks that make it small enough. */
export function foldsSmall(netlist: Netlist): boolean {
  if (netlist.nets.length > MOST_NETS) return false;
  const { top } = blocksOf(netlist);
  return top.children.length > 0 && isDrawable(top);
}
