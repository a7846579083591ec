/**
 * "How was this found?" Each method here puts its question together from the document, just as the panel beside whose
 * verdict it stands does. So a link or a lesson needs only the method's name in the view.
 */

import { type ComponentType, type ReactNode, useMemo } from 'react';
import { problemFor } from '../../analyses/verify/problem.ts';
import { faultNamed } from '../../circuit/faults.ts';
import { isRung } from '../../logic/values/classes.ts';
import { Select } from '../kit/controls.tsx';
import { usePanelSettings } from '../kit/panel.ts';
import { useProbabilitySettings } from '../panels/faults/probability/settings.ts';
import { useFaultSettings, useInjectedFault, useScan } from '../panels/faults/settings.ts';
import { useSettings as useSelfCheckSettings } from '../panels/self-check/settings.ts';
import { optionsOf, settingsSchema as testsSchema } from '../panels/tests/settings.ts';
import { settingsSchema as verifySchema } from '../panels/verify/settings.ts';
import { useQuestion } from '../panels/verify/subject.ts';
import {
  frameOf,
  isBeyondWhy,
  shownTestOf,
  useCurrentTest,
  useFrame,
  useNetlist,
  useSelectedNet,
  useTests,
} from '../state/derived/scene.ts';
import { changeValue } from '../state/document/actions.ts';
import { useStore } from '../state/store.ts';
import type { PlacedTest } from '../state/types.ts';
import { MethodView } from './MethodView.tsx';

const NO_FAULT = 'These steps follow one fault. Go back to the circuit, and choose one.';

/** The engine that the ladder has chosen, on its way to the selected net. */
function Engine(): ReactNode {
  const { netlist, test, offset } = useStore(shownTestOf) as PlacedTest;
  const { engine, nodeLimit } = useStore((state) => state.document.settings);
  const isFar = useStore((state) => isBeyondWhy(netlist, frameOf(state)));
  const [net, frame] = [useSelectedNet(), useFrame() - offset];
  const question = useMemo(
    () => (isFar ? undefined : { test, net, frame, nodeLimit }),
    [isFar, test, net, frame, nodeLimit],
  );
  const naming = useMemo(
    () => (question && isRung(engine) && engine !== 'bdd' && engine !== 'exact' ? { ...question, engine } : undefined),
    [question, engine],
  );
  const shared = {
    netlist,
    lack: isFar
      ? 'This frame is too far into the test to follow step by step.'
      : 'This engine has no steps to show. Choose a rung of the ladder.',
    onCycle: (input: number, at: number) => changeValue(input, at + offset),
  };
  if (engine === 'exact') return <MethodView name="methods.exact" options={question} {...shared} />;
  if (engine === 'bdd') return <MethodView name="methods.bdds" options={question} {...shared} />;
  return <MethodView name="methods.names" options={naming} {...shared} />;
}

function Strategies(): ReactNode {
  const [{ netlist, test }, fault, scan] = [useCurrentTest(), useInjectedFault(), useScan()];
  const options = useMemo(() => fault && { test, fault, scan }, [test, fault, scan]);
  return <MethodView name="methods.strategies" {...{ netlist, options }} lack={NO_FAULT} />;
}

function XRedundancy(): ReactNode {
  const [netlist, tests, scan, [{ uncollapsed }]] = [useNetlist(), useTests(), useScan(), useFaultSettings()];
  const options = useMemo(() => ({ tests, scan, uncollapsed }), [tests, scan, uncollapsed]);
  return <MethodView name="methods.xRedundant" {...{ netlist, options }} />;
}

function Counting(): ReactNode {
  const [{ netlist, test }, fault, scan] = [useCurrentTest(), useInjectedFault(), useScan()];
  const [{ compare }] = useProbabilitySettings();
  const options = useMemo(() => fault && { test, fault, scan, compare }, [test, fault, scan, compare]);
  return <MethodView name="methods.counting" {...{ netlist, options }} lack={NO_FAULT} />;
}

function Generation(): ReactNode {
  const [netlist, fault, scan] = [useNetlist(), useInjectedFault(), useScan()];
  const [settings] = usePanelSettings('tests', testsSchema);
  const options = useMemo(
    () => fault && { ...optionsOf(netlist, settings, scan), fault },
    [netlist, settings, scan, fault],
  );
  return <MethodView name="methods.generation" {...{ netlist, options }} lack={NO_FAULT} />;
}

function Testbench(): ReactNode {
  const netlist = useNetlist();
  const [{ code, inputCode, uncollapsed, budget, faults }] = useSelfCheckSettings();
  const options = useMemo(
    () => ({ code, inputCode, uncollapsed, budget, fault: faultNamed(netlist, faults.at(0) ?? '') }),
    [netlist, code, inputCode, uncollapsed, budget, faults],
  );
  return <MethodView name="methods.testbench" {...{ netlist, options }} />;
}

function Proof(): ReactNode {
  const { netlist, options: asked, complaint } = useQuestion();
  const [{ point }, change] = usePanelSettings('verify', verifySchema);
  const options = useMemo(() => asked && { ...asked, point }, [asked, point]);
  const points = useMemo(() => (asked ? problemFor(netlist, asked).points : []), [netlist, asked]);
  const tools = (
    <Select<string | undefined>
      label="Point"
      value={point}
      choices={[[undefined, 'the first at risk'], ...points.map(({ name }) => [name, name] as const)]}
      onChange={(name) => change({ point: name })}
    />
  );
  return <MethodView name="methods.proof" {...{ netlist, options, tools }} lack={complaint} />;
}

/** Links and lessons hold these names. */
const METHODS = {
  engine: Engine,
  strategies: Strategies,
  'x-red': XRedundancy,
  probability: Counting,
  atpg: Generation,
  'self-check': Testbench,
  verify: Proof,
};

export type MethodName = keyof typeof METHODS;

export default function Method({ name }: { readonly name: string }): ReactNode {
  const View: ComponentType | undefined = Object.hasOwn(METHODS, name) ? METHODS[name as MethodName] : undefined;
  const netlist = useNetlist();
  return View ? (
    <View />
  ) : (
    <MethodView
      name="methods.names"
      netlist={netlist}
      lack="This xlens does not know that method. Update it to see the steps."
    />
  );
}
