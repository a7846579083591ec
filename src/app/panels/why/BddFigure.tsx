import type { ReactNode } from 'react';
import type { BddDrawing } from '../../../analyses/unknowns/why/explanation.ts';
import { counted } from '../../../base/wording.ts';

interface Props {
  readonly bdd: BddDrawing;
  /** By source. */
  readonly names: readonly string[];
  /** By source, its what-if pin. The path that the pins choose is lit. */
  readonly values: readonly (0 | 1 | undefined)[];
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

export function BddFigure({ bdd, names, values }: Props): ReactNode {
  const levels = levelsOf(bdd);
  const half = Math.max(RADIUS, 3.7 * Math.max(...names.map((name) => name.length)) + 5);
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
  const edge = (from: number, to: number, value: number): ReactNode => {
    const [a, b] = [places.get(from), places.get(to)];
    if (!a || !b) return null;
    // An edge that skips a level bows outwards, around the nodes between.
    const side = Math.sign(a.x + b.x - width) || (value ? 1 : -1);
    const bow = b.y - a.y > ROW ? side * (column * 0.9) : 0;
    const d = `M${a.x} ${a.y}Q${(a.x + b.x) / 2 + bow} ${(a.y + b.y) / 2} ${b.x} ${b.y}`;
    const key = `${from} ${value}`;
    return <path key={key} d={d} className={`${value ? 'high' : 'low'} ${lit.has(key) ? 'taken' : ''}`} />;
  };
  const height = (levels.length - 1) * ROW + 2 * RADIUS + 4;
  const label = bdd.root < 2 ? `The constant ${bdd.root}` : `A BDD of ${counted(bdd.nodes.length, 'node')}`;
  return (
    <>
      <svg className="bdd" viewBox={`0 0 ${width} ${height}`} width={width} role="img" aria-label={label}>
        {bdd.nodes.flatMap(({ low, high }, i) => [edge(i + 2, low, 0), edge(i + 2, high, 1)])}
        {[...places].map(([id, { x, y }]) => {
          const reach = id < 2 ? RADIUS : half;
          return (
            <g key={id} transform={`translate(${x} ${y})`}>
              <rect x={-reach} y={-RADIUS} width={2 * reach} height={2 * RADIUS} rx={id < 2 ? 2 : RADIUS} />
              <text y={4}>{id < 2 ? id : names[bdd.nodes[id - 2].source]}</text>
            </g>
          );
        })}
      </svg>
      <p className="soft">{bdd.root < 2 ? 'No unknown is left in it.' : 'Dashed is 0, solid is 1.'}</p>
    </>
  );
}
