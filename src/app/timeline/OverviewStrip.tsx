import { type MouseEvent, type ReactNode, useMemo } from 'react';
import { Seen } from '../../analyses/triage/report.ts';
import { type Overview, runFrameOf, showRunFrame } from '../state/derived/overview.ts';
import { useStore } from '../state/store.ts';
import './overview.css';

/** The strip is cut into at most so many columns, each showing all that its frames hold. */
const COLUMNS = 600;

/** Each kind has a row of its own, so colour does not work alone. */
const ROWS = [
  { bit: Seen.Undecided, kind: 'pex', y: 1 },
  { bit: Seen.Real, kind: 'rex', y: 1 },
  { bit: Seen.False, kind: 'fex', y: 11 },
];

function pathOf(seen: Uint8Array, bit: number, y: number): string {
  const step = Math.ceil(seen.length / COLUMNS);
  const bars: [number, number][] = [];
  for (let first = 0; first < seen.length; first += step) {
    if (!seen.subarray(first, first + step).some((kinds) => kinds & bit)) continue;
    const last = bars.at(-1);
    if (last?.[1] === first) last[1] += step;
    else bars.push([first, first + step]);
  }
  return bars.map(([from, to]) => `M${from} ${y}H${to}v8H${from}z`).join('');
}

/** The next frame in which a stretch of this kind begins. After the last comes the first again. */
function nextStart(seen: Uint8Array, bit: number, frame: number): number {
  const begins = (kinds: number, at: number): boolean => (kinds & bit & ~seen[at - 1]) !== 0;
  const later = seen.findIndex((kinds, at) => at > frame && begins(kinds, at));
  return later < 0 ? seen.findIndex(begins) : later;
}

/** Real and false X's on the watched nets, over the whole run. */
export default function OverviewStrip({ overview: { run, seen } }: { readonly overview: Overview }): ReactNode {
  const frame = useStore(runFrameOf);
  const paths = useMemo(() => ROWS.map(({ bit, y }) => pathOf(seen, bit, y)), [seen]);
  const jump = (bit: number, kind: string, words: string): ReactNode => (
    <button
      type="button"
      className={`quiet ${kind}`}
      disabled={paths[ROWS.findIndex((row) => row.bit === bit)] === ''}
      onClick={() => showRunFrame(run, nextStart(seen, bit, frame))}
    >
      Next {words} X
    </button>
  );
  const pick = ({ currentTarget, clientX }: MouseEvent): void => {
    const { left, width } = currentTarget.getBoundingClientRect();
    showRunFrame(run, Math.max(0, Math.min(seen.length - 1, Math.floor(((clientX - left) / width) * seen.length))));
  };
  return (
    <div className="overview" data-overview="">
      {/* biome-ignore lint/a11y/useKeyWithClickEvents: the buttons beside it and the slider above do the same by keyboard */}
      <svg viewBox={`0 0 ${seen.length} 20`} preserveAspectRatio="none" role="img" onClick={pick}>
        <title>The watched X's over the whole run: real ones above, false ones below</title>
        {ROWS.map(({ kind }, i) => (
          <path key={kind} className={kind} d={paths[i]} />
        ))}
        <path className="cursor" d={`M${frame + 0.5} 0v20`} />
      </svg>
      {jump(Seen.Real, 'rex', 'real')}
      {jump(Seen.False, 'fex', 'false')}
    </div>
  );
}
