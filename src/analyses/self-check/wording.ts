import { counted } from '../../base/wording.ts';
import { listedNames } from '../../circuit/buses.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { CheckResult, FaultVerdict } from './check.ts';
import type { Grading } from './grade.ts';
import type { Synthesis } from './parity/synthesise.ts';

/** A verdict, and the reason for it. */
type Statement = [headline: string, detail: string];

export type Status = 'insecure' | 'undecided' | 'latent' | 'caught';

export function statusOf({ secure, selfTesting }: FaultVerdict): Status {
  if (secure === false) return 'insecure';
  return secure === null || selfTesting === null ? 'undecided' : selfTesting ? 'caught' : 'latent';
}

export function tally(faults: readonly FaultVerdict[]): Record<Status, number> {
  const counts = { caught: 0, latent: 0, insecure: 0, undecided: 0 };
  for (const verdict of faults) counts[statusOf(verdict)]++;
  return counts;
}

/** What the reader must know where the core is not the whole circuit. */
export function describeCore({ flipFlops, xSources }: Netlist): string {
  const core = 'This is the combinational core: flip-flop outputs count as inputs, and D pins as outputs.';
  const unknowns = 'X sources count as inputs.';
  return [flipFlops.state.length > 0 ? core : [], xSources.length > 0 ? unknowns : []].flat().join(' ');
}

export function describeCheck({ keepsCode, faultSecure, faults }: CheckResult): Statement {
  if (keepsCode === false)
    return ['The fault-free circuit leaves its code.', 'No fault is judged until it keeps to it.'];
  if (keepsCode === null)
    return ['Undecided.', 'The budget ran out on whether the fault-free circuit keeps to its code.'];
  const { insecure, latent, undecided } = tally(faults);
  const all = counted(faults.length, 'fault');
  if (insecure > 0) return ['Not fault secure.', `${insecure} of ${all} can corrupt data silently.`];
  if (!faultSecure) return ['Undecided.', `The budget ran out on ${undecided} of ${all}.`];
  if (latent > 0) return ['Fault secure, but not self-testing.', `No input reveals ${latent} of ${all}.`];
  if (undecided > 0) return ['Fault secure.', `Self-testing is undecided for ${undecided} of ${all}.`];
  return ['Totally self-checking.', `Of ${all}, each can raise the alarm and none corrupts data silently.`];
}

export function describeGrading({ stronglyFaultSecure, faults, iterations, cutShort }: Grading): Statement {
  if (stronglyFaultSecure)
    return ['Strongly fault secure.', 'However faults pile up, the alarm comes before wrong data.'];
  const limit = cutShort ? ' The limit on multiple faults cut the last iteration short.' : '';
  if (stronglyFaultSecure === null)
    return [
      'Strong fault secureness is undecided.',
      `No corruption was found with up to ${counted(iterations.length, 'fault')}.${limit}`,
    ];
  const fewest = faults.reduce((least, { sequence }) => Math.min(least, sequence?.length ?? least), Infinity);
  const how = fewest === 1 ? 'A single fault can' : `As few as ${fewest} faults together can`;
  return ['Not strongly fault secure.', `${how} corrupt data silently.${limit}`];
}

export function describeSynthesis({ groups, outputs, faultSecure, faults }: Synthesis): Statement {
  const proof = faultSecure
    ? `Checked again from scratch, the protected circuit is fault secure for all ${counted(faults, 'fault')}.`
    : faultSecure === null
      ? 'Whether the protected circuit is fault secure is undecided: the budget ran out.'
      : 'The protected circuit is not fault secure.';
  return [`${counted(groups.length, 'parity group')} for ${counted(outputs.length, 'output')}.`, proof];
}

export function describeWinner({ cost: { parity, duplication } }: Synthesis): string {
  const saved = duplication.total - parity.total;
  if (saved === 0) return 'Parity and duplication cost the same.';
  return `${saved > 0 ? 'Parity' : 'Duplication'} is cheaper here, by ${counted(Math.abs(saved), 'gate')}.`;
}

export const percentOfCore = (gates: number, { cost }: Synthesis): string =>
  cost.core === 0 ? '' : `${Math.round((100 * gates) / cost.core)}%`;

export function describeRepair(
  { action, group, outputs, fault }: Synthesis['repairs'][number],
  names: readonly string[],
): string {
  const moved = listedNames(
    outputs.map((output) => names[output]),
    4,
  );
  return action === 'split'
    ? `For ${fault}, split ${moved} off group ${group + 1}.`
    : `For ${fault}, add ${moved} to group ${group + 1} too.`;
}
