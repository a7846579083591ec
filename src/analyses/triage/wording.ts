// Puts a survey's findings into names and sentences.
import { counted, listed } from '../../base/wording.ts';
import { bitOf, busName, groupedNames } from '../../circuit/buses.ts';
import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { type Run, timeOf } from '../../circuit/run.ts';
import { type FileLine, placeOf, type SourceRecord, sourceAt, sourceName } from '../../circuit/sources/record.ts';
import { faultText } from '../../circuit/sources/wording.ts';
import { X } from '../../circuit/test.ts';
import { loopOf } from '../../circuit/written.ts';
import { isFex, isHidden, NetClass } from '../../logic/values/classes.ts';
import { describeDecision } from '../unknowns/verilog/wording.ts';
import type { FalseCause } from './causes/false.ts';
import type { RealCause } from './causes/real.ts';
import type { Disagreement } from './compare.ts';
import { wiringOf } from './follow/wiring.ts';
import type { Cause, Mismatch, MismatchKind, Moment, TriageReport } from './report.ts';

export const momentOf = (run: Run, frame: number): Moment => ({ frame: frame + 1, time: timeOf(run, frame) });

export const momentText = ({ frame, time }: Partial<Moment>): string => time ?? `frame ${frame?.toLocaleString('en')}`;

/** Such as `from 5 ns to 25 ns`, or `at 25 ns` for one frame. */
export function spanText(run: Run, first: number, last: number): string {
  const [since, until] = [first, last].map((frame) => momentText(momentOf(run, frame)));
  return first === last ? `${run.times ? 'at' : 'in'} ${since}` : `from ${since} to ${until}`;
}

/** A report names a file only where the design has several. */
const reported = (netlist: Netlist, { file, line }: FileLine): FileLine => ({
  file: netlist.origins || file !== netlist.file ? file : undefined,
  line,
});

/** One name for some bits of one bus. */
const nameOfBits = (names: readonly string[]): string => (names.length === 1 ? names[0] : busName(names[0]));

/** `firstReal` gives, by watched net, the first frame in which it is real. */
export function describeReal(
  netlist: Netlist,
  run: Run,
  cause: RealCause,
  firstReal: ReadonlyMap<number, number | undefined>,
): Cause {
  const sources = [...cause.sources].map((node) => sourceName(netlist, node));
  // A control line that this cause is the first to spoil says more than a bit of data that is often X anyway.
  const merit = ([net, frame]: [number, number]): number =>
    firstReal.get(net) === frame ? 2 + Number(!bitOf(netlist.names[net])) : 0;
  const [[net, frame]] = [...cause.nets].sort((a, b) => merit(b) - merit(a) || a[1] - b[1]);
  const origin = cause.origins.get(net) as SourceRecord;
  const kind = origin.kind === 'power-up' ? 'loop' : origin.kind;
  const known = { name: nameOfBits(sources), kind, ...momentOf(run, frame) };
  const because = cause.proved ? 'because' : 'probably because';
  return {
    verdict: 'real',
    ...known,
    ...reported(netlist, origin),
    net: netlist.names[net],
    nets: groupedNames(namesOf(netlist, [...cause.nets.keys()])),
    sentence: `${netlist.names[net]} is really unknown from ${momentText(known)}, ${because} ${faultText(origin, known.name)}.`,
    sources: groupedNames(sources),
    spread: cause.spread.size,
    presumed: cause.proved ? undefined : true,
  };
}

export function describeFalse(netlist: Netlist, run: Run, { gates, keepers, nets, count }: FalseCause): Cause {
  const [[gate, made]] = gates;
  const [[net, frame]] = nets;
  const keeperNames = [...keepers].map((flipFlop) => sourceName(netlist, netlist.flipFlops.state[flipFlop]));
  const register = keepers.size > 0 ? nameOfBits(keeperNames) : undefined;
  const moment = momentOf(run, frame);
  const name = netlist.names[gate];
  const others = new Set(namesOf(netlist, [...gates.keys()])).size - 1;
  const where = `gate ${name}${others > 0 ? ` and ${counted(others, 'other')}` : ''}`;
  const when = made === frame ? '' : ` ${spanText(run, made, made)}`;
  const kept = register === undefined ? '' : `, and ${register} kept it`;
  return {
    verdict: 'false',
    name,
    kind: 'gate',
    ...moment,
    ...reported(netlist, placeOf(netlist, gate)),
    net: netlist.names[net],
    nets: groupedNames(namesOf(netlist, [...nets.keys()])),
    sentence: `${netlist.names[net]} is a false X from ${momentText(moment)}: it should have cancelled at ${where}${when}${kept}.`,
    register,
    count,
  };
}

