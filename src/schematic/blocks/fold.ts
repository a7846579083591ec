import { bitOf } from '../../circuit/buses.ts';
import { netsByName } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { NO_NET } from '../../circuit/structure.ts';
import { type Part, type PartSymbol, type Pin, partsToDraw } from '../parts.ts';
import { withPlaces } from '../places.ts';
import { Bundler, stretchesOf } from './bundles.ts';
import { type Block, type BlockTree, blocksOf, isWithin, lineageOf } from './tree.ts';
import { withWordParts } from './wide-parts.ts';
import { withTapsAndJoins } from './wiring.ts';

/** How a circuit's blocks and buses are shown. */
export interface Folding {
  /** The paths of the blocks that are open in place. Without this, as many are as stay legible. */
  readonly open?: readonly string[];
  /** The block that fills the drawing; the whole circuit by default. */
  readonly inside?: string;
  /** The buses that are drawn bit by bit. */
  readonly split?: readonly string[] | 'all';
  /** Whether a Digital or Logisim sheet keeps its author's places. Without this it does unless that is clearly worse. */
  readonly asDrawn?: boolean;
}

/** More nets than this that are on no bus, and cross a block's edge together, travel as one wire. */
const MOST_LOOSE_NETS = 4;

/** The block that fills the drawing. Unrolled frames always show the whole circuit. */
export function blockOnShow(netlist: Netlist, { inside = '' }: Folding, unrolled = false): Block {
  const tree = blocksOf(netlist, unrolled);
  return (!unrolled && tree.byPath.get(inside)) || tree.top;
}

/** The parts of a drawing in which a block is one part, and a bus one wire. An open block holds the parts of its inside. */
export function foldedParts(netlist: Netlist, folding: Folding, unrolled = false): Part[] {
  return new Folder(netlist, folding, unrolled).partsOf(blockOnShow(netlist, folding, unrolled));
}

const source = (symbol: PartSymbol, pin: Pin): Part => ({ id: `net ${pin.net}`, symbol, inputs: [], outputs: [pin] });
const sink = (symbol: PartSymbol, pin: Pin): Part => ({ id: `out ${pin.net}`, symbol, inputs: [pin], outputs: [] });

/** More words of one register file than this travel as one wire. */
const MOST_WORDS = 4;

/** Joins the stretches that are words of one register file, such as `regs[0]` to `regs[31]`. */
function withFilesJoined({ names }: Netlist, stretches: readonly number[][]): number[][] {
  const files = new Map<string | number, number[][]>();
  for (const [i, stretch] of stretches.entries()) {
    const file = bitOf(bitOf(names[stretch[0]])?.bus ?? '')?.bus ?? i;
    files.set(file, [...(files.get(file) ?? []), stretch]);
  }
  return [...files.values()].flatMap((words) => (words.length > MOST_WORDS ? [words.flat()] : words));
}

class Folder {
  private readonly tree: BlockTree;
  private readonly bundler: Bundler;
  private readonly open: ReadonlySet<string>;

  constructor(
    private readonly netlist: Netlist,
    { open, split }: Folding,
    private readonly unrolled: boolean,
  ) {
    this.tree = blocksOf(netlist, unrolled);
    this.bundler = new Bundler(netlist, split === 'all' ? split : new Set(split));
    this.open = new Set(open);
  }

  partsOf(block: Block): Part[] {
    const { netlist, bundler } = this;
    const pinsOf = (nets: Int32Array): Pin[] => stretchesOf(netlist, nets).flatMap((stretch) => bundler.port(stretch));
    const [inputs, outputs] = block.parent
      ? [this.ports(block, 'input'), this.ports(block, 'output')]
      : [pinsOf(netlist.inputs.filter((net) => netlist.op[net] === Op.Input)), pinsOf(netlist.outputs)];
    const isGiven = (pin: Pin): boolean => bundler.netsOn(pin).every((net) => netlist.op[net] === Op.Input);
    return this.level(
      block,
      inputs.map((pin) => source(isGiven(pin) ? 'input' : 'inlet', pin)),
      outputs.map((pin) => sink('output', pin)),
    );
  }

