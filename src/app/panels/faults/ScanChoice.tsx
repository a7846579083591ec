import { type ReactNode, useCallback, useMemo } from 'react';
import { canScan } from '../../../circuit/observations.ts';
import { NameSet } from '../../kit/data/NameSet.tsx';
import { useNetlist } from '../../state/derived/scene.ts';
import { useFaultSettings } from './settings.ts';

/** Chooses the scan flip-flops, in a circuit that has flip-flops. */
export function ScanChoice(): ReactNode {
  const netlist = useNetlist();
  const { names, scannable } = netlist.flipFlops;
  const [{ scan }, change] = useFaultSettings();
  const onChange = useCallback((chosen: string[]) => change({ scan: chosen }, true), [change]);
  const presets = useMemo(() => {
    const cells = names.filter((_, index) => scannable[index]);
    return cells.length > 0 ? [['Scan cells', cells] as const] : [];
  }, [names, scannable]);
  if (!canScan(netlist)) return null;
  return <NameSet label="Scan" candidates={names} value={scan} onChange={onChange} tag="scan" presets={presets} />;
}
