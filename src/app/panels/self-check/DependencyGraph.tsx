import type { ReactNode } from 'react';
import type { Synthesis } from '../../../analyses/self-check/parity/synthesise.ts';
import { counted } from '../../../base/wording.ts';

const [WIDTH, MOST_NAMED, MOST_NUMBERED, MOST_DRAWN] = [380, 32, 40, 300];

/** Hues a golden angle apart. The group's number is written as well. */
export const colourOf = (group: number): string => `oklch(0.8 0.13 ${(70 + 137.5 * group) % 360})`;

/** The outputs on a ring, group by group. An output that is in several has the colour of the first. */
export function DependencyGraph({ result: { outputs, edges, groups } }: { readonly result: Synthesis }): ReactNode {
  const count = outputs.length;
  if (count > MOST_DRAWN) return <p className="soft">The dependency graph has too many outputs to draw.</p>;
  const groupOf = outputs.map((_, output) => groups.findIndex((group) => group.includes(output)));
  const order = [...outputs.keys()].sort((a, b) => groupOf[a] - groupOf[b]);
  const radius = count <= 8 ? 55 : 110;
  const height = 2 * radius + (count <= 8 ? 50 : 70);
  const dot = Math.min(11, (0.95 * Math.PI * radius) / count);
  const at = (output: number, beyond = 0): [number, number] => {
    const angle = (2 * Math.PI * order.indexOf(output)) / count;
    return [(Math.max(radius, 100) + beyond) * Math.sin(angle), -(radius + beyond) * Math.cos(angle)];
  };
  const lines = (within: boolean): string =>
    edges.flatMap(([a, b]) => ((groupOf[a] === groupOf[b]) === within ? `M${at(a)}L${at(b)}` : [])).join('');
  const label = `Dependency graph: ${counted(count, 'output')}, ${counted(edges.length, 'pair')} sharing logic`;
  return (
    <svg
      className="dependency-graph"
      viewBox={`${-WIDTH / 2} ${-height / 2 - 4} ${WIDTH} ${height}`}
      role="img"
      aria-label={label}
    >
      <path d={lines(false)} strokeWidth={edges.length > 60 ? 0.3 : 1.2} />
      <path d={lines(true)} strokeWidth={edges.length > 60 ? 0.5 : 1.8} className="within" />
      {order.map((output) => {
        const [[x, y], [nameX, nameY]] = [at(output), at(output, dot + 7)];
        return (
          <g key={outputs[output]}>
            <title>{`${outputs[output]}: group ${groupOf[output] + 1}`}</title>
            <circle cx={x} cy={y} r={dot} fill={colourOf(groupOf[output])} />
            {count <= MOST_NUMBERED && (
              <text x={x} y={y} className="number" textAnchor="middle">
                {groupOf[output] + 1}
              </text>
            )}
            {count <= MOST_NAMED && (
              <text x={nameX} y={nameY} textAnchor={Math.abs(x) < 30 ? 'middle' : x > 0 ? 'start' : 'end'}>
                {outputs[output].length > 7 ? `…${outputs[output].slice(-6)}` : outputs[output]}
              </text>
            )}
          </g>
        );
      })}
    </svg>
  );
}
