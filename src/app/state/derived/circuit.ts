import { problemOf } from '../../../base/errors.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import type { CircuitSource } from '../../../formats/source.ts';
import { pool } from '../pool.ts';
import { useStore } from '../store.ts';

const KEPT = 4;

let recent: { source: CircuitSource; netlist: Netlist }[] = [];

/** The netlist of a source that was read lately. Getting the same object back is what keeps a layout in place. */
function recall(wanted: CircuitSource): Netlist | undefined {
  const isSame = (source: CircuitSource): boolean =>
    (Object.keys({ ...source, ...wanted }) as (keyof CircuitSource)[]).every((key) => source[key] === wanted[key]);
  return recent.find(({ source }) => isSame(source))?.netlist;
}

/** Large memories are left as stubs, unless the source says otherwise. */
export async function readCircuit(source: CircuitSource, signal?: AbortSignal): Promise<Netlist> {
  const known = recall(source);
  if (known) return known;
  const netlist = await pool.read({ sparse: true, ...source }, signal);
  recent = [{ source, netlist }, ...recent].slice(0, KEPT);
  return netlist;
}

/** `netlist`, or where it lacks words of large memories, its source read with all of them. */
export const withEveryBit = (
  netlist: Netlist,
  source = useStore.getState().document.circuit,
): Promise<Netlist> | Netlist => (netlist.memories ? readCircuit({ ...source, sparse: false }) : netlist);

/** Says on the page that a file which is not the document's yet is being read, for as long as that takes. */
export function announced<T>(name: string, work: Promise<T>): Promise<T> {
  useStore.setState({ reading: name });
  return work.finally(() => useStore.setState(({ reading }) => (reading === name ? { reading: undefined } : {})));
}

/** What the store says of `source` before any waiting. After an edit, the `last` good netlist stands in meanwhile. */
export function circuitState(source: CircuitSource, last?: Netlist): { netlist?: Netlist; reading?: string } {
  const netlist = recall(source);
  return { netlist: netlist ?? last, reading: netlist ? undefined : source.name };
}

/** Keeps the store's netlist in step with the document's text. A stub is then left to `followStub`. */
export function followCircuit(followStub: (source: CircuitSource, stub: Netlist, signal: AbortSignal) => void): void {
  let reading: AbortController | undefined;
  useStore.subscribe(({ document: { circuit }, netlist: last }, before) => {
    if (circuit === before.document.circuit) return;
    reading?.abort();
    reading = new AbortController();
    const { signal } = reading;
    useStore.setState(circuitState(circuit, last));
    readCircuit(circuit, signal).then(
      (netlist) => {
        if (!signal.aborted) useStore.setState({ netlist, problem: undefined, reading: undefined });
        if (netlist.memories) followStub(circuit, netlist, signal);
      },
      (error) => signal.aborted || useStore.setState({ problem: problemOf(error), reading: undefined }),
    );
  });
}
