import type { ReactNode } from 'react';
import type { Assignment, Explanation } from '../../../analyses/unknowns/why/explanation.ts';
import { downloadCsv } from '../../kit/download.ts';
import { Term } from '../../kit/Prose.tsx';
import type { PlacedTest } from '../../state/types.ts';
import { BddFigure } from './BddFigure.tsx';
import { usePins } from './pins.ts';

interface Props {
  readonly shown: PlacedTest;
  readonly explanation: Explanation;
}

/** More columns than this are in the exported table only. */
const COLUMNS = 24;
/** Longer headings stand upright, or they would push the result out of sight. */
const HEADING_CHARACTERS = 36;

function AssignmentTable({
  shown,
  explanation,
  title,
  rows,
}: Props & { title: string; rows: readonly Assignment[] }): ReactNode {
  const { sources, net } = explanation;
  const name = shown.netlist.names[net];
  const pins = usePins(shown);
  const unknowns = sources.map(({ unknown }) => unknown);
  const crowded = sources.reduce((length, source) => length + source.name.length, name.length) > HEADING_CHARACTERS;
  const save = (): Promise<void> =>
    downloadCsv('why', [
      [...sources.map((source) => source.name), name],
      ...rows.map(({ values, result }) => [...values, result]),
    ]);
  return (
    <figure className={crowded ? 'assignments crowded' : 'assignments'}>
      <figcaption className="row">
        <h3>{title}</h3>
        <button type="button" className="link soft" aria-label={`Save ${title.toLowerCase()} as CSV`} onClick={save}>
          CSV
        </button>
      </figcaption>
      <div>
        <table className="plain mono">
          <thead>
            <tr>
              {sources.slice(0, COLUMNS).map((source) => (
                <th key={source.unknown} title={source.description}>
                  <span>{source.name}</span>
                </th>
              ))}
              {sources.length > COLUMNS && <th>…</th>}
              <th className="result">
                <span>{name}</span>
              </th>
              <td />
            </tr>
          </thead>
          <tbody>
            {rows.map(({ values, result }) => (
              <tr
                key={values.join('')}
                aria-current={values.every((value, i) => pins.valueOf(unknowns[i]) === value) || undefined}
              >
                {unknowns.slice(0, COLUMNS).map((unknown, i) => (
                  <td key={unknown}>{values[i]}</td>
                ))}
                {sources.length > COLUMNS && <td>…</td>}
                <td className="result">{result}</td>
                <td>
                  <button type="button" className="link" onClick={() => pins.set(unknowns, values)}>
                    try
                  </button>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </figure>
  );
}

/** What proves a verdict: two assignments that disagree and, with few sources, the truth table and the BDD. */
export function Evidence({ shown, explanation }: Props): ReactNode {
  const { sources, assignments, truthTable, bdd } = explanation;
  const pins = usePins(shown);
  if (sources.length === 0) return null;
  const bit = (row: number, source: number): 0 | 1 => ((row >> (sources.length - 1 - source)) & 1 ? 1 : 0);
  const table = truthTable?.map((result, row) => ({ result, values: sources.map((_, source) => bit(row, source)) }));
  return (
    <div className="evidence">
      {assignments && sources.length > 1 && (
        <AssignmentTable {...{ shown, explanation }} title="Two assignments that differ" rows={assignments} />
      )}
      {table && <AssignmentTable {...{ shown, explanation }} title="Truth table" rows={table} />}
      {bdd && (
        <figure>
          <figcaption>
            <h3>
              Its <Term term="BDD" />
            </h3>
          </figcaption>
          <BddFigure
            bdd={bdd}
            names={sources.map(({ name }) => name)}
            values={sources.map(({ unknown }) => pins.valueOf(unknown))}
          />
        </figure>
      )}
    </div>
  );
}
