// The netlist of a circuit with large memories follows the document's tests, for it has the words that those touch.

import { problemOf } from '../../../base/errors.ts';
import { LIMITS } from '../../../circuit/limits.ts';
import type { Memories } from '../../../circuit/memories.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import type { CircuitSource } from '../../../formats/source.ts';
import { pool } from '../pool.ts';
import { recordingOf } from '../recording/recorded.ts';
import { type State, useStore } from '../store.ts';

/** The panels that follow the tests on show. Any other asks about all tests or about faults, and needs every bit. */
const FOLLOWING = new Set(['', 'why', 'nets', 'memory', 'triage']);

const wantsEveryBit = ({ document: { view } }: State, { list }: Memories): boolean =>
  !FOLLOWING.has(view.panel) && list.every(({ words, width }) => words * width <= LIMITS.memoryBits);

/** Keeps the store's netlist fitted to the tests, until `signal` says that the circuit is another. */
export function followMemories(source: CircuitSource, stub: Netlist, signal: AbortSignal): void {
  let asked: readonly unknown[] = [];
  let working: AbortController | undefined;
  let fitted: { plan: string; netlist?: Netlist } | undefined;
  let whole: Netlist | undefined;
  const netlistFor = async (state: State, needsAll: boolean, signal: AbortSignal): Promise<Netlist | undefined> => {
    if (needsAll) {
      // Meanwhile the panel would refuse the netlist on show.
      if (!whole) useStore.setState({ netlist: undefined, reading: source.name });
      whole ??= await pool.read(source, signal);
      return whole;
    }
    const { stimulus, xSources } = state.document;
    const tests = recordingOf({ ...state, netlist: stub })?.run ?? stimulus;
    const found = await pool.run(
      'memories.fit',
      stub,
      { tests, xSources, recorded: stimulus.recording && stimulus.inputs, had: fitted?.plan },
      { signal },
    );
    if (found.netlist) fitted = found;
    return fitted?.netlist;
  };
  const follow = (state: State): void => {
    if (signal.aborted) return;
    const { document, recording, opened } = state;
    const needsAll = wantsEveryBit(state, stub.memories as Memories);
    const wanted = [opened, needsAll, ...(needsAll ? [] : [document.stimulus, document.xSources, recording])];
    if (wanted.every((part, at) => part === asked[at])) return;
    asked = wanted;
    working?.abort();
    working = new AbortController();
    const own = working.signal;
    netlistFor(state, needsAll, own).then(
      (netlist) => own.aborted || useStore.setState({ netlist, problem: undefined, reading: undefined }),
      (error) => own.aborted || useStore.setState({ problem: problemOf(error), reading: undefined }),
    );
  };
  if (signal.aborted) return;
  const stop = useStore.subscribe(follow);
  signal.addEventListener('abort', () => {
    stop();
    working?.abort();
  });
  follow(useStore.getState());
}
