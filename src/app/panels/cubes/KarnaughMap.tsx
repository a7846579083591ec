import type { ReactNode } from 'react';
import type { Row } from '../../../analyses/cubes/steps.ts';
import { type Cube, cubeText, parseCube } from '../../../solvers/cubes/cube.ts';
import { algorithm1, type Form } from '../../../solvers/cubes/implication.ts';

export const MAP_VARIABLES = 6;

/** With more rows than this, those that are disjoint from the input get no loop. */
const MOST_LOOPS = 8;

const CELL = 30;

interface Props {
  readonly variables: readonly string[];
  readonly form: Form;
  readonly input: Cube;
  /** Those compared so far. */
  readonly rows: readonly Row[];
  readonly done: boolean;
  readonly missing?: Cube;
}

/** The labels along an axis of `count` variables. */
const grayCodes = (count: number): string[] =>
  Array.from({ length: 2 ** count }, (_, i) => (count === 0 ? '' : (i ^ (i >> 1)).toString(2).padStart(count, '0')));

/** The stretches of an axis that agree with `symbols`, in cells. One that goes on at the far edge runs off the map. */
function spans(codes: readonly string[], symbols: string): [from: number, to: number][] {
  const inside = codes.map((code) => [...code].every((bit, i) => symbols[i] === '-' || symbols[i] === bit));
  const wraps = inside[0] && inside[inside.length - 1] && inside.includes(false);
  return [...inside.keys()]
    .filter((from) => inside[from] && !inside[from - 1])
    .map((from) => {
      const to = [...inside, false].indexOf(false, from);
      return [wraps && from === 0 ? -1 : from, wraps && to === inside.length ? to + 1 : to];
    });
}

export function KarnaughMap({ variables, form, input, rows, done, missing }: Props): ReactNode {
  const split = variables.length >> 1;
  const [down, across] = [grayCodes(split), grayCodes(variables.length - split)];
  const [width, height] = [CELL * across.length, CELL * down.length];
  const [left, top] = [split === 0 ? 2 : 20 + 8 * split, 32];
  const loop = (cube: Cube, className: string, inset: number, key?: number): ReactNode => {
    const symbols = cubeText(cube, variables.length);
    return (
      <g key={key} className={className}>
        {spans(down, symbols.slice(0, split)).flatMap(([y, bottom]) =>
          spans(across, symbols.slice(split)).map(([x, right]) => (
            <rect
              key={`${x} ${y}`}
              x={CELL * x + inset}
              y={CELL * y + inset}
              width={CELL * (right - x) - 2 * inset}
              height={CELL * (bottom - y) - 2 * inset}
              rx={inset && 9}
            />
          )),
        )}
      </g>
    );
  };
  const isCurrent = (index: number): boolean => !done && index === rows.length - 1;
  const axisName = (names: readonly string[]): string =>
    names.join(names.every(({ length }) => length === 1) ? '' : ' ');
  return (
    <figure className="karnaugh">
      <svg
        width={`${(left + width + 2) / 16}rem`}
        viewBox={`${-left} ${-top} ${left + width + 2} ${top + height + 2}`}
        role="img"
        aria-label="Karnaugh map of the table, with the input cube shaded"
      >
        <text x={width / 2} y={-21} className="axis">
          {axisName(variables.slice(split))}
        </text>
        <text transform={`translate(${9 - left} ${height / 2}) rotate(-90)`} className="axis">
          {axisName(variables.slice(0, split))}
        </text>
        {across.map((code, x) => (
          <text key={code} x={CELL * (x + 0.5)} y={-7} className="code">
            {code}
          </text>
        ))}
        {down.map((code, y) => (
          <text key={code} x={-3 - 4 * split} y={CELL * (y + 0.5)} className="code">
            {code}
          </text>
        ))}
        <svg width={width} height={height} aria-hidden="true">
          {loop(input, 'input', 0)}
          {down.flatMap((row, y) =>
            across.map((column, x) => {
              const value = algorithm1(form, parseCube(row + column));
              return (
                <g key={row + column} className={value ? 'one' : 'zero'}>
                  <rect x={CELL * x} y={CELL * y} width={CELL} height={CELL} />
                  <text x={CELL * (x + 0.5)} y={CELL * (y + 0.5)}>
                    {value}
                  </text>
                </g>
              );
            }),
          )}
          {rows.map(
            ({ cube, relation }, index) =>
              (relation !== 'disjoint' || rows.length <= MOST_LOOPS || isCurrent(index)) &&
              loop(cube, `loop ${relation}${isCurrent(index) ? ' current' : ''}`, 4 + (index % 3), index),
          )}
          {missing && loop(missing, 'loop missing', 1.5)}
        </svg>
      </svg>
      <figcaption className="soft">
        <i /> input
        {missing && (
          <span>
            <i className="missing" /> missing term
          </span>
        )}
      </figcaption>
    </figure>
  );
}