function likelyCause(netlist: Netlist, found: Disagreement, trueClass?: NetClass): [MismatchKind, string] {
  const { net, frame, dumped, simulated, supply, twoState, missedReset, lostReset } = found;
  const holder = wiringOf(netlist).holder[net];
  const cell = netlist.cells[netlist.cellOf[net]];
  const isStored = netlist.op[holder] === Op.State || ['flip-flop', 'latch', 'memory'].includes(cell?.symbol);
  const model = cell ? `the model of ${cell.type}` : 'the model of the cell that drives it';
  // A process has no timing checks and no model, and the `verilog` engine knows what its branches and operators do.
  const isRtl = netlist.rtl !== undefined && (!cell || ['DFF', 'LATCH', 'RAM', 'ROM'].includes(cell.type));
  if (found.byRules) {
    const { hider } = found.byRules;
    const hides = dumped < X && trueClass !== undefined && isHidden(dumped, trueClass) ? ' That hid a real X.' : '';
    const kind = dumped < X ? 'optimism' : hider?.kind === 'asleep' ? 'block-not-run' : 'operator';
    return [
      kind,
      `Verilog's rules give what the dump has${hider ? `, because ${describeDecision(hider)}` : ''}.${hides}`,
    ];
  }
  if (missedReset === 'passing')
    return [
      'missed-reset',
      `An asynchronous reset is active from the start, so the simulator saw no edge on it and waited for the clock, whereas hardware resets at once. This is harmless${found.later ? '' : ', and nothing else differs'}. To be rid of it, let the test bench assert the reset after time 0.`,
    ];
  if (dumped >= X) {
    if (supply)
      return [
        'unpowered',
        `The supply ${supply} is not at its level, so the cell models give X. Drive it from the test bench.`,
      ];
    if (isRtl)
      return [
        'different-logic',
        `Verilog's rules do not give that either. Probably the test bench forces it, ${missedReset ? 'the simulator never saw a reset that was active from the start, ' : ''}or the dump is of another version of the design, such as its gates.`,
      ];
    if (isStored && frame > 0 && dumped === X)
      return [
        'timing-check',
        `Probably a timing check failed and made it X, or ${model} is broken. Try a slower clock, or models without timing.`,
      ];
    if (dumped === X && netlist.scopes[netlist.scopeOf[net]].kind === 'operator')
      return ['operator', 'A simulator makes all of a sum or a comparison X when one bit of it is. Its gates do not.'];
    const orUnwoken = frame === 0 && !cell ? ', or the always block that drives it has not run yet' : '';
    const orMissed = missedReset
      ? ', or a reset that was active from the start ended before any clock edge, and the simulator never saw it'
      : '';
    return ['cell-model', `Probably ${model} is missing, broken or not powered${orMissed || orUnwoken}.`];
  }
  if (lostReset)
    return [
      'lost-reset',
      `Probably this is the work of ${lostReset}, which came and went between two clock edges and so is in no frame. Use --clocks edges.`,
    ];
  // Falling edges, latches and derived clocks act within a cycle, and see the inputs of its frame all through it.
  const orWithin =
    netlist.lowering && netlist.clocking?.mode === 'cycle'
      ? ' If inputs change while the clock is high, use --clocks edges.'
      : '';
  if (simulated < X)
    return isStored && frame > 0
      ? [
          'race',
          `Probably its data raced the clock, or had not settled; or the dump is of another version of the design.${orWithin}`,
        ]
      : ['different-logic', `Probably the dump is of another version of the design, or ${model} differs from ours.`];
  if (netlist.op[holder] === Op.Unknown && sourceAt(netlist, holder).kind === 'black-box')
    return ['black-box', 'The simulator had a model for what is a black box here. Give its source or its library too.'];
  if ((cell?.symbol === 'bus' || cell?.symbol === 'tristate') && netlist.outputs.includes(net))
    return [
      'outside-driver',
      'Probably the test bench drives or pulls this port while the design lets it float. To follow that, put the design in a module that has the outside driver too.',
    ];
  if (loopOf(netlist, net) && !isStored)
    return [
      'race',
      "Probably its loop raced, and the simulator's order of events chose one outcome. Other delays may choose another.",
    ];
  if (frame === 0 && (twoState || isStored))
    return [
      'two-state',
      'Probably the simulator has only two states, as Verilator has, or the test bench gave it a first value. The hardware gets none.',
    ];
  const truth =
    trueClass === NetClass.Rex
      ? ' and so hid a real one'
      : trueClass !== undefined && isFex(trueClass)
        ? '; here the X is false'
        : '';
  if (isRtl)
    return [
      'two-state',
      `Verilog's rules do not give that either. Probably the simulator has only two states, or the test bench gave a register its value${truth}.`,
    ];
  return ['optimism', `Probably an "if" or a "case" in the simulated source took an X for 0${truth}.`];
}

