import { type ReactNode, useCallback, useMemo } from 'react';
import { NameSet } from '../../kit/NameSet.tsx';
import { useNetlist } from '../../state/derived/scene.ts';
import { useFaultSettings } from './settings.ts';

/** Chooses the scan flip-flops, in a circuit that has flip-flops. */
export function ScanChoice(): ReactNode {
  const { names, scannable } = useNetlist().flipFlops;
  const [{ scan }, change] = useFaultSettings();
  const onChange = useCallback((chosen: string[]) => change({ scan: chosen }, true), [change]);
  const presets = useMemo(() => {
    const cells = names.filter((_, index) => scannable[index]);
    return cells.length > 0 ? [['Scan cells', cells] as const] : [];
  }, [names, scannable]);
  if (names.length === 0) return null;
  return <NameSet label="Scan" candidates={names} value={scan} onChange={onChange} tag="scan" presets={presets} />;
}
