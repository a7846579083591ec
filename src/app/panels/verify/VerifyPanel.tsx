/**
 * The Verify panel proves that no X reaches an observation point, or puts a counterexample on the timeline. Its views
 * list the points, the sources and their cures.
 */

import { type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import type { AnyIsolation } from '../../../analyses/verify/advice/isolate.ts';
import { assertionsReportOf, summaryOf } from '../../../analyses/verify/report.ts';
import { type PointResult, type Verification, withChunk } from '../../../analyses/verify/results.ts';
import { describeProblem } from '../../../base/errors.ts';
import { counted, listed } from '../../../base/wording.ts';
import { groupedNames } from '../../../circuit/buses.ts';
import { canBeMarked } from '../../../circuit/graph.ts';
import { namesOf } from '../../../circuit/lookup.ts';
import { canScan } from '../../../circuit/observations.ts';
import { Checkbox, type Choices, Folded, Segmented } from '../../kit/controls.tsx';
import { NameSet } from '../../kit/data/NameSet.tsx';
import { Invitation } from '../../kit/Invitation.tsx';
import { JobStatus } from '../../kit/JobStatus.tsx';
import { Line } from '../../kit/Prose.tsx';
import { usePanelSettings } from '../../kit/panel.ts';
import { useJob } from '../../kit/useJob.ts';
import { selectNet } from '../../state/document/actions.ts';
import { dismissGuest } from '../../state/document/guest.ts';
import { edit } from '../../state/document/history.ts';
import { notifyError } from '../../state/notices.ts';
import { useStore } from '../../state/store.ts';
import { HowFound } from '../../story/HowFound.tsx';
import { applyIsolations, loadCounterexample, meaningOf } from './actions.ts';
import { Matrix } from './Matrix.tsx';
import { Points } from './Points.tsx';
import { Sources } from './Sources.tsx';
import { Suggestion } from './Suggestion.tsx';
import { Surroundings } from './Surroundings.tsx';
import { type Settings, scanNames, settingsSchema } from './settings.ts';
import { useQuestion } from './subject.ts';
import './verify.css';

/** A circuit of more nodes than this waits to be asked. */
const AUTOMATIC_SIZE = 5000;

const VIEWS: Choices<Settings['view']> = [
  ['points', 'points'],
  ['sources', 'sources'],
  ['matrix', 'matrix'],
];

const markNets = (names: string[]): void => edit(() => ({ xSources: names }));

export default function VerifyPanel(): ReactNode {
  const { netlist, onShow, shownState, options, complaint } = useQuestion();
  const [settings, change] = usePanelSettings('verify', settingsSchema);
  const { scan, view, point: picked } = settings;
  // While an edit is being read, the settings may already name nets that only the new circuit has.
  const reading = useStore((state) => state.reading !== undefined);
  const job = useJob('verify.verify', netlist, options, netlist.size <= AUTOMATIC_SIZE);
  const found = useMemo(
    () => job.result ?? job.chunks.reduce<Verification | undefined>(withChunk, undefined),
    [job.result, job.chunks],
  );
  const scanned = useMemo(() => scanNames(netlist, scan), [netlist, scan]);
  const [source, setSource] = useState<string>();
  const marked = useStore((state) => state.document.xSources);
  const nets = useMemo(
    () =>
      namesOf(
        netlist,
        netlist.nets.filter((net) => canBeMarked(netlist, net)),
      ),
    [netlist],
  );
  const guest = useStore((state) => state.guest !== undefined);

  const show = (point: PointResult, only?: string): void => {
    change({ point: point.name, traced: true });
    if (options && point[meaningOf(point)]?.trace) loadCounterexample(netlist, options, point, only).catch(notifyError);
    else {
      dismissGuest();
      selectNet(netlist.owner[point.node]);
    }
  };
  // A link or a reload brings the counterexample back, and one that has been dismissed stays away.
  const hadGuest = useRef(false);
  const traced = settings.traced ? job.result?.points.find(({ name }) => name === picked) : undefined;
  // biome-ignore lint/correctness/useExhaustiveDependencies: only these two bring a counterexample or take it away
  useEffect(() => {
    if (!guest && hadGuest.current) change({ traced: false });
    else if (!guest && traced && options)
      loadCounterexample(netlist, options, traced, undefined, true).catch(notifyError);
    hadGuest.current = guest;
  }, [guest, job.result]);
  const assertions = assertionsReportOf(netlist, settings.watch.trim() !== '');
  const isCured = settings.cured && found?.sources.length === 0;
  const cure = (isolations: readonly AnyIsolation[]): void => {
    try {
      if (options) applyIsolations(netlist, options, isolations);
    } catch (error) {
      notifyError(error);
    }
  };
  return (
    <>
      <p>
        <Line text="Can an [[X source]] ever corrupt an [[observation point]]? This answers for every test at once." />
      </p>
      {(onShow.length > 0 || (shownState && !settings.fromTimeline)) && (
        <Checkbox
          label={`Start from the X's on show: ${listed([...groupedNames(namesOf(netlist, onShow)), ...(shownState ? ['the initial state'] : [])], Infinity)}`}
          value={settings.fromShown}
          onChange={(fromShown) => change({ fromShown })}
        />
      )}
      {canScan(netlist) && (
        <NameSet
          label="Scan flip-flops"
          candidates={netlist.flipFlops.names}
          value={scanned}
          onChange={(names) => change({ scan: names }, true)}
          tag="scan"
        />
      )}
      <NameSet label="Extra X sources" candidates={nets} value={marked} onChange={markNets} />
      <Surroundings settings={settings} change={change} options={options} />
      {complaint && !reading && (
        <p className="bad" role="alert">
          {complaint}
        </p>
      )}
      <JobStatus job={job} run="Verify" />
      {assertions && (
        <Folded title={`${counted(assertions.used, 'assertion')} used, ${assertions.passedOver.length} passed over`}>
          {assertions.passedOver.map(describeProblem).map((text) => (
            <p key={text}>
              <Line text={text} />
            </p>
          ))}
        </Folded>
      )}
      {isCured && job.status === 'done' && <Outcome found={found} />}
      {found?.sources.length === 0 && !isCured && (
        <Invitation
          lack={
            onShow.length > 0
              ? "Only the patterns bring X's here. Tick the box above to take those as sources."
              : 'Nothing here is unknown yet. Set an input to X, or choose extra X sources above.'
          }
          sample="misr"
          sampleWords="a signature register"
        />
      )}
      {found && found.sources.length > 0 && options && (
        <>
          {job.status === 'done' && <Outcome found={found} />}
          {job.status === 'done' && found.points.length > 0 && (
            <p>
              <HowFound method="verify" />
            </p>
          )}
          {job.result?.points.some((point) => point.exact?.verdict === 'fail') && (
            <Suggestion options={options} onApply={cure} />
          )}
          <Segmented label="Show" value={view} choices={VIEWS} onChange={(chosen) => change({ view: chosen })} />
          {view === 'points' && <Points points={found.points} picked={guest ? picked : undefined} onPick={show} />}
          {view === 'sources' && (
            <Sources
              found={found}
              picked={source}
              onPick={setSource}
              onIsolate={cure}
              onWaive={(names) => change({ waived: names }, true)}
            />
          )}
          {view === 'matrix' && <Matrix found={found} onPick={show} />}
        </>
      )}
    </>
  );
}

function Outcome({ found: { points } }: { readonly found: Verification }): ReactNode {
  const { pass, fail, explored, falseAlarms = 0 } = summaryOf(points, true);
  const all = counted(points.length, 'point');
  const [headline, detail] = ((): [string, string] => {
    if (points.length === 0) return ['Nothing is observed.', 'Add an output, or choose scan flip-flops.'];
    if (fail > 0)
      return [
        `${fail} of ${all} ${fail === 1 ? 'fails' : 'fail'}.`,
        'There is a test that lets an X through, though it need not be the one on show. Click a point to see it.',
      ];
    const unwatched = points.filter(({ exact }) => exact?.neverWatched).length;
    if (unwatched > 0)
      return [
        `${unwatched} of ${all} never watched.`,
        'No test makes the condition true, so nothing was checked there.',
      ];
    if (explored > 0) return [`${explored} of ${all} undecided.`, 'No X arrives within the frames explored.'];
    const scope = points.some(({ when }) => when) ? ' while it is watched' : '';
    return ['Every point passes.', `No X gets out${scope}, in any test of any length.`];
  })();
  const verdict = fail > 0 ? 'fail' : pass === points.length ? 'pass' : 'explored';
  return (
    <p role="status" data-outcome={verdict}>
      <b className={{ fail: 'bad', pass: 'good', explored: undefined }[verdict]}>{headline}</b> {detail}
      {falseAlarms > 0 && (
        <Line
          text={` ${falseAlarms === 1 ? 'There is 1 [[false alarm]]' : `There are ${falseAlarms} [[false alarm|false alarms]]`}.`}
        />
      )}
    </p>
  );
}
