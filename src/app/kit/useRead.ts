import { useEffect, useState } from 'react';
import { describeProblem, problemOf } from '../../base/errors.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { CircuitSource } from '../../formats/source.ts';
import { readCircuit } from '../state/derived/circuit.ts';

/** The netlist of a circuit other than the one on show, or why it has none. While it is being read, there is neither. */
export function useRead(source?: CircuitSource): Netlist | string | undefined {
  const [read, setRead] = useState<{ source: CircuitSource; outcome: Netlist | string }>();
  useEffect(() => {
    if (!source) return;
    const reading = new AbortController();
    readCircuit({ ...source, sparse: false }, reading.signal)
      .catch((error) => describeProblem(problemOf(error)))
      .then((outcome) => reading.signal.aborted || setRead({ source, outcome }));
    return () => reading.abort();
  }, [source]);
  return read?.source === source ? read?.outcome : undefined;
}
