import type { ElkExtendedEdge, ElkNode, LayoutOptions } from 'elkjs/lib/elk-api.js';
import type { Part, PartSymbol } from '../parts.ts';
import { type Glyph, PITCH } from '../symbols/glyph.ts';
import type { Relays } from './relays.ts';

export const inputPort = (part: number, pin: number): string => `${part}i${pin}`;
export const relayPort = (relay: number, side: 'i' | 'o'): string => `r${relay}${side}`;
const outputPort = (part: number, pin: number): string => `${part}o${pin}`;

export const GRID = PITCH / 2;
export const CLEARANCE = 4;

/**
 * What ELK takes for a glyph's top and height. With the clearance, both edges lie on the grid of its pins, so that
 * whatever is stacked against them does too, and no wire has a kink of a pixel or two.
 */
export function extentOf({ leads, outlets, height }: Glyph): { top: number; height: number } {
  const { y } = outlets[0] ?? leads[0]?.[0] ?? { y: 0 };
  const room = (needed: number): number => GRID * Math.ceil((needed + 1) / GRID) - CLEARANCE;
  return { top: y - room(y), height: room(y) + room(height - y) };
}

const OPTIONS: LayoutOptions = {
  'elk.algorithm': 'layered',
  'elk.direction': 'RIGHT',
  'elk.edgeRouting': 'ORTHOGONAL',
  'elk.padding': '[top=2,left=0,bottom=2,right=0]',
  'elk.separateConnectedComponents': 'false',
  'elk.spacing.nodeNode': `${2 * CLEARANCE}`,
  'elk.spacing.edgeNode': `${CLEARANCE}`,
  'elk.spacing.edgeEdge': `${GRID}`,
  'elk.spacing.nodeSelfLoop': '12',
  'elk.spacing.portPort': `${PITCH}`,
  'elk.layered.spacing.nodeNodeBetweenLayers': '16',
  'elk.layered.spacing.edgeNodeBetweenLayers': '16',
  'elk.layered.spacing.edgeEdgeBetweenLayers': '12',
  'elk.layered.cycleBreaking.strategy': 'MODEL_ORDER',
};

const FILE_ORDER = 'elk.layered.considerModelOrder.strategy';
const THOROUGHNESS = 'elk.layered.thoroughness';
const ALIGNMENT = 'elk.layered.nodePlacement.bk.fixedAlignment';

/** Keeps the order, from top to bottom, of the parts that have a place. */
export const STEADY: LayoutOptions = { 'elk.layered.crossingMinimization.semiInteractive': 'true' };

/** Packs the parts closely, at the price of more bends in the wires. */
export const COMPACT: LayoutOptions = {
  'elk.layered.nodePlacement.strategy': 'NETWORK_SIMPLEX',
  'elk.layered.spacing.nodeNodeBetweenLayers': '10',
  'elk.layered.spacing.edgeNodeBetweenLayers': '11',
  'elk.layered.spacing.edgeEdgeBetweenLayers': '11',
};

/** The settings that are worth a try. No one of them is best for all circuits, and a large one can afford only one. */
export function strategiesFor(wires: number): LayoutOptions[] {
  if (wires > 160) return [{ [THOROUGHNESS]: '1', 'elk.layered.crossingMinimization.greedySwitch.type': 'OFF' }];
  if (wires > 70) return [{ [THOROUGHNESS]: '5' }];
  return [
    { [FILE_ORDER]: 'NODES_AND_EDGES' },
    { [FILE_ORDER]: 'PREFER_EDGES', [ALIGNMENT]: 'RIGHTDOWN' },
    { [ALIGNMENT]: 'RIGHTUP' },
    { 'elk.randomSeed': '2', [THOROUGHNESS]: '12' },
  ];
}

const COLUMNS: Partial<Record<PartSymbol, string>> = {
  input: 'FIRST_SEPARATE',
  inlet: 'FIRST_SEPARATE',
  'port-in': 'FIRST_SEPARATE',
  'port-out': 'LAST_SEPARATE',
  state: 'FIRST_SEPARATE',
  output: 'LAST_SEPARATE',
  'next-state': 'LAST_SEPARATE',
};

/**
 * The graph for ELK, with a child for each part and relay, and an edge for each input pin.
 */
