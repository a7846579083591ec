import { counted, listed } from '../../base/wording.ts';
import {
  allowedBy,
  type FrameStates,
  type StateSet,
  type Synchronising,
  type SynchronisingEngine,
  unknownBits,
} from './sets.ts';

/** The names of states, by their bits. */
type Names = ReadonlyMap<string, string>;

/** A wider state is too long for a sentence. */
const WIDEST = 24;

/** "4", "1,024", "2^70", "≈ 3.1e20" or "≥ 257". */
export function describeCount({ count, atLeast, digits }: StateSet): string {
  if (count === undefined) return `≥ ${atLeast}`;
  if (digits === undefined) return count.toLocaleString('en');
  const binary = BigInt(digits).toString(2);
  return /^10*$/.test(binary) ? `2^${binary.length - 1}` : `≈ ${digits[0]}.${digits[1]}e${digits.length - 1}`;
}

/** "{IDLE, RUN}", or "IDLE" for a set of one. */
export function describeSet(states: readonly string[], names: Names): string {
  const all = states.map((state) => names.get(state) ?? state).join(', ');
  return states.length > 1 ? `{${all}}` : all;
}

/** What is possible in a frame, and what a simulator makes of it. */
export function describeFrame(set: FrameStates, frame: number, names: Names): string {
  const { count, states = [], ternary } = set;
  const isShort = ternary.length <= WIDEST;
  const called = states.map((state) => names.get(state) ?? state);
  const members =
    called.length > 0 && called.join().length <= 2 * WIDEST ? listed(called).replace(/ and (?=\S+$)/, ' or ') : '';
  const truth =
    count === undefined
      ? `the states could not all be counted: there are at least ${set.atLeast}`
      : count === 1
        ? `the state is known${members && `: it is ${members}`}`
        : `there are ${describeCount(set)} possible states${members && `: ${members}`}`;
  const unknown = unknownBits(ternary);
  const shown = isShort ? ternary : counted(unknown, 'X', "X's");
  const allowed = unknown > 20 ? `2^${unknown}` : allowedBy(ternary).toLocaleString('en');
  const simulator = count === allowedBy(ternary) ? 'says the same' : `allows ${allowed}`;
  return `In frame ${frame + 1} ${truth}. A simulator shows ${shown}, which ${simulator}.`;
}

export function describeSynchronising(
  { verdict, frames = 0, state = '', atLeast = 1, best }: Synchronising,
  engine: SynchronisingEngine,
  names: Names,
): string {
  const name = (bits: string): string => names.get(bits) ?? (bits.length <= WIDEST ? bits : 'one state');
  const isExact = engine === 'exact';
  const effect = (end: string): string =>
    isExact ? `takes every start to ${name(end)}` : `clears every X in a simulator, and ends in ${name(end)}`;
  if (verdict === 'found') return `A sequence of ${counted(frames, 'frame')} ${effect(state)}. No shorter one does.`;
  if (verdict === 'none')
    return isExact
      ? 'No sequence takes every start to one state. This is proved.'
      : 'No sequence clears every X in a simulator. This is proved.';
  const bound = `needs at least ${counted(atLeast, 'frame')}`;
  return best
    ? `The shortest is undecided, and ${bound}. A sequence of ${counted(best.frames, 'frame')} ${effect(best.state)}.`
    : `Undecided within the budget. If there is a sequence, it ${bound}.`;
}
