import type { ElkExtendedEdge, ElkNode, LayoutOptions } from 'elkjs/lib/elk-api.js';
import type { Point } from './geometry.ts';
import { type Glyph, PITCH } from './glyph.ts';
import type { Part, PartSymbol } from './parts.ts';

export const inputPort = (part: number, pin: number): string => `${part}i${pin}`;
const outputPort = (part: number, pin: number): string => `${part}o${pin}`;

const OPTIONS: LayoutOptions = {
  'elk.algorithm': 'layered',
  'elk.direction': 'RIGHT',
  'elk.edgeRouting': 'ORTHOGONAL',
  'elk.padding': '[top=0,left=0,bottom=0,right=0]',
  'elk.separateConnectedComponents': 'false',
  'elk.spacing.nodeNode': '4',
  'elk.spacing.edgeNode': '4',
  'elk.spacing.edgeEdge': '12',
  'elk.spacing.nodeSelfLoop': '12',
  'elk.spacing.portPort': `${PITCH}`,
  'elk.layered.spacing.nodeNodeBetweenLayers': '16',
  'elk.layered.spacing.edgeNodeBetweenLayers': '14',
  'elk.layered.spacing.edgeEdgeBetweenLayers': '12',
  'elk.layered.cycleBreaking.strategy': 'MODEL_ORDER',
};

/** The better strategies grow faster than linearly, so larger drawings get cheaper ones. */
function effort(wires: number): LayoutOptions {
  if (wires > 400)
    return { 'elk.layered.thoroughness': '1', 'elk.layered.crossingMinimization.greedySwitch.type': 'OFF' };
  if (wires > 150) return { 'elk.layered.thoroughness': '4' };
  return { 'elk.layered.thoroughness': '12', 'elk.layered.considerModelOrder.strategy': 'NODES_AND_EDGES' };
}

const STEADY: LayoutOptions = {
  'elk.layered.crossingMinimization.semiInteractive': 'true',
  'elk.layered.considerModelOrder.strategy': 'NONE',
};

const COLUMNS: Partial<Record<PartSymbol, string>> = {
  input: 'FIRST_SEPARATE',
  state: 'FIRST_SEPARATE',
  output: 'LAST_SEPARATE',
  'next-state': 'LAST_SEPARATE',
};

/**
 * The graph for ELK, with a child for each part in the same order, and an edge for each input pin that bears the id of
 * its port. Parts that are in `before` keep their order from top to bottom.
 */
export function elkGraph(
  parts: readonly Part[],
  glyphs: readonly Glyph[],
  before?: ReadonlyMap<string, Point>,
): ElkNode {
  const drivers = new Map(parts.flatMap(({ outputs }, i) => outputs.map(({ net }, k) => [net, outputPort(i, k)])));
  const edges = parts.flatMap(({ inputs }, i) =>
    inputs.map(({ net }, k): ElkExtendedEdge => {
      const port = inputPort(i, k);
      return {
        id: `e${port}`,
        sources: [drivers.get(net) ?? ''],
        targets: [port],
        layoutOptions: { 'elk.edge.thickness': '0' },
      };
    }),
  );
  const children = parts.map((part, i): ElkNode => {
    const { width, height, leads, outlets, commutes } = glyphs[i];
    const layoutOptions: LayoutOptions = {
      'elk.portConstraints': commutes ? 'FIXED_SIDE' : 'FIXED_POS',
      'elk.portAlignment.default': 'CENTER',
      'elk.alignment': part.inputs.length === 0 ? 'RIGHT' : 'LEFT',
      'elk.layered.layering.layerConstraint': COLUMNS[part.symbol] ?? 'NONE',
    };
    const place = before?.get(part.id);
    if (place) layoutOptions['elk.position'] = `(${place.x},${place.y})`;
    const ports = [
      ...leads.map(([{ y }], k) => ({ id: inputPort(i, k), x: 0, y, layoutOptions: { 'elk.port.side': 'WEST' } })),
      ...outlets.map(({ y }, k) => ({ id: outputPort(i, k), x: width, y, layoutOptions: { 'elk.port.side': 'EAST' } })),
    ];
    return { id: `n${i}`, width, height, ports, layoutOptions };
  });
  const steady = before && STEADY;
  return { id: 'root', layoutOptions: { ...OPTIONS, ...effort(edges.length), ...steady }, children, edges };
}
