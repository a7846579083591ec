/** Expected values in the page: a row of ticks among the waveforms, and a line below them that says what it means. */
import { type ReactNode, useEffect, useMemo } from 'react';
import { create } from 'zustand';
import type { OpenRow } from '../../analyses/check/check.ts';
import type { Outcome } from '../../analyses/check/outcomes.ts';
import { describeSummary } from '../../analyses/check/wording.ts';
import { describeProblem } from '../../base/errors.ts';
import { times } from '../../base/times.ts';
import { hasState } from '../../document/stimulus.ts';
import { Shortened } from '../kit/Shortened.tsx';
import { useJob } from '../kit/useJob.ts';
import { ENGINE_WORDS } from '../state/derived/engines.ts';
import { sequenceIndexOf, sequenceOf, useFrame, useNetlist, useTests } from '../state/derived/scene.ts';
import { selectNet, showFrame, showTest } from '../state/document/actions.ts';
import { type State, useStore } from '../state/store.ts';
import type { Scene } from '../state/types.ts';
import { StartAtZero } from './DrawingNote.tsx';
import './check.css';

const SIGNS: Record<Outcome, string> = { passed: '✓', failed: '✗', unknown: '?' };

/** The rows that do not surely pass, by test and frame, once they are known. */
const useOpenRows = create<{ rows?: ReadonlyMap<string, OpenRow> }>(() => ({}));

/** The index among the document's tests at which the sequence on show starts. */
function firstTestOf(state: State): number {
  const index = sequenceIndexOf(state);
  if (state.netlist && hasState(state.netlist)) return index;
  return state.document.stimulus.sequences.slice(0, index).reduce((count, { frames }) => count + frames.length, 0);
}

/** Says how a frame of the sequence on show fares. It says nothing of one that expects nothing, or before it is known. */
function useVerdicts(): (frame: number) => { outcome: Outcome; text: string; open?: OpenRow } | undefined {
  const { rows } = useOpenRows();
  const sequential = hasState(useNetlist());
  const first = useStore(firstTestOf);
  const expected = useStore((state) => sequenceOf(state).expected);
  return (frame) => {
    if (!rows || !expected?.frames[frame]) return undefined;
    const open = rows.get(sequential ? `${first} ${frame}` : `${first + frame} 0`);
    if (!open) return { outcome: 'passed', text: 'The outputs are as expected.' };
    return { outcome: open.outcome, text: `Row ${open.row + 1} ${open.reason}.`, open };
  };
}

export function Ticks({ scene: { first, count } }: { readonly scene: Scene }): ReactNode {
  const verdictOf = useVerdicts();
  const frame = useFrame();
  return (
    <div className="wave ticks">
      <span className="wave-name">expected</span>
      {times(count, (column) => {
        const at = first + column;
        const verdict = verdictOf(at);
        if (!verdict) return <span key={at} aria-current={at === frame || undefined} />;
        return (
          <button
            key={at}
            type="button"
            tabIndex={-1}
            data-outcome={verdict.outcome}
            aria-current={at === frame || undefined}
            aria-label={`Frame ${at + 1}: ${verdict.text}`}
            title={verdict.text}
            onClick={() => (verdict.open ? selectNet(verdict.open.misses[0].net, at) : showFrame(at))}
          >
            {SIGNS[verdict.outcome]}
          </button>
        );
      })}
    </div>
  );
}

export function CheckLine(): ReactNode {
  const netlist = useNetlist();
  const tests = useTests();
  const engine = useStore((state) => state.document.settings.engine);
  const { result, problem } = useJob(
    'check.check',
    netlist,
    useMemo(() => ({ tests, engine }), [tests, engine]),
  );
  useEffect(() => {
    useOpenRows.setState({ rows: result && new Map(result.open.map((row) => [`${row.test} ${row.frame}`, row])) });
    return () => useOpenRows.setState({ rows: undefined });
  }, [result]);
  const frame = useFrame();
  const first = useStore(firstTestOf);
  const here = useVerdicts()(frame)?.open;
  if (problem)
    return (
      <p className="check-line" role="status">
        <b data-outcome="failed"></b>
        <span aria-hidden>{SIGNS.failed}</span> <Shortened text={describeProblem(problem)} />
      </p>
    );
  if (!result) return <p className="check-line">Checking the expected values…</p>;
  const { summary, open } = result;
  const outcome = summary.failed > 0 ? 'failed' : summary.unknown > 0 || summary.rows === 0 ? 'unknown' : 'passed';
  const [test, at] = hasState(netlist) ? [first, frame] : [first + frame, 0];
  const worst = open.filter((row) => row.outcome === outcome);
  const next = worst.find((row) => row.test > test || (row.test === test && row.frame > at)) ?? worst[0];
  const told = here ?? next;
  const showNext = (): void => {
    showTest(next.test, next.frame);
    selectNet(next.misses[0].net);
  };
  return (
    <div className="check-line">
      <p role="status">
        <b data-outcome={outcome}>
          <span aria-hidden>{SIGNS[outcome]}</span> {describeSummary(summary)}
        </b>{' '}
        {told && <Shortened text={`Row ${told.row + 1} ${told.reason}.`} />}
        {engine !== 'exact' && `That is what the ${ENGINE_WORDS[engine][0]} engine shows. `}
      </p>
      {next && next !== here && (
        <button type="button" className="link" onClick={showNext}>
          {here ? 'Next' : 'Show it'}
        </button>
      )}
      {!netlist.drawing && <StartAtZero offered={summary.unknown > 0} />}
    </div>
  );
}
