// A state diagram laid out by ELK. Like a schematic's, its geometry holds no values.
import type { ElkNode, LayoutOptions } from 'elkjs/lib/elk-api.js';
import type { Arc, DrawnState, Literal, StateDiagram } from '../../analyses/states/diagram.ts';
import { type Box, type Point, shortened, textWidth } from '../geometry.ts';
import type { LayoutEngine } from '../layout/layout.ts';
import { type Room, scaleIn } from '../layout/room.ts';

export const NAME_SIZE = 15;
export const LABEL_SIZE = 13;

/** A longer condition is cut short, and given whole in a tooltip. */
const LONGEST_LABEL = 26;

export interface PlacedState extends Box {
  readonly state: DrawnState;
  readonly name: string;
  /** The smaller lines below its name. */
  readonly notes: readonly string[];
}

export interface PlacedArc {
  /** The reset has none. */
  readonly arc?: Arc;
  /** A start, and then three points for each piece of a Bézier curve. */
  readonly points: readonly Point[];
  readonly condition: string;
  readonly label?: Point & { readonly text: string };
}

export interface DiagramLayout extends Room {
  readonly diagram: StateDiagram;
  readonly states: readonly PlacedState[];
  readonly arcs: readonly PlacedArc[];
}

const literalText = ({ name, value }: Literal): string => (value ? '' : '¬') + name;

function conditionText({ when, isChancy }: Arc): string {
  const products = when?.map((product) => product.map(literalText).join('·'));
  return `${products?.join(' + ') ?? '…'}${isChancy ? ' ?' : ''}`.trim();
}

const OPTIONS: LayoutOptions = {
  'elk.algorithm': 'layered',
  'elk.edgeRouting': 'SPLINES',
  'elk.padding': '[top=8,left=8,bottom=8,right=8]',
  'elk.spacing.nodeNode': '22',
  'elk.spacing.componentComponent': '28',
  'elk.spacing.edgeNode': '14',
  'elk.spacing.edgeEdge': '12',
  'elk.spacing.edgeLabel': '3',
  'elk.spacing.nodeSelfLoop': '20',
  'elk.layered.spacing.nodeNodeBetweenLayers': '26',
  'elk.layered.cycleBreaking.strategy': 'MODEL_ORDER',
  'elk.layered.nodePlacement.strategy': 'NETWORK_SIMPLEX',
};

/** It runs to the right or downwards, whichever comes out larger in the room. */
export async function layOutDiagram(
  diagram: StateDiagram,
  names: ReadonlyMap<string, string>,
  room: Room,
  engine: LayoutEngine,
): Promise<DiagramLayout> {
  const { reset } = diagram;
  const faces = diagram.states.map((state) => {
    const { bits, isUnreachable, isTrap } = state;
    const name = shortened(names.get(bits) ?? bits, 18);
    const notes = [
      names.has(bits) && bits.length <= 8 && bits,
      isUnreachable && 'unreachable',
      isTrap && 'trap',
    ].flatMap((note) => note || []);
    const widest = Math.max(textWidth(name, NAME_SIZE), ...notes.map((note) => textWidth(note, LABEL_SIZE - 1)));
    return { state, name, notes, width: Math.max(52, widest + 22), height: Math.max(44, 32 + 15 * notes.length) };
  });
  const lines = [
    ...(reset ? [{ from: 'reset', to: reset.to, arc: undefined, condition: literalText(reset) }] : []),
    ...diagram.arcs.map((arc) => ({ ...arc, arc, condition: conditionText(arc) })),
  ];
  const cut = (text: string): string => (text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text);
  const graph = (direction: string): ElkNode => ({
    id: 'root',
    layoutOptions: { ...OPTIONS, 'elk.direction': direction, 'elk.aspectRatio': `${room.width / room.height}` },
    children: [
      ...(reset ? [{ id: 'reset', width: 1, height: 1 }] : []),
      ...faces.map(({ state, width, height }) => ({ id: state.bits, width, height })),
    ],
    edges: lines.map(({ from, to, condition }, i) => ({
      id: `e${i}`,
      sources: [from],
      targets: [to],
      labels: condition ? [{ text: cut(condition), width: textWidth(cut(condition), LABEL_SIZE), height: 16 }] : [],
    })),
  });
  const placed = ({ width = 0, height = 0, children = [], edges = [] }: ElkNode): DiagramLayout => ({
    diagram,
    width,
    height,
    states: faces.map((face) => {
      const { x = 0, y = 0 } = children.find(({ id }) => id === face.state.bits) ?? {};
      return { ...face, x, y };
    }),
    arcs: edges.map(({ id, sections: [section] = [], labels: [label] = [] }) => {
      const { arc, condition } = lines[Number(id.slice(1))];
      const points = [section.startPoint, ...(section.bendPoints ?? []), section.endPoint];
      const { x = 0, y = 0, width: span = 0, text } = label ?? {};
      return { arc, condition, points, label: text ? { x: x + span / 2, y: y + 8, text } : undefined };
    }),
  });
  const [across, down] = [placed(await engine(graph('RIGHT'))), placed(await engine(graph('DOWN')))];
  return Math.min(1.2, scaleIn(room, down)) > 1.15 * Math.min(1.2, scaleIn(room, across)) ? down : across;
}
