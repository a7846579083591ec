import type { ReactNode } from 'react';
import type { Row } from '../../../analyses/cubes/steps.ts';
import { counted } from '../../../base/wording.ts';
import { cubeText } from '../../../solvers/cubes/cube.ts';
import { Formula } from './Formula.tsx';

interface Props {
  readonly name: string;
  readonly variables: readonly string[];
  readonly values: readonly number[];
  readonly rows: readonly Row[];
  /** How many rows have been compared. */
  readonly step: number;
  readonly done: boolean;
  readonly asSums: boolean;
  readonly cyclerOf: (variable: number) => (() => void) | undefined;
}

const MOST_ROWS = 24;
const MOST_CELLS = 3000;
/** Longer names stand on end, and their terms are not spelt out. */
const SHORT_NAME = 3;

const MARKS: Readonly<Record<Row['relation'], string>> = { covers: '⊇ covers', intersects: '∩ meets', disjoint: '∅' };

/** The positions of the rows on show: all of a short table, and of a long one those near this step and the latest that met the input. */
function shownRows(rows: readonly Row[], step: number, most: number): number[] {
  const all = [...rows.keys()];
  if (rows.length <= most) return all;
  const half = most >> 1;
  const near = all.slice(Math.max(0, step + 2 - half)).slice(0, half);
  const telling = all.slice(0, near[0]).filter((i) => rows[i].relation !== 'disjoint');
  return [...telling.slice(-half), ...near];
}

export function CubeTable({ name, variables, values, rows, step, done, asSums, cyclerOf }: Props): ReactNode {
  const shown = shownRows(rows, step, Math.min(MOST_ROWS, Math.max(4, Math.floor(MOST_CELLS / variables.length))));
  const upright = variables.every((variable) => variable.length <= SHORT_NAME);
  const spelt = upright && variables.length <= 6;
  const columns = [...variables.keys()];
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a table that scrolls must be reachable by keyboard
    <div className="cube-table" tabIndex={0}>
      <table aria-label={`Cubes of ${name}`}>
        <thead>
          <tr className={upright ? undefined : 'on-end'}>
            <td />
            {columns.map((column) => (
              <th key={column} scope="col">
                <span>{variables[column]}</span>
              </th>
            ))}
            <th scope="col" className="cube-value">
              <span>{name}</span>
            </th>
            {spelt && <td />}
            <td />
          </tr>
          <tr className="cube-input">
            <th scope="row">in</th>
            {columns.map((column) => {
              const [text, cycle] = ['01X'[values[column]], cyclerOf(column)];
              return (
                <td key={column}>
                  {cycle ? (
                    <button type="button" aria-label={`${variables[column]} is ${text}: change it`} onClick={cycle}>
                      {text}
                    </button>
                  ) : (
                    text
                  )}
                </td>
              );
            })}
            <td className="cube-value" colSpan={spelt ? 3 : 2} />
          </tr>
        </thead>
        <tbody>
          {shown.map((index) => {
            const { cube, value, relation } = rows[index];
            const [symbols, compared] = [cubeText(cube, variables.length), index < step];
            return (
              <tr
                key={index}
                className={index > 0 && rows[index - 1].value !== value ? 'cube-break' : undefined}
                data-relation={compared ? relation : undefined}
                aria-current={!done && index === step - 1 ? 'step' : undefined}
              >
                <th scope="row">{index + 1}</th>
                {columns.map((column) => (
                  <td
                    key={column}
                    className={compared && symbols[column] === `${1 - values[column]}` ? 'clash' : undefined}
                  >
                    {symbols[column].replace('-', '–')}
                  </td>
                ))}
                <td className="cube-value">{value}</td>
                {spelt && (
                  <td className="cube-words">
                    <Formula cube={cube} variables={variables} asSum={asSums} />
                  </td>
                )}
                <td className="cube-words cube-mark">{compared && MARKS[relation]}</td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {shown.length < rows.length && <p className="soft">{counted(rows.length - shown.length, 'row')} not shown.</p>}
    </div>
  );
}
