// Opens the files that `xlens serve` was given, and follows them as they change.
import { InputError } from '../../../base/errors.ts';
import { newDocument } from '../../../document/document.ts';
import { SERVED_PATHS, type Served } from '../../../document/served.ts';
import { startingStimulus } from '../../../document/starting.ts';
import type { CircuitSource } from '../../../formats/source.ts';
import { announced, readCircuit } from '../derived/circuit.ts';
import { edit, look } from '../document/history.ts';
import { openDocument } from '../document/open.ts';
import { loadPatterns } from '../document/patterns.ts';
import { notify, notifyError } from '../notices.ts';
import { pool } from '../pool.ts';
import { useStore } from '../store.ts';
import { dumpsAmong, loadDump } from './load.ts';

const POLL_MS = 700;

async function fetched(path: string): Promise<Response> {
  const response = await fetch(path).catch(() => undefined);
  if (response?.ok) return response;
  throw new InputError('The command "xlens serve" is not giving out any files at this address.');
}

const fetchState = async (): Promise<Served> => (await fetched(SERVED_PATHS.state)).json();

const fetchCircuit = async (): Promise<CircuitSource> => (await fetched(SERVED_PATHS.circuit)).json();

async function showPatterns({ patterns, settings: { scope, clock } }: Served, keepsView: boolean): Promise<void> {
  const { circuit } = useStore.getState().document;
  // The editor shows why a circuit cannot be read, and its next version brings the patterns along.
  if (!patterns || !(await announced(circuit.name, readCircuit(circuit)).catch(() => undefined))) return;
  const file = new File([await (await fetched(SERVED_PATHS.patterns)).blob()], patterns.name);
  if ((await dumpsAmong([file])).length > 0) await loadDump(file, { scope, clock }, keepsView);
  else await loadPatterns(await pool.decode(file.name, new Uint8Array(await file.arrayBuffer())));
}

/** Goes on until another document is opened, or the command ends. */
async function follow(first: Served): Promise<void> {
  const { opened } = useStore.getState();
  const isOnShow = (): boolean => useStore.getState().opened === opened;
  const keyOf = ({ circuit, patterns }: Served): string => `${circuit} ${patterns?.stamp}`;
  await showPatterns(first, false).catch(notifyError);
  for (let [shown, last] = [first, first]; ; ) {
    await new Promise((resume) => setTimeout(resume, POLL_MS));
    const state = isOnShow() ? await fetchState().catch(() => undefined) : undefined;
    if (!isOnShow()) return;
    if (!state)
      return void notify({ text: 'The command "xlens serve" has ended, so its files are no longer followed.' });
    if (state.problem && state.problem !== last.problem) notify({ kind: 'warning', text: state.problem });
    // A simulator may still be writing, so a file is taken once it has stood still.
    const isDue = keyOf(state) === keyOf(last) && keyOf(state) !== keyOf(shown);
    last = state;
    if (!isDue) continue;
    const changed = state.circuit === shown.circuit ? undefined : await fetchCircuit().catch(notifyError);
    if (!isOnShow()) return;
    // The top module that the dump chose, and the meaning of a frame, may have been settled here.
    if (changed) edit(({ circuit: { top, clocks } }) => ({ circuit: { top, clocks, ...changed } }));
    await showPatterns(state, useStore.getState().document.stimulus.recording !== undefined).catch(notifyError);
    shown = state;
  }
}

export async function openServed(isLatest: () => boolean): Promise<void> {
  const [state, circuit] = [await fetchState(), await fetchCircuit()];
  const netlist = await announced(circuit.name, readCircuit(circuit)).catch(() => undefined);
  if (!isLatest()) return;
  const { xSources, triage } = state.settings;
  openDocument(
    newDocument(circuit, { xSources: [...xSources], ...(netlist && { stimulus: startingStimulus(netlist) }) }),
  );
  look(() => ({ panels: { triage } }));
  if (!netlist) useStore.setState({ editing: true });
  void follow(state);
}
