import { Fragment, type ReactNode, useState } from 'react';
import type { Assignment, Explanation } from '../../../analyses/unknowns/why/explanation.ts';
import { groupedSources } from '../../../analyses/unknowns/why/groups.ts';
import { NetClass } from '../../../logic/values/classes.ts';
import { downloadCsv } from '../../kit/download.ts';
import { Term } from '../../kit/Prose.tsx';
import type { PlacedTest } from '../../state/types.ts';
import { BddFigure } from './BddFigure.tsx';
import { usePins } from './pins.ts';

interface Props {
  readonly shown: PlacedTest;
  readonly explanation: Explanation;
}

const DIFFERING = 'Two assignments that differ';
/** More rows than this are shown on request. */
const FIRST_ROWS = 6;
/** Longer headings stand upright, or they would push the result out of sight. */
const HEADING_CHARACTERS = 36;

interface HeadingProps {
  readonly title: string;
  /** The net's. */
  readonly name: string;
  readonly explanation: Explanation;
  readonly rows: readonly Assignment[];
}

function Heading({ title, name, explanation, rows }: HeadingProps): ReactNode {
  const save = (): Promise<void> =>
    downloadCsv('why', [
      [...explanation.sources.map((source) => source.name), name],
      ...rows.map(({ values, result }) => [...values, result]),
    ]);
  return (
    <figcaption className="row">
      <h3>{title}</h3>
      <button type="button" className="link soft" aria-label={`Save ${title.toLowerCase()} as CSV`} onClick={save}>
        CSV
      </button>
    </figcaption>
  );
}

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
  return (
    <figure className={crowded ? 'assignments crowded' : 'assignments'}>
      <Heading {...{ title, name, explanation, rows }} />
      <div>
        <table className="plain mono">
          <thead>
            <tr>
              {sources.map((source) => (
                <th key={source.unknown} title={source.description}>
                  <span>{source.name}</span>
                </th>
              ))}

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
                {unknowns.map((unknown, i) => (
                  <td key={unknown}>{values[i]}</td>
                ))}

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

/** A bus's bits, which may wrap between bytes. The first source is marked, for the assignments differ in that alone. */
function Bits({
  members,
  values,
}: {
  readonly members: readonly number[];
  readonly values: Assignment['values'];
}): ReactNode {
  return members.map((member, place) => (
    <Fragment key={member}>
      {(members.length - place) % 8 === 0 && <wbr />}
      {member === 0 ? <mark>{values[member]}</mark> : values[member]}
    </Fragment>
  ));
}

/** Two assignments of many sources, side by side, with a row for each bus. */
function AssignmentColumns({ shown, explanation, rows }: Props & { rows: readonly Assignment[] }): ReactNode {
  const { sources, net } = explanation;
  const name = shown.netlist.names[net];
  const pins = usePins(shown);
  const groups = groupedSources(sources);
  const [most, setMost] = useState(FIRST_ROWS);
  const unknowns = sources.map(({ unknown }) => unknown);
  return (
    <figure className="assignments upright">
      <Heading title={DIFFERING} {...{ name, explanation, rows }} />
      <div>
        <table className="plain mono">
          <tbody>
            {groups.slice(0, most).map((group) => (
              <tr key={group.name}>
                <th scope="row">{group.name}</th>
                {rows.map(({ values, result }) => (
                  <td key={result}>
                    <Bits members={group.members} values={values} />
                  </td>
                ))}
              </tr>
            ))}
            {groups.length > most && (
              <tr>
                <td colSpan={3}>
                  <button type="button" className="link soft" onClick={() => setMost(4 * most)}>
                    {(groups.length - most).toLocaleString('en')} more
                  </button>
                </td>
              </tr>
            )}
            <tr>
              <th scope="row" className="result">
                {name}
              </th>
              {rows.map(({ values, result }) => (
                <td key={result} className="result">
                  {result}{' '}
                  <button type="button" className="link" onClick={() => pins.set(unknowns, values)}>
                    try
                  </button>
                </td>
              ))}
            </tr>
          </tbody>
        </table>
      </div>
    </figure>
  );
}

/** What proves a verdict: two assignments that disagree and, with few sources, the truth table and the BDD. */
export default function Evidence({ shown, explanation }: Props): ReactNode {
  const { sources, assignments, truthTable, bdd } = explanation;
  const pins = usePins(shown);
  if (sources.length === 0) return null;
  const bit = (row: number, source: number): 0 | 1 => ((row >> (sources.length - 1 - source)) & 1 ? 1 : 0);
  const table = truthTable?.map((result, row) => ({ result, values: sources.map((_, source) => bit(row, source)) }));
  return (
    <div className="evidence">
      {assignments &&
        sources.length > 1 &&
        (table ? (
          <AssignmentTable {...{ shown, explanation }} title={DIFFERING} rows={assignments} />
        ) : (
          <AssignmentColumns {...{ shown, explanation }} rows={assignments} />
        ))}
      {table && <AssignmentTable {...{ shown, explanation }} title="Truth table" rows={table} />}
      {bdd && (
        <figure>
          <figcaption>
            <h3>
              {/* Where the engine has cut its own BDD, or builds none, this is not the one on the wire. */}
              {explanation.engineClass === NetClass.Pex ? 'Its exact, uncut' : 'Its'} <Term term="BDD" />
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
