/** The ways in which panels show results: tables, charts, sets of names and the badge of a class. */
import { useVirtualizer } from '@tanstack/react-virtual';
import { type KeyboardEvent, type ReactNode, useDeferredValue, useMemo, useRef, useState } from 'react';
import { downloadCsv } from '../download.ts';
import './table.css';

export interface Column<Row> {
  readonly title: string;
  /** What is filtered, sorted and exported. */
  readonly value: (row: Row) => string | number;
  /** What is sorted, where the order of `value` would mislead. */
  readonly rank?: (row: Row) => number;
  readonly render?: (row: Row) => ReactNode;
  /** In CSS; columns without one share what is left. */
  readonly width?: string;
  readonly numeric?: boolean;
}

interface Props<Row> {
  /** A plural noun, such as `faults`: the table's name on screen and in its file. */
  readonly name: string;
  /** Both memoised. */
  readonly rows: readonly Row[];
  readonly columns: readonly Column<Row>[];
  readonly onPick?: (row: Row) => void;
  readonly isPicked?: (row: Row) => boolean;
  /** Further controls, beside the filter. */
  readonly children?: ReactNode;
}

const ROW_HEIGHT = 28;

function sorted<Row>(rows: readonly Row[], { value, rank }: Column<Row>, direction: number): Row[] {
  // Padding the digits puts G9 before G10, at a fraction of a collator's cost.
  const natural = (key: string | number): string | number =>
    typeof key === 'number' ? key : key.replace(/\d+/g, (digits) => digits.padStart(9, '0'));
  const keyed = rows.map((row) => ({ row, key: natural((rank ?? value)(row)) }));
  return keyed.sort((a, b) => (a.key < b.key ? -direction : a.key > b.key ? direction : 0)).map(({ row }) => row);
}

/** A table of any length that sorts, filters and exports. It fills the height that its panel has left. */
export function DataTable<Row>({ name, rows, columns, onPick, isPicked, children }: Props<Row>): ReactNode {
  const [filter, setFilter] = useState('');
  const [sort, setSort] = useState<{ column: number; direction: number }>();
  const wanted = useDeferredValue(filter).trim().toLowerCase();
  const shown = useMemo(() => {
    const matches = (row: Row): boolean => columns.some(({ value }) => `${value(row)}`.toLowerCase().includes(wanted));
    const kept = wanted ? rows.filter(matches) : rows;
    return sort && columns[sort.column] ? sorted(kept, columns[sort.column], sort.direction) : kept;
  }, [rows, columns, wanted, sort]);
  const scroller = useRef<HTMLDivElement>(null);
  const virtual = useVirtualizer({
    count: shown.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 6,
  });
  const items = virtual.getVirtualItems();
  const padding = [items[0]?.start ?? 0, virtual.getTotalSize() - (items.at(-1)?.end ?? 0)];
  const onKeyDown = (event: KeyboardEvent<HTMLElement>, row: Row): void => {
    const { currentTarget, key } = event;
    if (key === 'Enter' || key === ' ') onPick?.(row);
    else if (key === 'ArrowDown') (currentTarget.nextElementSibling as HTMLElement | null)?.focus();
    else if (key === 'ArrowUp') (currentTarget.previousElementSibling as HTMLElement | null)?.focus();
    else return;
    event.preventDefault();
  };
  const save = (): Promise<void> =>
    downloadCsv(name.replaceAll(' ', '-'), [
      columns.map(({ title }) => title),
      ...shown.map((row) => columns.map(({ value }) => value(row))),
    ]);
  return (
    <div className="data-table">
      <div className="row">
        <input
          type="search"
          className="grow"
          aria-label={`Filter ${name}`}
          placeholder={rows.length > 1 ? `Filter ${rows.length.toLocaleString('en')} ${name}` : 'Filter'}
          value={filter}
          onChange={(event) => setFilter(event.target.value)}
        />
        {children}
        <button type="button" aria-label={`Save ${name} as CSV`} onClick={save}>
          CSV
        </button>
      </div>
      <div className="data-rows" ref={scroller}>
        <table aria-label={name} aria-rowcount={shown.length + 1}>
          <thead>
            <tr>
              {columns.map(({ title, width, numeric }, column) => {
                const direction = sort?.column === column ? sort.direction : 0;
                return (
                  <th
                    key={title}
                    style={{ width }}
                    className={numeric ? 'numeric' : undefined}
                    aria-sort={direction ? (direction > 0 ? 'ascending' : 'descending') : undefined}
                  >
                    <button
                      type="button"
                      onClick={() => setSort(direction < 0 ? undefined : { column, direction: direction ? -1 : 1 })}
                    >
                      {title}
                    </button>
                  </th>
                );
              })}
            </tr>
          </thead>
          <tbody style={{ '--above': `${padding[0]}px`, '--below': `${padding[1]}px` } as object}>
            {items.map(({ index }) => (
              <tr
                key={index}
                aria-rowindex={index + 2}
                aria-current={isPicked?.(shown[index]) || undefined}
                tabIndex={onPick && (index === virtual.range?.startIndex ? 0 : -1)}
                onClick={() => onPick?.(shown[index])}
                onKeyDown={(event) => onKeyDown(event, shown[index])}
              >
                {columns.map(({ title, value, render, numeric }) => (
                  <td key={title} className={numeric ? 'numeric' : undefined} title={`${value(shown[index])}`}>
                    {(render ?? value)(shown[index])}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
        {shown.length === 0 && <p className="soft">No {name} to show.</p>}
      </div>
    </div>
  );
}
