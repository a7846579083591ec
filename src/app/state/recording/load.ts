import { createStore, delMany, get, keys, set } from 'idb-keyval';
import { describeProblem, InputError } from '../../../base/errors.ts';
import { counted } from '../../../base/wording.ts';
import { type Netlist, perNetlist } from '../../../circuit/netlist.ts';
import { withRecordedSources } from '../../../circuit/outside.ts';
import { framesOf } from '../../../circuit/run.ts';
import { givenNames } from '../../../circuit/written.ts';
import { type Stimulus, stimulusOf } from '../../../document/stimulus.ts';
import type { DumpOptions } from '../../../formats/vcd/read.ts';
import { dumpFormat, HEAD_BYTES } from '../../../formats/vcd/stream.ts';
import type { ResultOf } from '../../../jobs/table.ts';
import { announced, readCircuit } from '../derived/circuit.ts';
import { edit, setView } from '../document/history.ts';
import { notify } from '../notices.ts';
import { pool } from '../pool.ts';
import { within } from '../storage/patience.ts';
import { useStore } from '../store.ts';
import type { KeptRecording } from '../types.ts';

/** The document holds at most so many frames, and so many of their entries, so that it still fits a link. */
const OWN_FRAMES = 1000;
const OWN_ENTRIES = 100_000;
/** The browser keeps the newest so many recordings. */
const MOST_KEPT = 12;
const STORAGE_SECONDS = 15;

const shelf = (): ReturnType<typeof createStore> => createStore('xlens-recordings', 'recordings');

/** Changes with any edit that could change how a dump compares. A rename does not. */
export const fingerprintOf: (netlist: Netlist) => number = perNetlist(({ op, fanin, flipFlops }) => {
  let hash = 0;
  for (const part of [op, fanin, flipFlops.next, flipFlops.initial])
    for (const item of part) hash = (Math.imul(hash, 0x01000193) + item) | 0;
  return hash;
});

export async function dumpsAmong(files: readonly File[]): Promise<File[]> {
  const heads = await Promise.all(files.map((file) => file.slice(0, HEAD_BYTES).arrayBuffer()));
  return files.filter(({ name }, i) => dumpFormat(name, new Uint8Array(heads[i])));
}

async function keep(recording: KeptRecording): Promise<void> {
  const store = shelf();
  await set(recording.id, recording, store);
  // An id begins with its time, so the order of the keys is that of age.
  await delMany((await keys(store)).slice(0, -MOST_KEPT), store);
}

function ownPart(netlist: Netlist, { run, id, warnings, flipFlops }: KeptRecording, name: string): Stimulus {
  const most = Math.max(1, Math.min(OWN_FRAMES, Math.floor(OWN_ENTRIES / Math.max(1, run.width))));
  const tests = run.starts
    .filter(({ frame }) => frame < most)
    .map(({ frame, init }, i) => ({
      init,
      names: [],
      frames: framesOf(run, frame, Math.min(most, run.starts[i + 1]?.frame ?? run.length)),
    }));
  return {
    ...stimulusOf(netlist, tests),
    flipFlops: run.starts.some(({ init }) => init) ? [...flipFlops] : [],
    recording: {
      id,
      name,
      partial: run.length > most || undefined,
      cut: warnings.find(({ partial }) => partial)?.reason,
    },
  };
}

/** The first of these modules for whose ports the dump has a scope. */
async function fittingTop(
  tops: readonly string[],
  file: File,
  options: DumpOptions,
  signal: AbortSignal,
): Promise<string | undefined> {
  const { circuit } = useStore.getState().document;
  for (const top of tops)
    try {
      await pool.run('triage.fit', await readCircuit({ ...circuit, top }, signal), { file, ...options }, { signal });
      return top;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  return undefined;
}

/** The dump, and the netlist that it was compared with. Large memories first get the words that its run touches. */
async function readDumpFor(
  netlist: Netlist,
  file: File,
  options: DumpOptions,
  signal: AbortSignal,
): Promise<{ found: ResultOf<'triage.read'>; compared: Netlist }> {
  const read = (on: Netlist): Promise<ResultOf<'triage.read'>> =>
    pool.run('triage.read', on, { file, ...options }, { signal });
  const stub = await readCircuit(useStore.getState().document.circuit, signal).catch(() => netlist);
  const found = await read(stub.memories ? stub : netlist);
  if (!stub.memories || 'candidates' in found) return { found, compared: netlist };
  const { xSources } = useStore.getState().document;
  const compared = (
    await pool.run('memories.fit', stub, { tests: found.run, xSources, recorded: found.recorded }, { signal })
  ).netlist as Netlist;
  return { found: { ...(await read(compared)), run: found.run }, compared };
}

let reading: AbortController | undefined;

/**
 * Makes a dump the document's tests, undoably, and opens its report unless it `keepsView`. The file is read in a worker,
 * piece by piece.
 */
export async function loadDump(file: File, options: DumpOptions = {}, keepsView = false): Promise<void> {
  const { netlist, document } = useStore.getState();
  const isStale = (): boolean => useStore.getState().document.circuit !== document.circuit;
  if (!netlist) throw new InputError('Open a circuit before its waveform, or drop both together.', file.name);
  reading?.abort();
  reading = new AbortController();
  useStore.setState({ doubt: undefined });
  const { found, compared } = await announced(file.name, readDumpFor(netlist, file, options, reading.signal));
  if (isStale()) return;
  if ('candidates' in found && found.option === 'top') {
    const top = await fittingTop(found.candidates, file, options, reading.signal);
    if (top === undefined) throw new InputError(found.reason, file.name);
    if (isStale()) return;
    edit(({ circuit }) => ({ circuit: { ...circuit, top } }));
    notify({ text: `The dump fits module ${top}, so that is the top one.` });
    return loadDump(file, options, keepsView);
  }
  if ('candidates' in found) {
    useStore.setState({ doubt: { ...found, file, options, netlist } });
    return setView({ panel: 'triage' });
  }
  const id = `${Date.now().toString(36)}-${crypto.getRandomValues(new Uint32Array(1))[0].toString(36)}`;
  const recorded = withRecordedSources(compared, found.recorded);
  const recording = { ...found, id, flipFlops: givenNames(netlist), fingerprint: fingerprintOf(recorded) };
  const stimulus = ownPart(recorded, recording, file.name);
  useStore.setState({ recording });
  edit(({ view }) => ({
    stimulus,
    view: keepsView ? view : { ...view, sequence: 0, frame: 0, pins: [], panel: 'triage' },
  }));
  for (const warning of found.warnings) notify({ kind: 'warning', text: describeProblem(warning) });
  await keep(recording).catch(() =>
    notify({ kind: 'warning', text: `The browser cannot store ${file.name}. After a reload, drop it again.` }),
  );
}

export async function fetchRecording({ id, name, partial }: NonNullable<Stimulus['recording']>): Promise<void> {
  const fetching = async (): Promise<KeptRecording | undefined> =>
    within(STORAGE_SECONDS, get<KeptRecording>(id, shelf()));
  const recording = await fetching().catch(() => undefined);
  const { stimulus } = useStore.getState().document;
  if (stimulus.recording?.id !== id) return;
  const frames = counted(stimulus.sequences.flatMap((sequence) => sequence.frames).length, 'frame');
  if (recording) useStore.setState({ recording });
  else if (partial)
    notify({
      kind: 'warning',
      text: `This document holds only the first ${frames} of ${name}. Drop that file here for the rest.`,
    });
}

export const dismissDoubt = (): void => useStore.setState({ doubt: undefined });