export function elkGraph(
  parts: readonly Part[],
  glyphs: readonly Glyph[],
  relays: Relays,
  strategy: LayoutOptions,
  heights?: readonly (number | undefined)[],
): ElkNode {
  const drivers = new Map(parts.flatMap(({ outputs }, i) => outputs.map(({ net }, k) => [net, outputPort(i, k)])));
  const taps = new Set(parts.flatMap(({ symbol, outputs }) => (symbol === 'tap' ? outputs[0].net : [])));
  const sourceOf = (net: string, relay: number): string[] => [
    relay < 0 ? (drivers.get(net) ?? '') : relayPort(relay, 'o'),
  ];
  const edges = parts.flatMap(({ inputs }, i) =>
    inputs.map(({ net }, k): ElkExtendedEdge => {
      const port = inputPort(i, k);
      return {
        id: `e${port}`,
        sources: sourceOf(net, relays.before(i, net)),
        targets: [port],
        // A tap belongs beside what it feeds, so that the bus makes the journey and not its bits.
        layoutOptions: { 'elk.edge.thickness': '0', ...(taps.has(net) && { 'elk.layered.priority.shortness': '4' }) },
      };
    }),
  );
  const isOpenOutput = ({ symbol, outputs }: Part): boolean =>
    symbol === 'x-undriven' &&
    parts.every((one) => one.symbol === 'output' || one.inputs.every(({ net }) => net !== outputs[0].net));
  const children = parts.map((part, i): ElkNode => {
    const { width, leads, outlets, commutes } = glyphs[i];
    const { top, height } = extentOf(glyphs[i]);
    const layoutOptions: LayoutOptions = {
      'elk.portConstraints': commutes ? 'FIXED_SIDE' : 'FIXED_POS',
      'elk.portAlignment.default': 'CENTER',
      'elk.alignment': part.inputs.length === 0 || part.symbol === 'tap' ? 'RIGHT' : 'LEFT',
      'elk.layered.layering.layerConstraint': COLUMNS[part.symbol] ?? (isOpenOutput(part) ? 'LAST' : 'NONE'),
    };
    if (heights?.[i] !== undefined) layoutOptions['elk.position'] = `(0,${heights[i]})`;
    const ports = [
      ...leads.map(([{ y }], k) => ({
        id: inputPort(i, k),
        x: 0,
        y: y - top,
        layoutOptions: { 'elk.port.side': 'WEST' },
      })),
      ...outlets.map(({ y }, k) => ({
        id: outputPort(i, k),
        x: width,
        y: y - top,
        layoutOptions: { 'elk.port.side': 'EAST' },
      })),
    ];
    return { id: `n${i}`, width, height, ports, layoutOptions };
  });
  for (const [relay, { net, after }] of relays.chain.entries()) {
    const [west, east] = [relayPort(relay, 'i'), relayPort(relay, 'o')];
    const port = (id: string, x: number, side: string) => ({
      id,
      x,
      y: GRID - CLEARANCE,
      layoutOptions: { 'elk.port.side': side },
    });
    const ports = [port(west, 0, 'WEST'), port(east, 1, 'EAST')];
    children.push({
      id: `r${relay}`,
      width: 1,
      height: 2 * (GRID - CLEARANCE),
      ports,
      layoutOptions: { 'elk.portConstraints': 'FIXED_POS' },
    });
    const layoutOptions = { 'elk.edge.thickness': '0', 'elk.layered.priority.straightness': '8' };
    edges.push({ id: `e${west}`, sources: sourceOf(net, after), targets: [west], layoutOptions });
  }
  // Wires against the order of the children are feedback, so each relay goes before the first part that it feeds.
  const rank = new Map(children.map((child, i) => [child, i]));
  for (const [i, { inputs }] of parts.entries())
    for (const { net } of inputs)
      for (let relay = relays.before(i, net), lead = 0.5; relay >= 0; relay = relays.chain[relay].after, lead += 1e-4) {
        const child = children[parts.length + relay];
        rank.set(child, Math.min(rank.get(child) as number, i - lead));
      }
  children.sort((a, b) => (rank.get(a) as number) - (rank.get(b) as number));
  return { id: 'root', layoutOptions: { ...OPTIONS, ...strategy }, children, edges };
}
