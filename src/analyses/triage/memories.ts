// What triage must mind where large memories have only the words that the run touches.
import type { Netlist } from '../../circuit/netlist.ts';
import { readFrame, unknownNamesOf } from '../../circuit/run.ts';
import { TestBinder } from '../../circuit/test.ts';
import { Doubts } from '../../logic/memories/doubts.ts';
import { NetClass } from '../../logic/values/classes.ts';
import { type Analysis, quietly } from '../analysis.ts';
import { ternaryStepper } from '../unknowns/engines/inexact.ts';
import { Seen } from './report.ts';
import { type Question, type Survey, type SurveyOptions, survey } from './survey.ts';

/** The flip-flops that start as `flipFlop` does: the touched words, for one that stands for a whole memory. */
export function followersOf({ memories }: Netlist, flipFlop: number): number[] {
  return memories
    ? [...memories.follows.keys()].flatMap((at) => (memories.follows[at] === flipFlop ? memories.given + at : []))
    : [];
}

/** Whether a flip-flop is a bit of a word at an unknown address. */
export function isTagged({ memories }: Netlist, flipFlop: number): boolean {
  return (memories?.list ?? []).some(({ kept, width }) =>
    kept.some(({ frame, flipFlop: first = 0 }) => frame !== undefined && flipFlop >= first && flipFlop < first + width),
  );
}

/** A word at an unknown address can be reset only together with its whole memory. */
export function withWholeMemories(netlist: Netlist, resets: readonly number[]): readonly number[] {
  if (!netlist.memories) return resets;
  const { given, follows } = netlist.memories;
  const fills = new Set(
    resets.filter((flipFlop) => isTagged(netlist, flipFlop)).map((flipFlop) => follows[flipFlop - given]),
  );
  return [...new Set([...fills, ...resets.filter((flipFlop) => !fills.has(follows[flipFlop - given]))])].sort(
    (a, b) => a - b,
  );
}

/** Whether a watched net may follow from a read of a word that the netlist does not keep. */
export function isInDoubt({ memories, outputs }: Netlist, { watches }: Question): boolean {
  if (memories?.fit !== 'outputs') return memories !== undefined && memories.fit !== 'exact';
  return watches.some(
    ({ net, when }) => ![net, ...when.map((part) => part.net)].every((node) => outputs.includes(node)),
  );
}

/** As `survey`, for any netlist. Where a watched net is in doubt, it has no verdicts to show on the way. */
export function* soundSurvey(netlist: Netlist, options: SurveyOptions): Analysis<Survey, Survey> {
  if (!isInDoubt(netlist, options)) return yield* survey(netlist, options);
  return yield* withoutDoubtful(netlist, options, yield* quietly(survey(netlist, options)));
}

/** The survey without the real X's that only such a read shows. Those are undecided, until true runs differ on one. */
function* withoutDoubtful(netlist: Netlist, question: Question, found: Survey): Generator<undefined, Survey> {
  const { run, watches, from } = question;
  if (found.counts.real === 0) return found;
  const firsts = found.firsts.map((one) => ({ ...one }));
  const unconfirmed = new Set<number>();
  const overview = found.overview.slice();
  const [stepper, row] = [ternaryStepper(netlist, { nodeLimit: 0 }), new Int32Array(run.width)];
  let doubtful = 0;
  for (const [test, { frame: first, init }] of run.starts.entries()) {
    const binder = new TestBinder(netlist, { init, names: unknownNamesOf(run) });
    const [ternary, doubts] = [stepper.start(binder), new Doubts(netlist, binder, true)];
    for (let frame = first; frame < (run.starts[test + 1]?.frame ?? run.length); frame++) {
      const entries = binder.frame(readFrame(run, frame, row));
      const { classes } = yield* ternary.step(entries) as Generator<undefined, { classes: Uint8Array }>;
      doubts.begin(entries);
      doubts.judge(classes, true);
      let mayBeReal = false;
      for (const [index, { net, when }] of frame < from ? [] : watches.entries()) {
        if (classes[net] < NetClass.Pex || when.some((part) => classes[part.net] === 1 - part.value)) continue;
        const isWitnessed = classes[net] === NetClass.Rex && when.every((part) => classes[part.net] !== NetClass.Pex);
        const isDoubtful = !isWitnessed && [net, ...when.map((part) => part.net)].some((node) => doubts.has(node));
        doubtful += Number(isDoubtful);
        mayBeReal ||= !isDoubtful;
        const own = firsts[index];
        if (isDoubtful && own.real === frame) {
          firsts[index] = { ...own, real: undefined, undecided: Math.min(frame, own.undecided ?? frame) };
          unconfirmed.add(index);
        } else if (isWitnessed && unconfirmed.delete(index)) own.real = frame;
      }
      if (!mayBeReal && overview[frame] & Seen.Real) overview[frame] = (overview[frame] & ~Seen.Real) | Seen.Undecided;
      yield;
    }
  }
  const { real, undecided } = found.counts;
  const realNets = new Set(watches.flatMap(({ net }, index) => (firsts[index].real === undefined ? [] : net)));
  const kept = Math.max(real - doubtful, realNets.size);
  return {
    ...found,
    firsts,
    overview,
    counts: { ...found.counts, real: kept, undecided: undecided + real - kept },
    realCauses: found.realCauses.flatMap((cause) => {
      const nets = new Map([...cause.nets].filter(([net]) => realNets.has(net)));
      return nets.size > 0 ? { ...cause, nets } : [];
    }),
  };
}
