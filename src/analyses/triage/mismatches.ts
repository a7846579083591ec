// Which of a dump's differences from three-valued simulation matter, and what probably made each.
import { busName, groupedNames } from '../../circuit/buses.ts';
import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { sourceAt } from '../../circuit/sources/record.ts';
import { X } from '../../circuit/test.ts';
import { loopOf } from '../../circuit/written.ts';
import { EDGES_ADVICE } from '../../formats/vcd/read.ts';
import { isFex, isHidden, NetClass } from '../../logic/values/classes.ts';
import { describeDecision } from '../unknowns/verilog/wording.ts';
import type { Disagreement } from './compare.ts';
import { wiringOf } from './follow/wiring.ts';
import type { Mismatch, MismatchKind, TriageReport } from './report.ts';
import type { Question } from './survey.ts';
import { reachingWatched } from './watch.ts';
import { momentOf, momentText } from './wording.ts';

function likelyCause(netlist: Netlist, found: Disagreement, trueClass?: NetClass): [MismatchKind, string] {
  const { net, frame, dumped, simulated, supply, twoState, excuse, hider, outlastsReset, lostReset } = found;
  const holder = wiringOf(netlist).holder[net];
  const cell = netlist.cells[netlist.cellOf[net]];
  const isStored = netlist.op[holder] === Op.State || ['flip-flop', 'latch', 'memory'].includes(cell?.symbol);
  const model = cell ? `the model of ${cell.type}` : 'the model of the cell that drives it';
  // A process has no timing checks and no model, and the `verilog` engine knows what its branches and operators do.
  const isRtl = netlist.rtl !== undefined && (!cell || ['DFF', 'LATCH', 'RAM', 'ROM'].includes(cell.type));
  if (excuse === 'simulator') {
    const hides = dumped < X && trueClass !== undefined && isHidden(dumped, trueClass) ? ' That hid a real X.' : '';
    const kind = dumped < X ? 'optimism' : hider?.kind === 'asleep' ? 'block-not-run' : 'operator';
    return [
      kind,
      `Verilog's rules give what the dump has${hider ? `, because ${describeDecision(hider)}` : ''}.${hides}`,
    ];
  }
  if (excuse === 'missed-reset')
    return [
      'missed-reset',
      `An asynchronous reset is active from the start, so the simulator saw no edge on it and waited for the clock, whereas hardware resets at once. To be rid of this, let the test bench assert the reset after time 0.`,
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
        `Verilog's rules do not give that either. Probably the test bench forces it, ${outlastsReset ? 'the simulator never saw a reset that was active from the start, ' : ''}or the dump is of another version of the design, such as its gates.`,
      ];
    if (isStored && frame > 0 && dumped === X && !outlastsReset)
      return [
        'timing-check',
        `Probably a timing check failed and made it X, or ${model} is broken. Try a slower clock, or models without timing.`,
      ];
    if (dumped === X && netlist.scopes[netlist.scopeOf[net]].kind === 'operator')
      return ['operator', 'A simulator makes all of a sum or a comparison X when one bit of it is. Its gates do not.'];
    const orUnwoken = frame === 0 && !cell ? ', or the always block that drives it has not run yet' : '';
    const orMissed = outlastsReset
      ? ', or a reset that was active from the start ended before any clock edge, and the simulator never saw it'
      : '';
    return ['cell-model', `Probably ${model} is missing, broken or not powered${orMissed || orUnwoken}.`];
  }
  if (lostReset)
    return [
      'lost-reset',
      `Probably this is the work of ${lostReset}, which came and went between two clock edges and so is in no frame. ${EDGES_ADVICE}`,
    ];
  // Falling edges, latches and derived clocks act within a cycle, and see the inputs of its frame all through it.
  const orWithin =
    netlist.lowering && netlist.clocking?.mode === 'cycle'
      ? ` Or inputs change while the clock is high. ${EDGES_ADVICE}`
      : '';
  if (simulated === X && !excuse)
    return [
      'different-logic',
      'No values of the unknowns give that. Probably the dump is of another version of the design.',
    ];
  if (simulated < X)
    return isStored && frame > 0
      ? [
          'race',
          `Probably its data raced the clock, or had not settled; or the dump is of another version of the design.${orWithin}`,
        ]
      : ['different-logic', `Probably the dump is of another version of the design, or ${model} differs from ours.`];
  if (netlist.op[holder] === Op.Unknown && sourceAt(netlist, holder).kind === 'black-box')
    return [
      'black-box',
      'The simulator had a model for this black box, which makes a clock here. Give its source too.',
    ];
  if ((cell?.symbol === 'bus' || cell?.symbol === 'tristate') && netlist.outputs.includes(net))
    return [
      'outside-driver',
      'Probably the test bench drives or pulls this port while the design lets it float. To follow that, declare it inout.',
    ];
  if (loopOf(netlist, net) && !isStored)
    return [
      'race',
      "Probably its loop raced, and the simulator's order of events chose one outcome. Other delays may choose another.",
    ];
  if (twoState || (frame === 0 && isStored))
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

/** Those whose true class is wanted: the first, and those on watched nets, where the dump may contradict a false X. */
export function probesAmong(disagreements: readonly Disagreement[], { watches }: Question): Disagreement[] {
  const watched = new Set(watches.map(({ net }) => net));
  return disagreements.filter(({ net, simulated }, at) => simulated === X && (at === 0 || watched.has(net)));
}

/** No choice of the unknowns gives a false X the other value. */
const checked = (found: Disagreement, trueClass?: NetClass): Disagreement =>
  found.excuse === 'choice' && trueClass === NetClass.Fex1 - found.dumped ? { ...found, excuse: undefined } : found;

/** `classes` has the true classes of `probesAmong`, as far as they are known. */
export function mismatchesOf(
  netlist: Netlist,
  question: Question,
  disagreements: readonly Disagreement[],
  classes: ReadonlyMap<Disagreement, NetClass | undefined>,
): Pick<TriageReport, 'mismatch' | 'laterMismatch' | 'mismatches'> {
  if (disagreements.length === 0) return {};
  const { run, watches } = question;
  const reaching = reachingWatched(netlist, watches);
  const groups = new Map<string, { mismatch: Omit<Mismatch, 'nets'>; nets: Set<number> }>();
  for (const given of disagreements) {
    const found = checked(given, classes.get(given));
    const fails = !found.excuse && reaching.has(found.net);
    const net = netlist.names[found.net];
    const key = `${fails} ${found.excuse} ${busName(net)}`;
    if (groups.get(key)?.nets.add(found.net)) continue;
    const [kind, cause] = likelyCause(netlist, found, classes.get(given));
    const [dumped, simulated] = [found.dumped, found.simulated].map((value) => '01xz'[value]);
    const moment = momentOf(run, found.frame);
    const sentence = `At ${momentText(moment)} the dump has ${net} = ${dumped}, where three-valued simulation gives ${simulated}. ${cause}`;
    const mismatch = { net, ...moment, dumped, simulated, kind, excuse: found.excuse, fails, sentence };
    groups.set(key, { mismatch, nets: new Set([found.net]) });
  }
  const mismatches = Array.from(groups.values(), ({ mismatch, nets }) => ({
    ...mismatch,
    nets: groupedNames(namesOf(netlist, [...nets])),
  }));
  const [mismatch] = mismatches;
  return { mismatch, laterMismatch: mismatch.excuse && mismatches.find(({ excuse }) => !excuse), mismatches };
}
