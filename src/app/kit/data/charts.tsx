import { type ScaleLinear, scaleLinear } from 'd3-scale';
import type { ReactNode } from 'react';
import './charts.css';

export interface BarSegment {
  readonly label: string;
  readonly value: number;
  /** In CSS, such as `var(--fex)`. */
  readonly colour: string;
}

/** Parts of a whole in one bar, with a key that gives each part's number. */
export function StackedBar({
  parts,
  total,
}: {
  readonly parts: readonly BarSegment[];
  readonly total: number;
}): ReactNode {
  return (
    <div className="chart">
      <div className="stacked-bar" aria-hidden>
        {parts.map(({ label, value, colour }) => (
          <span key={label} title={label} style={{ width: `${(100 * value) / (total || 1)}%`, background: colour }} />
        ))}
      </div>
      <ul className="chart-key">
        {parts.map(({ label, value, colour }) => (
          <li key={label}>
            <i style={{ background: colour }} />
            {label} <b>{value.toLocaleString('en')}</b>
          </li>
        ))}
      </ul>
    </div>
  );
}

export interface Bin {
  readonly label: string;
  readonly count: number;
  readonly colour?: string;
}

interface HistogramProps {
  readonly label: string;
  readonly bins: readonly Bin[];
  readonly picked?: number;
  /** A second click on the picked bin gives `undefined`. */
  readonly onPick?: (bin: number | undefined) => void;
}

export function Histogram({ label, bins, picked, onPick }: HistogramProps): ReactNode {
  const most = Math.max(1, ...bins.map(({ count }) => count));
  return (
    <fieldset className="histogram" aria-label={label}>
      {bins.map((bin, index) => (
        <button
          key={bin.label}
          type="button"
          aria-label={`${bin.label}: ${bin.count}`}
          aria-pressed={picked === index}
          disabled={!onPick}
          onClick={() => onPick?.(picked === index ? undefined : index)}
        >
          <b>{bin.count > 0 && bin.count.toLocaleString('en')}</b>
          <i style={{ height: `${(64 * bin.count) / most}px`, background: bin.colour }} />
          <span>{bin.label}</span>
        </button>
      ))}
    </fieldset>
  );
}

export interface Series {
  readonly label: string;
  readonly points: readonly (readonly [x: number, y: number])[];
  readonly colour: string;
  /** Solid by default. Give each series its own, for colour never works alone. */
  readonly line?: 'dashed' | 'none';
}

interface PlotProps {
  readonly series: readonly Series[];
  readonly xLabel: string;
  readonly yLabel: string;
  /** By default the axes span the points. */
  readonly yRange?: readonly [number, number];
  /** A place on the x axis that stands out, such as the frame on show. */
  readonly marked?: number;
}

const [WIDTH, HEIGHT, LEFT, BOTTOM, MARGIN] = [380, 190, 48, 36, 10];

function axis(values: readonly number[], from: number, to: number): ScaleLinear<number, number> {
  const [least, most] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [0, 1];
  return scaleLinear(least < most ? [least, most] : [Math.min(0, least), most + 1], [from, to]).nice(4);
}

/** Lines or scattered points, over whole numbers on the x axis. */
export function Plot({ series, xLabel, yLabel, yRange, marked }: PlotProps): ReactNode {
  const all = series.flatMap(({ points }) => points);
  const along = (coordinate: number): number[] => all.map((point) => point[coordinate]);
  const x = axis(along(0), LEFT + MARGIN, WIDTH - 2 * MARGIN);
  const y = axis(yRange ?? along(1), HEIGHT - BOTTOM, MARGIN);
  const described = series.map(({ label, points }) => `${label}: ${points.slice(0, 12).join('; ')}`).join('. ');
  return (
    <div className="chart">
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={`${yLabel} against ${xLabel}. ${described}`}>
        {marked !== undefined && (
          <rect x={x(marked) - 8} width={16} height={HEIGHT - BOTTOM} fill="var(--accent-soft)" />
        )}
        {y.ticks(4).map((tick) => (
          <g key={tick} transform={`translate(0 ${y(tick)})`}>
            <line x1={LEFT} x2={WIDTH} />
            <text x={LEFT - 5} y={4} textAnchor="end">
              {tick}
            </text>
          </g>
        ))}
        {x
          .ticks(6)
          .filter(Number.isInteger)
          .map((tick) => (
            <text key={tick} x={x(tick)} y={HEIGHT - BOTTOM + 15} textAnchor="middle">
              {tick}
            </text>
          ))}
        <text x={(LEFT + WIDTH) / 2} y={HEIGHT - 4} textAnchor="middle">
          {xLabel}
        </text>
        <text transform={`translate(11 ${(HEIGHT - BOTTOM) / 2}) rotate(-90)`} textAnchor="middle">
          {yLabel}
        </text>
        {series.map(({ label, points, colour, line }) => (
          <g key={label} style={{ color: colour }}>
            {line !== 'none' && <polyline className={line} points={points.map(([a, b]) => [x(a), y(b)]).join(' ')} />}
            <path className="dots" d={points.map(([a, b]) => `M${x(a)} ${y(b)}h0`).join('')} />
          </g>
        ))}
      </svg>
      <ul className="chart-key">
        {series.map(({ label, colour, line }) => (
          <li key={label}>
            <i className={line ?? 'solid'} style={{ color: colour }} />
            {label}
          </li>
        ))}
      </ul>
    </div>
  );
}
