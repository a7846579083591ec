import { useMemo } from 'react';
import { pairText } from '../../../analyses/faults/diagnosis/pairs.ts';
import { coreOf, testOfInput } from '../../../analyses/self-check/core.ts';
import { listed } from '../../../base/wording.ts';
import { type Fault, faultName, faultNamed } from '../../../circuit/faults.ts';
import { faninCone } from '../../../circuit/graph.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { isSource } from '../../../circuit/op.ts';
import { bindTest, type Test } from '../../../circuit/test.ts';
import { testsOf } from '../../../document/stimulus.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { ternary } from '../../../logic/values/ternary.ts';
import { useOverlay } from '../../kit/panel.ts';
import { drawsCone, useCurrentTest } from '../../state/derived/scene.ts';
import { loadTests, selectNet, showTest } from '../../state/document/actions.ts';
import { useStore } from '../../state/store.ts';
import type { Overlay } from '../../state/types.ts';
import { useInjection } from '../faults/injection.ts';
import { useSettings } from './settings.ts';

const NO_SCAN: readonly number[] = [];
const SHARED_TINT = 0.5;

/** Puts an input of the core on show. It joins the document's tests, unless it is one of them. */
export function showInput(netlist: Netlist, input: string, near?: number): void {
  const wanted = testOfInput(netlist, input);
  const tests = testsOf(netlist, useStore.getState().document.stimulus);
  const textOf = ({ init, frames }: Test): string => `${init ?? ''}/${frames[0]}`;
  const index = tests.findIndex((test) => textOf(test) === textOf(wanted));
  if (index < 0) loadTests([...tests, wanted]);
  showTest(index < 0 ? tests.length : index);
  if (near !== undefined && drawsCone(useStore.getState())) selectNet(netlist.owner[near]);
}

/** Tints the gates that lead to more than one of the outputs at the positions `wrong`. */
function sharedLogic(netlist: Netlist, wrong: readonly number[]): Overlay {
  const { circuit } = coreOf(netlist);
  const cones = new Int32Array(netlist.size);
  for (const output of wrong) for (const node of faninCone(circuit, [circuit.outputPins[output]])) cones[node]++;
  return {
    paint: (net, _, under) => (cones[net] > 1 && !isSource(circuit.op[net]) ? { ...under, heat: SHARED_TINT } : under),
  };
}

/** The Faults panel injects one fault under any engine. Several at once are simulated here, in three values. */
function severalFaults(netlist: Netlist, test: Test, offset: number, faults: readonly Fault[]): Overlay {
  const first = bindTest(netlist, { ...test, frames: test.frames.slice(0, 1) });
  const [[good], [faulty]] = [[], faults].map((present) => [...new Evaluator(netlist, ternary).frames(first, present)]);
  const tags = new Map(faults.map((fault) => [netlist.owner[fault.node], faultName(netlist, fault)]));
  return {
    caption: `Faults ${listed(faults.map((fault) => faultName(netlist, fault)))}: lit wires show good/faulty values.`,
    paint(net, frame, under) {
      const opposite = frame === offset && good[net] + faulty[net] === 1;
      const label = opposite ? pairText({ good: good[net], faulty: faulty[net], opposite }) : under.label;
      if (tags.has(net)) return { ...under, label, tag: tags.get(net), mark: 'focus' };
      return opposite ? { ...under, label, mark: 'path' } : under;
    },
  };
}

/** Shows the faults of the settings on the schematic, with the logic that the outputs `wrong` share. */
export function useShownFaults(wrong: readonly number[] | undefined): void {
  const { netlist, test, offset } = useCurrentTest();
  const [{ faults: names }] = useSettings();
  const faults = useMemo(() => names.flatMap((name) => faultNamed(netlist, name) ?? []), [netlist, names]);
  useInjection(faults.length === 1 ? faults[0] : undefined, NO_SCAN);
  useOverlay(
    useMemo(
      () => (faults.length > 1 ? severalFaults(netlist, test, offset, faults) : undefined),
      [netlist, test, offset, faults],
    ),
  );
  useOverlay(useMemo(() => wrong && sharedLogic(netlist, wrong), [netlist, wrong]));
}
