import type { BddDrawing } from '../../analyses/unknowns/why/explanation.ts';
import { text } from '../figure/figure.ts';
import { type Shape, shape } from '../figure/markup.ts';

/** A shape that reaches from the origin to `width` and `height`. */
export interface Sized {
  readonly shape: Shape;
  readonly width: number;
  readonly height: number;
}

const [ROW, RADIUS] = [52, 13];

/** The nodes of each level from the top, in the order in which a walk that takes low edges first meets them. */
function levelsOf({ root, nodes }: BddDrawing): number[][] {
  const met: number[] = [];
  const visit = (id: number): void => {
    if (met.includes(id)) return;
    met.push(id);
    if (id >= 2) for (const child of [nodes[id - 2].low, nodes[id - 2].high]) visit(child);
  };
  visit(root);
  const level = (id: number): number => (id < 2 ? Number.MAX_SAFE_INTEGER : nodes[id - 2].source);
  return [...new Set(met.map(level))].sort((a, b) => a - b).map((at) => met.filter((id) => level(id) === at));
}

/** `names` and `values` are by source. The path that the values choose is lit. */
export function bddShape(
  bdd: BddDrawing,
  names: readonly string[],
  values: readonly (0 | 1 | undefined)[] = [],
): Sized {
  const levels = levelsOf(bdd);
  const half = Math.max(RADIUS, ...bdd.nodes.map(({ source }) => 3.7 * names[source].length + 5));
  const column = 2 * half + 26;
  const width = Math.max(...levels.map((ids) => ids.length)) * column + 24;
  const places = new Map(
    levels.flatMap((ids, row) =>
      ids.map((id, i) => [id, { x: width / 2 + (i - (ids.length - 1) / 2) * column, y: RADIUS + 2 + row * ROW }]),
    ),
  );
  const lit = new Set<string>();
  for (let id = bdd.root; id >= 2 && values[bdd.nodes[id - 2].source] !== undefined; ) {
    const { source, low, high } = bdd.nodes[id - 2];
    lit.add(`${id} ${values[source]}`);
    id = values[source] ? high : low;
  }
  const edge = (from: number, to: number, value: number): Shape | undefined => {
    const [a, b] = [places.get(from), places.get(to)];
    if (!a || !b) return undefined;
    // An edge that skips a level bows outwards, around the nodes between.
    const side = Math.sign(a.x + b.x - width) || (value ? 1 : -1);
    const bow = b.y - a.y > ROW ? side * (column * 0.9) : 0;
    const d = `M${a.x} ${a.y}Q${(a.x + b.x) / 2 + bow} ${(a.y + b.y) / 2} ${b.x} ${b.y}`;
    return shape('path', { d, class: `edge ${value ? 'high' : 'low'}${lit.has(`${from} ${value}`) ? ' taken' : ''}` });
  };
  const nodes = [...places].map(([id, { x, y }]) => {
    const reach = id < 2 ? RADIUS : half;
    return shape(
      'g',
      { class: bdd.nodes[id - 2]?.twin ? 'node twin' : 'node', transform: `translate(${x} ${y})` },
      shape('rect', { x: -reach, y: -RADIUS, width: 2 * reach, height: 2 * RADIUS, rx: id < 2 ? 2 : RADIUS }),
      text('middle', 0, 0, id < 2 ? `${id}` : names[bdd.nodes[id - 2].source]),
    );
  });
  const edges = bdd.nodes.flatMap(({ low, high }, i) => [edge(i + 2, low, 0), edge(i + 2, high, 1)]);
  return { shape: shape('g', {}, ...edges, ...nodes), width, height: (levels.length - 1) * ROW + 2 * RADIUS + 4 };
}
