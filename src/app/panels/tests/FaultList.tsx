import { type ReactNode, useMemo } from 'react';
import type { FaultVerdict } from '../../../analyses/atpg/verdict.ts';
import { type Fault, faultName } from '../../../circuit/faults.ts';
import { type Column, DataTable } from '../../kit/data/DataTable.tsx';
import { useNetlist } from '../../state/derived/scene.ts';
import type { Generation, Verdicts } from './useGeneration.ts';
import { briefly } from './wording.ts';

interface Props {
  readonly generation: Generation;
  readonly faults: readonly Fault[];
  readonly picked?: string;
  readonly onPick: (fault: Fault) => void;
}

const toneOf = (verdict?: FaultVerdict): string | undefined =>
  verdict?.status === 'detected' ? 'good' : verdict?.status === 'aborted' ? 'bad' : undefined;

export function FaultList({ generation: { exact, ternary }, faults, picked, onPick }: Props): ReactNode {
  const netlist = useNetlist();
  const rows = useMemo(() => [...faults.keys()], [faults]);
  const columns = useMemo((): Column<number>[] => {
    const name = (row: number): string => faultName(netlist, faults[row]);
    const verdictColumn = (title: string, verdicts: Verdicts): Column<number> => ({
      title,
      value: (row) => briefly(verdicts[row]),
      render: (row) => <span className={toneOf(verdicts[row])}>{briefly(verdicts[row])}</span>,
      width: '7rem',
    });
    return [
      { title: 'Fault', value: name, render: (row) => <code>{name(row)}</code> },
      ...(ternary ? [verdictColumn('Three-valued', ternary)] : []),
      verdictColumn(ternary ? 'Exact' : 'Shortest test', exact),
    ];
  }, [netlist, faults, exact, ternary]);
  return (
    <DataTable
      name="faults"
      rows={rows}
      columns={columns}
      onPick={(row) => onPick(faults[row])}
      isPicked={(row) => faultName(netlist, faults[row]) === picked}
    />
  );
}
