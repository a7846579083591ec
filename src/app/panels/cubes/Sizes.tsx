import { type ReactNode, useMemo } from 'react';
import type { Sizes as Point } from '../../../analyses/cubes/analyse.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { Checkbox } from '../../kit/controls.tsx';
import { Plot, type Series } from '../../kit/data/charts.tsx';
import { type Column, DataTable } from '../../kit/data/DataTable.tsx';
import { JobStatus } from '../../kit/JobStatus.tsx';
import { useJob } from '../../kit/useJob.ts';

interface Props {
  readonly netlist: Netlist;
  readonly block: boolean;
  readonly random: boolean;
  readonly onRandom: (random: boolean) => void;
}

/** With more outputs than this, the work waits for a click. */
const FEW_OUTPUTS = 32;

const SEED = { seed: 1 };

const bothCovers = ({ onTerms, offTerms }: Point): number | undefined =>
  onTerms === undefined || offTerms === undefined ? undefined : onTerms + offTerms;

const size = (title: string, of: (point: Point) => number | undefined): Column<Point> => ({
  title,
  value: (point) => of(point) ?? 'too many',
  rank: (point) => of(point) ?? Infinity,
  numeric: true,
});

const COLUMNS: readonly Column<Point>[] = [
  { title: 'Output', value: ({ name }) => name },
  size('Primes', ({ primes }) => primes),
  size('|f|', ({ onTerms }) => onTerms),
  size('|¬f|', ({ offTerms }) => offTerms),
  size('|f| + |¬f|', bothCovers),
];

const pointsOf = (all: readonly Point[]): [number, number][] =>
  all.flatMap((point) => {
    const both = bothCovers(point);
    return point.primes === undefined || both === undefined ? [] : [[point.primes, both]];
  });

/** The paper's Figures 4 and 5: the two covers of Algorithm 2 against the complete sum. */
export function Sizes({ netlist, block, random, onRandom }: Props): ReactNode {
  const options = useMemo(() => ({ nets: [...netlist.outputs], block }), [netlist, block]);
  const own = useJob('cubes.measure', netlist, options, netlist.outputs.length <= FEW_OUTPUTS);
  const others = useJob('cubes.measureRandom', netlist, random ? SEED : undefined);
  const [ours, theirs] = [pointsOf(own.chunks), pointsOf(others.chunks)];
  const reach = Math.max(1, ...[...ours, ...theirs].map(([, both]) => both));
  const diagonal = [0, reach].map((both) => [both, both] as const);
  const series: Series[] = [
    { label: 'equal sizes', points: diagonal, colour: 'var(--wire-0)', line: 'dashed' },
    ...(random ? [{ label: 'random functions', points: theirs, colour: 'var(--pex)', line: 'none' } as const] : []),
    { label: 'outputs', points: ours, colour: 'var(--accent)', line: 'none' },
  ];
  return (
    <>
      <p>
        Both exact methods read a whole table. Above the dashed line the primes are the shorter one, and below it the
        covers of f and its complement ¬f.
      </p>
      <div className="cubes-plot">
        <Plot series={series} xLabel="prime implicants" yLabel="|f| + |¬f|" />
      </div>
      <Checkbox label="Add 55 random functions of 10 variables, as in the paper" value={random} onChange={onRandom} />
      <JobStatus job={own.status === 'done' ? others : own} run="Measure the outputs" />
      <DataTable name="outputs" rows={own.chunks} columns={COLUMNS} />
    </>
  );
}
