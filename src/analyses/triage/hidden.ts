// The watched nets on which a simulator shows a 0 or a 1 that the hardware need not have.

import type { Netlist } from '../../circuit/netlist.ts';
import { X } from '../../circuit/test.ts';
import { hiddenText, isHidden, NetClass } from '../../logic/values/classes.ts';
import { simulatorIfAny } from '../unknowns/verilog/run.ts';
import { describeDecision } from '../unknowns/verilog/wording.ts';
import { Follower } from './follow/follower.ts';
import { FRAMES_PER_PAUSE, Walker } from './follow/walker.ts';
import { isInDoubt } from './memories.ts';
import type { Hidden, TriageReport } from './report.ts';
import { type Question, type Survey, settled, watchedClass } from './survey.ts';
import type { Watch } from './watch.ts';
import { momentOf, momentText } from './wording.ts';

/** Steps for proofs: at the start, and more with each step of three-valued simulation. */
const WORK = { first: 30_000_000, share: 2 };

/**
 * Runs the `verilog` engine beside three-valued logic. A 0 or a 1 that hangs on no X is true, so an exact class is
 * needed only where one does and the two disagree. The survey mostly has it, and otherwise a follower catches up.
 */
export function* hiddenAmong(
  netlist: Netlist,
  question: Question,
  { histories = [] }: Survey,
): Generator<undefined, Pick<TriageReport, 'hidden' | 'hiddenUndecided'>> {
  const hidden: Record<string, Hidden> = {};
  if (!netlist.rtl) return { hidden };
  const { run, watches, from } = question;
  const [scout, simulator] = [new Walker(netlist, run), simulatorIfAny(netlist)];
  if (!simulator) return { hidden, hiddenUndecided: watches.map(({ net }) => netlist.names[net]) };
  const open = new Set(watches);
  const undecided = new Set<Watch>();
  const { ternary } = scout;
  const isSuspect = ({ net, when }: Watch): boolean =>
    simulator.shown(net) < X &&
    simulator.shown(net) !== ternary.valueOf(net) &&
    simulator.blamed(net) !== undefined &&
    when.every((part) => ternary.valueOf(part.net) !== 1 - part.value);
  const historyOf = new Map(watches.map((watch, i) => [watch, histories[i]]));
  const surveyedClass = (watch: Watch): NetClass => {
    if (watch.when.some(({ net }) => ternary.valueOf(net) === X)) return NetClass.Pex;
    const value = ternary.valueOf(watch.net);
    return value < X ? (value as NetClass) : (historyOf.get(watch)?.at(scout.frame) ?? NetClass.Pex);
  };
  let follower: Follower | undefined;
  /** Leaves out those whose conditions rule them out. */
  function* classesOf(suspects: readonly Watch[]): Generator<undefined, [Watch, NetClass][]> {
    const surveyed = suspects.map((watch): [Watch, NetClass] => [watch, surveyedClass(watch)]);
    if (surveyed.every(([, netClass]) => netClass !== NetClass.Pex)) return surveyed;
    follower ??= new Follower(netlist, run, question);
    const judge = follower;
    while (judge.walker.frame < scout.frame && judge.work <= WORK.first + WORK.share * ternary.work) {
      yield* judge.advance();
      yield;
    }
    if (judge.walker.frame < scout.frame) return surveyed;
    return (yield* settled(judge, suspects, true)).map((watch) => [watch, watchedClass(judge, watch)]);
  }
  let began = 0;
  while (scout.frame + 1 < run.length && open.size > 0) {
    // Without state, each frame is a pattern of its own.
    if (scout.atStart || ternary.state.length === 0) {
      simulator.start(scout.atStart ? scout.startingState : undefined);
      began = scout.frame + 1;
    }
    scout.advance();
    simulator.step(scout.row);
    const { frame } = scout;
    if (frame % FRAMES_PER_PAUSE === 0) yield;
    const suspects = frame < from ? [] : [...open].filter(isSuspect);
    for (const [watch, trueClass] of yield* classesOf(suspects)) {
      const [shown, hider] = [simulator.shown(watch.net), simulator.hider(watch.net)];
      const isDoubtful = trueClass === NetClass.Rex && isInDoubt(netlist, question);
      if (trueClass === NetClass.Pex || isDoubtful) undecided.add(watch);
      if (!hider || isDoubtful || !isHidden(shown, trueClass)) continue;
      const [name, moment] = [netlist.names[watch.net], momentOf(run, frame)];
      const when =
        began + hider.frame === frame
          ? ''
          : `${run.times ? 'at' : 'in'} ${momentText(momentOf(run, began + hider.frame))} `;
      hidden[name] = {
        ...moment,
        shown: `${shown}`,
        file: netlist.origins && hider.file,
        line: hider.line,
        sentence: `${hiddenText(shown, trueClass)}, from ${momentText(moment)}: ${when}${describeDecision(hider)}.`,
      };
      open.delete(watch);
    }
  }
  const left = [...undecided].filter((watch) => open.has(watch)).map(({ net }) => netlist.names[net]);
  return { hidden, hiddenUndecided: left.length > 0 ? left : undefined };
}