  private level(block: Block, sources: readonly Part[], sinks: readonly Part[]): Part[] {
    const { netlist, unrolled, bundler } = this;
    const window = new Set(block.nets.filter((net) => netlist.op[net] !== Op.Input));
    const ids = netsByName(netlist);
    const isOwn = ({ symbol, outputs }: Part): boolean => {
      const net = ids.get(outputs[0]?.net);
      return symbol !== 'output' && (net === undefined || window.has(net));
    };
    const gates = partsToDraw(netlist, { window, unrolled }).filter(isOwn);
    const blocks = block.children.map((child) => this.blockPart(child));
    const parts = withTapsAndJoins([...sources, ...withWordParts(gates, bundler), ...blocks, ...sinks], bundler);
    return withPlaces(netlist, block.path, parts);
  }

  private blockPart(block: Block): Part {
    const { path, name, kind, size } = block;
    const type = block.formula ?? block.type;
    const [inputs, outputs] = [this.ports(block, 'input'), this.ports(block, 'output')];
    const inside = this.open.has(path)
      ? this.level(
          block,
          inputs.map((pin) => source('port-in', pin)),
          outputs.map((pin) => sink('port-out', pin)),
        )
      : undefined;
    return { id: `block ${path}`, symbol: 'block', inputs, outputs, block: { path, name, type, kind, size, inside } };
  }

  /** The ports that the file declares, and then whatever else crosses the block's edge. No net is on two outputs. */
  private ports(block: Block, direction: 'input' | 'output'): Pin[] {
    const { netlist, bundler, tree } = this;
    const crossing = new Set(direction === 'input' ? block.inputs : block.outputs);
    const placed = new Set<number>();
    const pins = block.ports.flatMap((port) => {
      const fits = (net: number): boolean =>
        net !== NO_NET && isWithin(tree.blockOf(net), block) === (direction === 'output');
      const fitting = port.nets.filter(fits);
      const nets = direction === 'input' ? fitting : [...new Set(fitting)].filter((net) => !placed.has(net));
      const isWanted = (direction === 'output' && port.direction === 'output') || nets.some((net) => crossing.has(net));
      if (nets.length === 0 || !isWanted) return [];
      // An input that nothing inside reads does not enter the blocks around this one either.
      const arrives = (net: number): boolean =>
        !block.parent?.parent || block.parent.inputs.has(net) || isWithin(tree.blockOf(net), block.parent);
      const wired = direction === 'input' ? nets.filter(arrives) : nets;
      for (const net of wired) placed.add(net);
      for (const net of wired) crossing.delete(net);
      return bundler.port(wired, port.name);
    });
    const stretches = stretchesOf(
      netlist,
      [...crossing].sort((a, b) => a - b),
    );
    const loose = new Map<Block | undefined, number[]>();
    for (const stretch of tree.inferred ? withFilesJoined(netlist, stretches) : stretches) {
      const [net] = stretch;
      const from = tree.inferred ? tree.blockOf(net) : direction === 'input' ? this.neighbour(block, net) : undefined;
      if (stretch.length > 1 || (tree.inferred && (from === tree.top || netlist.outputs.includes(net))))
        pins.push(...bundler.port(stretch));
      else if (loose.has(from)) loose.get(from)?.push(stretch[0]);
      else loose.set(from, stretch);
    }
    for (const [from, nets] of loose) {
      const isBundled = tree.inferred || nets.length > MOST_LOOSE_NETS * (from || direction === 'output' ? 1 : 2);
      pins.push(...(isBundled ? bundler.port(nets) : nets.map((net) => bundler.pin([net]))));
    }
    // A net that is wired to two inputs enters once.
    return [...new Map(pins.map((pin) => [pin.net, pin])).keys()].map((net) => {
      const same = pins.filter((pin) => pin.net === net);
      return same.length === 1 ? same[0] : { ...same[0], name: same.map(({ name }) => name).join(', ') };
    });
  }

  /** The outermost block that drives `net` and does not hold `block`. */
  private neighbour(block: Block, net: number): Block | undefined {
    return lineageOf(this.tree.blockOf(net)).find((outer) => !isWithin(block, outer));
  }
}
