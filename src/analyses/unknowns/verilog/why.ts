// What Why says of a net that a simulator shows otherwise than the hardware has it.
import { listed } from '../../../base/wording.ts';
import { groupedNames } from '../../../circuit/buses.ts';
import { namesOf } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { placeOf } from '../../../circuit/sources/record.ts';
import { placeText } from '../../../circuit/sources/wording.ts';
import { type BoundTest, bindTest, X } from '../../../circuit/test.ts';
import { isFex, isHidden, NetClass } from '../../../logic/values/classes.ts';
import type { Analysis } from '../../analysis.ts';
import { marked } from '../../phrases.ts';
import { type ExplainOptions, explain, worded } from '../why/explain.ts';
import type { Explanation } from '../why/explanation.ts';
import { verilogEngine } from './load.ts';
import type { VerilogRun } from './run.ts';
import { describeDecision } from './wording.ts';

const MOST_NAMES = 3;

function* runUpTo(run: VerilogRun, { init, frames }: BoundTest, frame: number): Generator<undefined, void> {
  run.start(init);
  for (const entries of frames.slice(0, frame + 1)) {
    run.step(entries);
    yield;
  }
}

/** `explain`, and for RTL the line at which a simulator hides the net's X, or makes one that the gates do not. */
export function* explainWithSimulator(netlist: Netlist, options: ExplainOptions): Analysis<never, Explanation> {
  const { net, frame } = options;
  const isChosen = options.engine === 'verilog';
  const engine = isChosen ? (netlist.rtl ? 'exact' : 'ternary') : options.engine;
  const truth = { ...(yield* explain(netlist, { ...options, engine })), place: placeText(placeOf(netlist, net)) };
  if (!netlist.rtl) return truth;
  const { trueClass } = truth;
  const test = bindTest(netlist, options.test);
  const run = isChosen ? new (verilogEngine().VerilogRun)(netlist) : verilogEngine().simulatorIfAny(netlist);
  if (!run) return truth;
  yield* runUpTo(run, test, frame);
  const [shown, hider, blamed] = [run.shown(net), run.hider(net), run.blamed(net)];
  const hides = isHidden(shown, trueClass);
  const spoils = isChosen && shown === X && (trueClass < NetClass.Pex || isFex(trueClass));
  const explained = isChosen ? { ...truth, engineClass: shown as NetClass } : truth;
  if (!hides && !spoils) return explained;
  let because = '';
  // A false X that no operator made is plain three-valued pessimism.
  if (hider && blamed && (hides || trueClass < NetClass.Pex)) {
    yield* runUpTo(run, test, hider.frame);
    const met = run.metBy(blamed.test);
    const when = hider.frame === frame ? '' : `in frame ${hider.frame + 1} `;
    because = `, because ${when}${describeDecision(hider, listed(groupedNames(namesOf(netlist, met)).map(marked), MOST_NAMES))}`;
  }
  const shows = `Verilog simulator shows ${hides ? shown : 'X'} here${because}.`;
  return {
    ...explained,
    ...worded(isChosen ? `A ${shows} The hardware differs. ${truth.marked}` : `${truth.marked} But a ${shows}`),
    hidden: hides ? { shown, hider } : undefined,
  };
}
