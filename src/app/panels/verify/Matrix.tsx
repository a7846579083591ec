import { type ReactNode, useMemo } from 'react';
import type { PointResult, Verification } from '../../../analyses/verify/results.ts';
import { downloadCsv } from '../../kit/download.ts';

interface Props {
  readonly found: Verification;
  readonly onPick: (point: PointResult, source: string) => void;
}

/** What is drawn; the CSV has it all. */
const MOST = { points: 50, sources: 20 };

const SIGNS = { dangerous: '●', 'false alarm': '○', undecided: '?' } as const;
type Relation = keyof typeof SIGNS;

function relationsOf({ exact, ternary }: PointResult): Map<string, Relation> {
  const all = (names: readonly string[] = [], relation: Relation): [string, Relation][] =>
    names.map((name) => [name, relation]);
  return new Map([
    ...all(ternary?.sources, exact?.verdict === 'explored' ? 'undecided' : 'false alarm'),
    ...all(exact?.undecidedSources, 'undecided'),
    ...all(exact?.sources, 'dangerous'),
  ]);
}

/** Sources against points. */
export function Matrix({ found, onPick }: Props): ReactNode {
  const { rows, sources } = useMemo(() => {
    const all = found.points.map((point) => ({ point, relations: relationsOf(point) }));
    const blamed = new Set(all.flatMap(({ relations }) => [...relations.keys()]));
    const names = found.sources.filter(({ waived }) => !waived).map(({ name }) => name);
    return {
      rows: all.sort((a, b) => Number(b.relations.size > 0) - Number(a.relations.size > 0)),
      sources: names.sort((a, b) => Number(blamed.has(b)) - Number(blamed.has(a))),
    };
  }, [found]);
  if (sources.length === 0) return <p className="soft">No source is unknown.</p>;
  const shown = sources.slice(0, MOST.sources);
  const save = (): Promise<void> =>
    downloadCsv('matrix', [
      ['point', ...sources],
      ...rows.map(({ point, relations }) => [point.name, ...sources.map((name) => relations.get(name) ?? '')]),
    ]);
  return (
    <>
      <div className="source-matrix">
        <table aria-label="Sources against points" data-wide={shown.length > 5 || undefined}>
          <thead>
            <tr>
              <td />
              {shown.map((name) => (
                <th key={name} scope="col" title={name}>
                  <code>{name}</code>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, MOST.points).map(({ point, relations }) => (
              <tr key={point.node}>
                <th scope="row" title={point.name}>
                  <code>{point.name}</code>
                </th>
                {shown.map((name) => {
                  const relation = relations.get(name);
                  return (
                    <td key={name}>
                      {relation && (
                        <button
                          type="button"
                          className="quiet"
                          data-relation={relation}
                          aria-label={`${name} to ${point.name}: ${relation}`}
                          onClick={() => onPick(point, name)}
                        >
                          {SIGNS[relation]}
                        </button>
                      )}
                    </td>
                  );
                })}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div className="row">
        <p className="soft grow">
          ● dangerous, ○ false alarm, ? undecided. Click one for its counterexample.
          {(rows.length > MOST.points || sources.length > MOST.sources) &&
            ` Up to ${MOST.points} points and ${MOST.sources} sources are drawn; the CSV has all.`}
        </p>
        <button type="button" aria-label="Save the matrix as CSV" onClick={save}>
          CSV
        </button>
      </div>
    </>
  );
}
