import { counted } from '../../base/wording.ts';
import type { StateSet, Synchronising, SynchronisingEngine } from './sets.ts';

/** "4", "1,024", "2^70", "about 3.1e+20" or "≥ 257". */
export function describeCount({ count, atLeast, digits }: StateSet): string {
  if (count === undefined) return `≥ ${atLeast}`;
  if (digits === undefined) return count.toLocaleString('en');
  const binary = BigInt(digits).toString(2);
  return /^10*$/.test(binary) ? `2^${binary.length - 1}` : `≈ ${digits[0]}.${digits[1]}e${digits.length - 1}`;
}

/** `name` says what to call a state. */
export function describeSynchronising(
  { verdict, frames = 0, state = '', atLeast = 1, best }: Synchronising,
  engine: SynchronisingEngine,
  name = (bits: string): string => bits,
): string {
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
