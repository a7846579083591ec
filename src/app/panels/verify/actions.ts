import { type AnyIsolation, isolate } from '../../../analyses/verify/advice/isolate.ts';
import type { Meaning } from '../../../analyses/verify/meanings.ts';
import type { PointResult } from '../../../analyses/verify/results.ts';
import type { VerifyOptions } from '../../../analyses/verify/verify.ts';
import { listed } from '../../../base/wording.ts';
import { namesOf } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { stimulusOf, testsOf } from '../../../document/stimulus.ts';
import { writeBench } from '../../../formats/bench/write.ts';
import { stemOf } from '../../../formats/text.ts';
import { netlistOf } from '../../state/derived/scene.ts';
import { openDerived } from '../../state/document/derive.ts';
import { showGuest } from '../../state/document/guest.ts';
import { pool } from '../../state/pool.ts';
import { useStore } from '../../state/store.ts';
import type { Overlay } from '../../state/types.ts';

/** The meaning that explains a point: the exact one where it fails, and otherwise the one that raises the alarm. */
export const meaningOf = (point: PointResult): Meaning => (point.exact?.verdict === 'fail' ? 'exact' : 'ternary');

/** Puts a failing point's counterexample on the timeline: with `source`, one in which that is the only unknown. */
export async function loadCounterexample(
  netlist: Netlist,
  options: VerifyOptions,
  point: PointResult,
  source?: string,
  keepsView = false,
): Promise<void> {
  const meaning = source === undefined || point.exact?.sources?.includes(source) ? meaningOf(point) : 'ternary';
  const trace = point[meaning]?.trace;
  if (!trace) return;
  const opened = netlistOf(useStore.getState());
  const shown = await pool.run('verify.counterexample', netlist, {
    ...options,
    meaning,
    node: point.node,
    trace,
    source,
  });
  if (netlistOf(useStore.getState()) !== opened) return;
  const path = shown.path.map((nets) => new Set(nets));
  const last = path.length - 1;
  const overlay: Overlay = {
    paint: (net, frame, under) => (path[frame]?.has(net) ? { ...under, mark: 'path' } : under),
  };
  const what = meaning === 'exact' ? 'corrupts' : 'raises a false alarm at';
  const verb = point.exact?.verdict === 'explored' ? 'may corrupt' : what;
  const hint = last > 0 ? '. Step back with ← to follow its path.' : ', along the lit path.';
  const title = `${shown.alone ? source : 'An X'} ${verb} ${point.name} in frame ${last + 1}${hint}`;
  const end = shown.path[last].at(-1);
  showGuest(
    { title, netlist: shown.netlist, test: shown.test, overlay },
    keepsView
      ? useStore.getState().document.view
      : { frame: last, roots: end === undefined ? [] : [netlist.names[end]], selected: undefined },
  );
}

export function describeIsolations(isolations: readonly AnyIsolation[]): string {
  const describe = (isolation: AnyIsolation): string =>
    isolation.by === 'hold'
      ? `isolate the inputs of ${isolation.source}`
      : `${isolation.by === 'mux' ? 'isolate' : 'start'} ${isolation.source} at ${isolation.value}`;
  return listed(isolations.map(describe), 4);
}

/** Shows the circuit with the isolations, and the patterns in test mode. */
export function applyIsolations(netlist: Netlist, options: VerifyOptions, isolations: readonly AnyIsolation[]): void {
  const { netlist: original, document } = useStore.getState();
  const { netlist: changed, conditions, initialised } = isolate(netlist, options, isolations, original);
  const { constraints = [], waived } = conditions;
  const added = changed.inputs.length > netlist.inputs.length;
  const tests = testsOf(changed, document.stimulus).map((test) => ({
    ...test,
    init: test.init?.map((cell, flipFlop) => initialised.get(flipFlop) ?? cell),
    frames: test.frames.map((cells) => (added ? cells.with(-1, 1) : cells)),
  }));
  const ties = constraints.map(({ name, value }) => `${name}=${value}`).join(', ');
  const mode = added ? ` The new input ${namesOf(changed, changed.inputs).at(-1)} is tied to 1.` : '';
  openDerived(
    ({ circuit, panels }) => ({
      circuit: { name: `${stemOf(circuit.name)}.bench`, text: writeBench(changed) },
      stimulus: stimulusOf(changed, tests),
      panels: {
        ...panels,
        verify: { ...(panels.verify as object), constraints: ties, waived, cured: true, traced: false },
      },
    }),
    `Applied: ${describeIsolations(isolations)}.${mode}`,
  );
}