export function describeMismatch(netlist: Netlist, run: Run, found: Disagreement, trueClass?: NetClass): Mismatch {
  const [kind, advice] = likelyCause(netlist, found, trueClass);
  const [dumped, simulated] = [found.dumped, found.simulated].map((value) => '01xz'[value]);
  const moment = momentOf(run, found.frame);
  const net = netlist.names[found.net];
  const sentence = `At ${momentText(moment)} the dump has ${net} = ${dumped}, where three-valued simulation gives ${simulated}. ${advice}`;
  return { net, ...moment, dumped, simulated, kind, explained: found.byRules && true, sentence };
}

const xs = (count: number, adjective = ''): string =>
  `${counted(count, `${adjective}X`, `${adjective}X's`)} ${count === 1 ? 'is' : 'are'}`;

export function headline({
  causes,
  summary,
  watched,
  from,
  fromTime,
  mismatch,
  laterMismatch,
}: Omit<TriageReport, 'sentence'>): string {
  const having = (verdict: string): [string, Partial<Moment>][] =>
    Object.entries(watched)
      .filter(([, found]) => found.verdict === verdict)
      .sort((a, b) => (a[1].frame ?? 0) - (b[1].frame ?? 0));
  const [real] = having('real');
  const undecided = having('undecided');
  const others = summary.false > 0 ? ` ${xs(summary.false, 'other ')} false.` : '';
  if (real)
    return (
      (causes[0]?.verdict === 'real'
        ? causes[0].sentence
        : `${real[0]} is really unknown from ${momentText(real[1])}.`) + others
    );
  if (undecided.length > 0) {
    const names = listed(groupedNames(undecided.map(([name]) => name)), 3);
    return `An X on ${names}, from ${momentText(undecided[0][1])}, was proved neither real nor false.${others}`;
  }
  if (summary.false > 0)
    return `No watched X is real: ${summary.false > 1 ? 'all ' : ''}${xs(summary.false)} false. ${causes[0].sentence}`;
  const clean = `No watched net is X from ${momentText({ frame: from, time: fromTime })} on`;
  if (!mismatch) return `${clean}.`;
  if (laterMismatch)
    return `${clean}, but the dump disagrees with the netlist on ${laterMismatch.net} at ${momentText(laterMismatch)}.`;
  if (mismatch.explained) return `${clean}. The dump differs only as Verilog's rules for X say that it must.`;
  return mismatch.kind === 'missed-reset'
    ? `${clean}. The dump differs only in that its simulator was late to see the reset.`
    : `${clean}, but the dump disagrees with the netlist, first on ${mismatch.net} at ${momentText(mismatch)}.`;
}
