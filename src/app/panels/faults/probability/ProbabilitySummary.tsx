import { type ReactNode, useMemo } from 'react';
import { Status } from '../../../../analyses/faults/findings.ts';
import type { Chance, FaultCounts } from '../../../../analyses/probability/probability.ts';
import { percentText, summarize } from '../../../../analyses/probability/summary.ts';
import { counted, listed } from '../../../../base/wording.ts';
import { Folded, NumberField, Segmented } from '../../../kit/controls.tsx';
import { Histogram } from '../../../kit/data/charts.tsx';
import { JobStatus } from '../../../kit/JobStatus.tsx';
import { type Coverage, countOf, rungName } from '../coverage.ts';
import { BIN_LABELS, binOf } from './bins.ts';
import { useProbabilitySettings } from './settings.ts';
import type { StreamedProbabilities } from './use-probabilities.ts';
import './probability.css';

interface Picking {
  /** The bin that filters the table; see `binOf`. */
  readonly bin?: number;
  readonly onBin: (bin: number | undefined) => void;
}

/** How likely the possibly detected faults are to be detected, and what that does to coverage. */
export function ProbabilitySummary({
  probabilities: { job, counts, byFault },
  coverage,
  ...picking
}: Picking & { readonly probabilities: StreamedProbabilities; readonly coverage: Coverage }): ReactNode {
  const chances = useMemo(() => [...byFault.values()], [byFault]);
  return (
    <section className="stack" aria-label="Detection probability" data-probabilities={byFault.size}>
      {counts?.possiblyDetected === 0 && (
        <p className="soft">
          No fault is left possibly detected by three-valued simulation, so there is nothing to count.
        </p>
      )}
      {counts && counts.possiblyDetected > 0 && <Distribution counts={counts} chances={chances} {...picking} />}
      {job.status === 'done' && <OtherCount faults={[...byFault.keys()]} coverage={coverage} />}
      <JobStatus job={job} run="Count the probabilities" />
      {counts && counts.possiblyDetected > 0 && <Settings />}
    </section>
  );
}

/** How the chosen engine comes to another number of possibly detected faults than three-valued simulation. */
function OtherCount({
  faults,
  coverage,
}: {
  readonly faults: readonly number[];
  readonly coverage: Coverage;
}): ReactNode {
  const { job, status, rungs, chosen } = coverage;
  const theirs = Uint8Array.from(faults, (fault) => status[fault]);
  const possibly = countOf(status, Status.Possibly);
  const changes = (
    [
      [countOf(theirs, Status.Detected), 'of these become detected'],
      [countOf(theirs, Status.Undetected), 'of these become undetected'],
      [countOf(theirs, Status.Undecided), 'of these stay undecided'],
      [possibly - countOf(theirs, Status.Possibly), 'more become possibly detected'],
    ] as const
  ).flatMap(([count, change]) =>
    count > 0 ? `${count} ${count === 1 ? change.replace(/become|stay/, '$&s') : change}` : [],
  );
  if (!job.result || changes.length === 0) return null;
  return (
    <p className="soft" data-other-count="">
      The first line and the statuses below are by {rungName(rungs[chosen])} simulation, which sees more:{' '}
      {listed(changes, Infinity)}. That leaves {possibly} possibly detected.
    </p>
  );
}

function Distribution({
  counts,
  chances,
  bin,
  onBin,
}: Picking & { readonly counts: FaultCounts; readonly chances: readonly Chance[] }): ReactNode {
  const [{ threshold }] = useProbabilitySettings();
  const { always, sometimes, never, undecided, coverage } = useMemo(
    () => summarize(counts, chances, threshold),
    [counts, chances, threshold],
  );
  const bins = useMemo(() => {
    const tally = BIN_LABELS.map((label) => ({ label, count: 0 }));
    for (const chance of chances) tally[binOf(chance)].count++;
    return tally;
  }, [chances]);
  const pending = counts.possiblyDetected - chances.length;
  const coverages = [
    ['no credit', coverage.noCredit],
    ['50% credit', coverage.halfCredit],
    ['weighted', coverage.weighted],
    [`from ${percentText(threshold)} up`, coverage.aboveThreshold],
  ] as const;
  return (
    <>
      <p>
        Three-valued simulation leaves {counted(counts.possiblyDetected, 'fault')} possibly detected. The tests catch{' '}
        <b>{always}</b> always, <b>{sometimes}</b> sometimes and <b>{never}</b> never.
        {undecided > pending && ` Undecided, and shown by a sampled estimate: ${undecided - pending}.`}
        {pending > 0 && ` Not yet counted: ${pending}.`}
      </p>
      <Histogram label="Faults by detection probability, in percent" bins={bins} picked={bin} onPick={onBin} />
      <table className="coverages">
        <caption className="soft">Coverage, by what a possibly detected fault earns</caption>
        <thead>
          <tr>
            {coverages.map(([label]) => (
              <th key={label}>{label}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          <tr>
            {coverages.map(([label, share]) => (
              <td key={label}>{(100 * share).toFixed(1)}%</td>
            ))}
          </tr>
        </tbody>
      </table>
    </>
  );
}

function Settings(): ReactNode {
  const [{ compare, threshold }, change] = useProbabilitySettings();
  return (
    <Folded title="Probability settings">
      <Segmented
        label="Compare"
        value={compare}
        onChange={(value) => change({ compare: value })}
        choices={
          [
            ['all', 'all outputs'],
            ['known', 'known outputs'],
          ] as const
        }
      />
      <p className="soft">A tester that cannot control the X's can check only outputs whose good value is known.</p>
      <NumberField
        label="Threshold, %"
        value={Math.round(100 * threshold)}
        max={100}
        onChange={(percent) => change({ threshold: percent / 100 })}
      />
    </Folded>
  );
}
