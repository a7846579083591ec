/**
 * The Faults panel simulates every fault under the document's patterns, as a ladder of engines and strategies. Picking
 * a fault injects it, and the schematic then shows good and faulty values side by side.
 */

import { type ReactNode, useMemo, useState } from 'react';
import { STRATEGIES, Status } from '../../../analyses/faults/findings.ts';
import { counted } from '../../../base/wording.ts';
import { faultName, STEM } from '../../../circuit/faults.ts';
import { Checkbox, Folded, NumberField, Select } from '../../kit/controls.tsx';
import { JobStatus } from '../../kit/JobStatus.tsx';
import { Line } from '../../kit/Prose.tsx';
import { useOverlay } from '../../kit/panel.ts';
import { plainPainterOf, valueOfClass } from '../../state/derived/painter.ts';
import { useNetlist, useTests } from '../../state/derived/scene.ts';
import { useStore } from '../../state/store.ts';
import type { Overlay } from '../../state/types.ts';
import { HowFound } from '../../story/HowFound.tsx';
import { CoverageBar } from './CoverageBar.tsx';
import { type Coverage, countOf, rungName, STRATEGY_NAMES, useCoverage, useFaults } from './coverage.ts';
import { Evaluate } from './Evaluate.tsx';
import { FaultTable } from './FaultTable.tsx';
import { escapes, faultsByGate } from './heat.ts';
import { InjectedFault } from './InjectedFault.tsx';
import { ProbabilitySummary } from './probability/ProbabilitySummary.tsx';
import { useProbabilities } from './probability/use-probabilities.ts';
import { ScanChoice } from './ScanChoice.tsx';
import { type FaultSettings, MOST_NODES, useFaultSettings, useInjectedFault, useScan } from './settings.ts';
import './faults.css';

const STRATEGY_CHOICES = STRATEGIES.map((strategy) => [strategy, STRATEGY_NAMES[strategy]] as const);

export default function FaultsPanel(): ReactNode {
  const netlist = useNetlist();
  const tests = useTests();
  const scan = useScan();
  const fault = useInjectedFault();
  const [{ view, uncollapsed, heat, nodeLimit, fault: injected }, change] = useFaultSettings();
  const faults = useFaults(netlist, uncollapsed);
  const coverage = useCoverage(netlist, tests, scan, faults.length);
  const probabilities = useProbabilities(netlist, tests, scan, faults, view === 'probability' && faults.length > 0);
  const odds = view === 'probability' ? probabilities.byFault : undefined;
  // A filter goes with the faults that it was chosen among.
  const [filter, setFilter] = useState<{ readonly of: object; readonly bin?: number }>();
  const bin = filter?.of === faults ? filter.bin : undefined;
  const setBin = (picked?: number): void => setFilter({ of: faults, bin: picked });

  const { status } = coverage;
  const atGate = useMemo(() => faultsByGate(netlist, faults), [netlist, faults]);
  const tinted = heat && !fault && view !== 'evaluate';
  useOverlay(
    useMemo((): Overlay => {
      const heatOf = (net: number): number | undefined => escapes(atGate(net), status, (at) => odds?.get(at)?.value);
      // Clicks go round: the fault that this frame activates, the other one, none.
      const onPick = (node: number, frame: number): void => {
        const good = valueOfClass(plainPainterOf(useStore.getState())(node, frame).netClass ?? 2);
        const values = good === 0 ? ([1, 0] as const) : ([0, 1] as const);
        const names = values.map((value) => faultName(netlist, { node, pin: STEM, value }));
        change({ fault: names[names.indexOf(injected ?? '') + 1] });
      };
      return {
        onPick,
        paint: tinted ? (net, _frame, under) => ({ ...under, heat: heatOf(net) }) : undefined,
        caption: fault
          ? undefined
          : `Click a wire to inject a fault.${tinted ? ' Tinted gates have faults that escape.' : ''}`,
      };
    }, [netlist, atGate, status, odds, tinted, fault, injected, change]),
  );

  return (
    <>
      <Headline coverage={coverage} tests={tests.length} />
      {view === 'coverage' ? (
        <CoverageBar coverage={coverage} />
      ) : (
        <p>
          <ViewLink view="coverage">Back to coverage</ViewLink>
        </p>
      )}
      {view === 'coverage' && (
        <div className="row faults-views">
          <ViewLink view="probability">Detection probability</ViewLink>
          <ViewLink view="evaluate">Evaluate a response</ViewLink>
        </div>
      )}
      {view !== 'evaluate' && <JobStatus job={coverage.job} run="Simulate the faults" />}
      {view === 'evaluate' && <Evaluate fault={fault} scan={scan} />}
      {fault && <InjectedFault fault={fault} scan={scan} />}
      {view === 'probability' && (
        <ProbabilitySummary probabilities={probabilities} coverage={coverage} bin={bin} onBin={setBin} />
      )}
      {view !== 'evaluate' && <FaultTable faults={faults} coverage={coverage} odds={odds} bin={bin} />}
      <ScanChoice />
      <Folded>
        <Checkbox
          label="Tint gates by the faults that escape"
          value={heat}
          onChange={(value) => change({ heat: value })}
        />
        <Checkbox
          label="List equivalent faults separately"
          value={uncollapsed}
          onChange={(value) => change({ uncollapsed: value })}
        />
        <NumberField
          label="BDD nodes"
          value={nodeLimit}
          max={MOST_NODES}
          onChange={(value) => change({ nodeLimit: value })}
        />
        <p className="soft">
          With a limit, the exact engine uses BDDs and falls back to three values beyond it. With 0 it chooses for
          itself.
        </p>
      </Folded>
    </>
  );
}

function ViewLink({ view, children }: { readonly view: FaultSettings['view']; readonly children: string }): ReactNode {
  const [, change] = useFaultSettings();
  return (
    <button type="button" className="link soft" onClick={() => change({ view })}>
      {children}
    </button>
  );
}

function Headline({ coverage, tests }: { readonly coverage: Coverage; readonly tests: number }): ReactNode {
  const { job, status, rungs, chosen } = coverage;
  const [{ strategy }, change] = useFaultSettings();
  const lead = <Line text="A [[stuck-at fault]] ties a wire to 0 or 1." />;
  if (status.length === 0) return <p>{lead}</p>;
  if (job.chunks.length === 0)
    return (
      <p>
        {lead} This circuit has {counted(status.length, 'fault')}.
      </p>
    );
  const detected = countOf(status, Status.Detected);
  const unfinished = !job.result && !job.chunks.some((chunk) => chunk.rung > chosen);
  const lowerBound = job.result?.lowerBound[chosen];
  const hasStrategies = rungs[chosen].engine === 'exact' && rungs.at(-1)?.strategy !== 'sot';
  return (
    <div className="faults-headline" data-detected={detected}>
      <p>
        {lead} The {tests === 1 ? 'test detects' : `${tests.toLocaleString('en')} tests detect`}{' '}
        {(unfinished || lowerBound) && 'at least '}
        <b>
          {detected.toLocaleString('en')} of {status.length.toLocaleString('en')}
        </b>{' '}
        ({((100 * detected) / (status.length || 1)).toFixed(1)}%{!hasStrategies && `, ${rungName(rungs[chosen])}`})
        {hasStrategies ? ' ' : '.'}
      </p>
      {hasStrategies && (
        <Select
          label="under the strategy"
          value={strategy}
          choices={STRATEGY_CHOICES}
          onChange={(value) => change({ strategy: value })}
        />
      )}
      {lowerBound && ' A budget ran out, so this is a lower bound.'} <HowFound method="x-red" />
    </div>
  );
}
