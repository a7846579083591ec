import { type ReactNode, useMemo, useState } from 'react';
import { Status } from '../../../analyses/faults/findings.ts';
import type { FaultProbability } from '../../../analyses/probability/probability.ts';
import { type Fault, faultName } from '../../../circuit/faults.ts';
import { type Choices, Select } from '../../kit/controls.tsx';
import { type Column, DataTable } from '../../kit/data/DataTable.tsx';
import { drawsCone, useNetlist, useTests } from '../../state/derived/scene.ts';
import { selectNet, showTest } from '../../state/document/actions.ts';
import { useStore } from '../../state/store.ts';
import { type Coverage, rungName } from './coverage.ts';
import { binOf } from './probability/bins.ts';
import { ProbabilityCell } from './probability/ProbabilityCell.tsx';
import { useFaultSettings } from './settings.ts';

interface Props {
  readonly faults: readonly Fault[];
  readonly coverage: Coverage;
  /** With these, the table holds the faults that have a detection probability. */
  readonly odds?: ReadonlyMap<number, FaultProbability>;
  /** The histogram's bin that filters those. */
  readonly bin?: number;
}

/** By `Status`, then for a fault that waits: its word, its badge's class, and its place when sorted. */
const LOOKS = [
  ['undetected', 'bad', 3],
  ['possibly', 'pex', 1],
  ['detected', 'good', 0],
  ['undecided', '', 2],
  ['…', '', 4],
] as const;

const KINDS: Choices<number | undefined> = [
  [undefined, 'all'],
  ...[Status.Detected, Status.Possibly, Status.Undetected, Status.Undecided].map(
    (kind) => [kind, LOOKS[kind][0]] as const,
  ),
];

export function FaultTable({ faults, coverage, odds, bin }: Props): ReactNode {
  const netlist = useNetlist();
  const manyTests = useTests().length > 1;
  const [{ fault: injected }, change] = useFaultSettings();
  const { status, test, detectedAt, rungs, chosen } = coverage;
  const [kind, setKind] = useState<number>();
  const listed = useMemo(() => {
    const inBin = (fault: number): boolean => bin === undefined || binOf(odds?.get(fault) as FaultProbability) === bin;
    return odds ? [...odds.keys()].filter(inBin).sort((a, b) => a - b) : faults.map((_, fault) => fault);
  }, [faults, odds, bin]);
  const rows = useMemo(
    () => (kind === undefined ? listed : listed.filter((fault) => status[fault] === kind)),
    [listed, kind, status],
  );
  const kinds = useMemo(
    () => KINDS.filter(([each]) => each === undefined || each === kind || listed.some((at) => status[at] === each)),
    [listed, kind, status],
  );
  const testOf = useMemo(() => (fault: number) => odds?.get(fault)?.test ?? test[fault], [odds, test]);
  const columns = useMemo((): Column<number>[] => {
    const name = (fault: number): string => faultName(netlist, faults[fault]);
    const finder = (fault: number): string => (detectedAt[fault] < 0 ? '' : rungName(rungs[detectedAt[fault]]));
    const foundBy: Column<number> = {
      title: 'Found by',
      value: finder,
      rank: (fault) => (detectedAt[fault] < 0 ? rungs.length : detectedAt[fault]),
      render: (fault) =>
        detectedAt[fault] > chosen ? <span className="soft">needs {finder(fault)}</span> : finder(fault),
      width: '6.4rem',
    };
    const probability: Column<number> = {
      title: 'Odds',
      value: (fault) => odds?.get(fault)?.value ?? '',
      render: (fault) => <ProbabilityCell result={odds?.get(fault)} />,
      width: '5.2rem',
      numeric: true,
    };
    const testColumn: Column<number> = {
      title: 'Test',
      value: (fault) => testOf(fault) + 1 || '',
      rank: (fault) => (testOf(fault) < 0 ? Infinity : testOf(fault)),
      width: '3.2rem',
      numeric: true,
    };
    return [
      { title: 'Fault', value: name, render: (fault) => <code>{name(fault)}</code> },
      {
        title: 'Status',
        value: (fault) => LOOKS[status[fault]][0],
        rank: (fault) => LOOKS[status[fault]][2],
        render: (fault) => <span className={`badge ${LOOKS[status[fault]][1]}`}>{LOOKS[status[fault]][0]}</span>,
        width: '7.4rem',
      },
      odds ? probability : foundBy,
      ...(manyTests ? [testColumn] : []),
    ];
  }, [netlist, faults, status, detectedAt, rungs, chosen, odds, testOf, manyTests]);
  const pick = (fault: number): void => {
    change({ fault: faultName(netlist, faults[fault]) });
    if (manyTests && testOf(fault) >= 0) showTest(testOf(fault));
    if (drawsCone(useStore.getState())) selectNet(netlist.owner[faults[fault].node]);
  };
  return (
    <DataTable
      name="faults"
      rows={rows}
      columns={columns}
      onPick={pick}
      isPicked={(fault) => faultName(netlist, faults[fault]) === injected}
    >
      {(kinds.length > 2 || kind !== undefined) && (
        <Select label="Show" value={kind} choices={kinds} onChange={setKind} />
      )}
    </DataTable>
  );
}
